import type { Command } from 'commander';
import type { Operation } from '../../catalog/operation.js';
import type { BatchOptions } from '../batch/batch-options.js';
import type { CommandContext } from '../common-options.js';
import { EXIT } from '../exit-status.js';
import type { Files } from '../lists/file-arguments.js';
import { printError, printNote } from '../output/messages.js';
import { askDestination } from './ask-destination.js';
import { askOperation } from './ask-operation.js';
import { askOutputType } from './ask-output-type.js';
import { askValues } from './ask-values.js';
import { type Call, runCall } from './call.js';
import { runLine } from './run-line.js';
import { readSelection } from './selection.js';

/** Asks what to do with the files and how, and does it. Nothing is written before the last answer. */
export async function pick(
  context: CommandContext,
  files: Files,
  options: BatchOptions,
  command: Command,
): Promise<void> {
  const selection = await readSelection(context, files);
  for (const error of selection.errors) printError(error);
  if (selection.errors.length > 0) process.exitCode = EXIT.failed;
  if (selection.errors.length > 0 || selection.paths.length === 0) return;

  const chosen = await askOutputType(await askOperation({ context, selection, options }));
  await runAndTell(await askDestination(await askValues(chosen, { optional: true })), command);
}

/** Runs an operation, after asking for the values that it cannot do without. */
export async function runAsking(
  context: CommandContext,
  operation: Operation,
  files: Files,
  options: BatchOptions,
  command: Command,
): Promise<void> {
  const given = { context, operation, options, selection: await readSelection(context, files) };
  const call = await askValues(given);
  await (call === given ? runCall(call) : runAndTell(call, command));
}

async function runAndTell(call: Call, command: Command): Promise<void> {
  await runCall(call);
  printNote(call.options, `Next time: ${runLine(call, command)}`);
}
