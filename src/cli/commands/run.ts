import type { Command } from 'commander';
import type { Operation } from '../../catalog/operation.js';
import { toValues } from '../../plan/request.js';
import { routeOperation } from '../../plan/routing.js';
import { bindValues } from '../../resolve/binding.js';
import type { Context } from '../../resolve/context.js';
import { findOperation, lookUp } from '../../resolve/ids.js';
import { offersOf } from '../../resolve/offers.js';
import { commandLine } from '../../resolve/refusals.js';
import { SfluxError } from '../../system/error.js';
import { exists } from '../../system/paths.js';
import { addBatchOptions, type BatchOptions, valuesOf } from '../batch/batch-options.js';
import { runBatch } from '../batch/run-batch.js';
import { addExamples, helpOption } from '../command.js';
import { openContext } from '../common-options.js';
import { requireFiles } from '../lists/file-arguments.js';
import { writeLines } from '../output/streams.js';
import { isAttended } from '../prompts/terminal.js';

interface Options extends BatchOptions {
  readonly help?: boolean;
}

export function define(command: Command): void {
  // Help is an ordinary option here and the operation may be absent, since an operation's help needs the catalog.
  command
    .usage('[options] <operation> [file...]')
    .argument('[operation]', 'an id from sflux ops; with --help, its parameters are shown')
    .argument('[file...]', 'the files, or - for a list on standard input')
    .action(runOperation);
  addBatchOptions(command).addOption(helpOption());
  addExamples(command, [
    'sflux run imageConcatenation a.jpg b.jpg',
    'sflux run imageRotation -p angle=90 --in-place photo.jpg',
    "find . -name '*.jpg' | sflux run imageResize -p width=400 -d thumbs",
    'sflux run imageResize --help',
  ]);
}

async function runOperation(
  name: string | undefined,
  paths: string[],
  options: Options,
  command: Command,
): Promise<void> {
  if (name === undefined) {
    if (options.help) command.help();
    throw new SfluxError('usage', 'run needs an operation', { hints: ['sflux ops FILE', 'sflux run --help'] });
  }
  const context = await openContext(options);
  const operation = lookUp(context.catalog.operations, name) ?? (await refuseOperation(context, name, paths));
  if (options.help) return writeLines((await import('../output/operation-help.js')).operationHelp(context, operation));

  const files = requireFiles(paths, options, `sflux run ${operation.id} FILE...`);
  const readsList = paths.includes('-') || (paths.length === 0 && !options.filesFrom);
  if (isAttended({ readsList }) && mayLackValue(context, operation, options)) {
    return (await import('../pick/interview.js')).runAsking(context, operation, files, options, command);
  }
  await runBatch(context, files, options, (request) => routeOperation(context, name, request));
}

function refuseOperation({ catalog }: Context, name: string, paths: readonly string[]): Promise<Operation> {
  if (!exists(name)) return findOperation(catalog, name);
  const misplaced = paths.find((word) => !exists(word) && lookUp(catalog.operations, word));
  const files = [name, ...paths].filter((word) => word !== misplaced).map((path) => ({ path }));
  const calls = misplaced ? [['run', misplaced]] : [['ops'], ['pick']];
  throw new SfluxError('usage', `unknown operation ${name}`, {
    details: ['that is a file, and the operation comes before the files'],
    hints: calls.map((words) => commandLine(words, files)),
  });
}

/** Whether it does lack one depends on the files, which a complete call should not have to wait for. */
function mayLackValue({ catalog }: Context, operation: Operation, { param = [] }: Options): boolean {
  const values = toValues(valuesOf(param));
  return offersOf(catalog, [operation]).some((offer) => bindValues(offer, values).misfit?.kind === 'missing');
}
