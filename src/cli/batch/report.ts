import type { Outcome } from '../../execute/outcome.js';
import { commandLine, nameFiles } from '../../resolve/refusals.js';
import { EXIT, mergeStatus, signalStatus, statusOf } from '../exit-status.js';
import { printError, printLongWarning, printNote, printWarning } from '../output/messages.js';
import { pathLine } from '../output/path-line.js';
import { isTerminal, STDERR, STDOUT } from '../output/streams.js';
import type { BatchOptions } from './batch-options.js';
import { outcomeJson } from './outcome-json.js';
import { describeTally, emptyTally, type Progress, totalOf } from './progress.js';
import type { ResultStream } from './result-stream.js';

export interface Reporting {
  readonly options: BatchOptions;
  /** The operation's id; absent for a conversion. */
  readonly operation: string | undefined;
  /** There may be more than one job. */
  readonly isSeveral?: boolean;
  readonly stream: ResultStream;
  readonly progress: Progress | undefined;
  readonly signal: AbortSignal;
}

/** Prints each outcome in its turn and then a summary, and gives the exit status. */
export async function reportOutcomes(outcomes: AsyncIterable<Outcome>, reporting: Reporting): Promise<number> {
  const { options, stream, progress, signal } = reporting;
  const tally = emptyTally();
  let status: number | undefined;
  let ending = '';
  try {
    for await (const outcome of outcomes) {
      if (stream.closed) break;
      progress?.clear();
      tally[outcome.status]++;
      status = mergeStatus(status, outcome.error ? statusOf(outcome.error) : EXIT.done);
      await printOutcome(outcome, reporting);
    }
    if (options.failFast && tally.failed > 0) ending = '; stopped at the first failure';
  } catch (error) {
    progress?.clear();
    if (signal.aborted) ending = '; interrupted';
    else if (!stream.closed) printError(error);
    if (!stream.closed) status = mergeStatus(status, statusOf(error));
  }
  progress?.stop();
  // Work was left undone, which a dry run had none of.
  if (stream.closed) return options.dryRun ? (status ?? EXIT.done) : signalStatus('SIGPIPE');
  const isRemarkable = tally.failed + tally.skipped > 0 || ending !== '' || isTerminal(STDERR);
  if (totalOf(tally) > 1 && isRemarkable) printNote(options, describeTally(tally) + ending);
  return status ?? EXIT.done;
}

async function printOutcome(outcome: Outcome, { options, operation, stream, isSeveral }: Reporting): Promise<void> {
  const { status, inputs, outputs, steps, error, warning, report, command } = outcome;
  if (error) printError(error);
  if (warning) printLongWarning(options, nameFiles(inputs.map((path) => ({ path }))), warning.split('\n'));
  if (status === 'done' && steps.length === 0 && options.param) {
    printWarning(options, `${inputs[0]} already has that type, so it was copied and -p had no effect`, [
      `${commandLine(['ops'], [{ path: inputs[0] ?? '' }])}, for an operation that rewrites it`,
    ]);
  }
  if (options.json) return stream.print(`${JSON.stringify(outcomeJson(outcome, operation))}\n`);
  if (command !== undefined) return stream.print(`${command}\n`);
  if (report) {
    // Among several, a person needs to know whose report it is; a script has --json.
    if (isSeveral && isTerminal(STDOUT) && !Buffer.from(report).includes(inputs[0] ?? ''))
      printNote(options, `${inputs[0]}:`);
    return stream.show(report);
  }
  if (status === 'skipped' && steps.length === 0 && outputs[0] === inputs[0]) {
    printNote(options, `skipped ${inputs[0]}: it already has that type`);
  }
  // The output of a dry run is a script, in which a path would be a command.
  if (outputs.length > 0 && !options.dryRun)
    await stream.print(outputs.map((path) => pathLine(path, options)).join(''));
}
