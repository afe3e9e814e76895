import { stripVTControlCharacters } from 'node:util';
import type { Step } from '../resolve/candidates.js';
import { decodePath, encodePath } from '../system/path-bytes.js';
import type { Exit } from './process.js';

const TAIL_LINES = 8;
const LINE_LENGTH = 400;

/** A program did not do its part. The job that it belongs to puts this into the user's terms. */
export class ProgramFailure extends Error {
  readonly tail: readonly string[];
  readonly timedOut: boolean;

  constructor(message: string, tail: readonly string[], timedOut = false) {
    super(message);
    this.tail = tail;
    this.timedOut = timedOut;
  }
}

/** Throws unless the program ended with a code that its capability accepts. */
export function checkExit(
  { application, capability }: Step,
  exit: Exit,
  tail: readonly string[],
  timeout?: number,
): void {
  const { code, signal, startError, timedOut } = exit;
  const fail = (what: string): never => {
    throw new ProgramFailure(`${application.id} ${what}`, tail, timedOut);
  };
  if (timedOut) fail(`timed out after ${timeout} s, and was stopped`);
  if (startError === 'E2BIG') fail('cannot take so many files at once: the command line is too long for the system');
  if (startError) fail(`could not be started (${startError})`);
  if (code === undefined) fail(`was killed by ${signal}`);
  else if (!capability.successCodes.includes(code)) fail(`exited with status ${code}`);
}

/** The last lines of a program's output. */
export function lastLines(output: string, spellings: ReadonlyMap<string, string>): string[] {
  const lines = stripVTControlCharacters(output)
    .split(/[\r\n]+/)
    .filter((line) => line.trim() !== '');
  return lines.slice(-TAIL_LINES).map((line) => respell(line.trimEnd(), spellings).slice(0, LINE_LENGTH));
}

/** A report with the user's own paths in place of those that the program was given. */
export function respellReport(report: Buffer, spellings: ReadonlyMap<string, string>): Buffer {
  const isNeeded = [...spellings.keys()].some((given) => report.includes(given));
  return isNeeded ? encodePath(respell(decodePath(report), spellings)) : report;
}

function respell(text: string, spellings: ReadonlyMap<string, string>): string {
  // The longest first, since one path may start another.
  const present = [...spellings].filter(([given]) => text.includes(given)).sort(([a], [b]) => b.length - a.length);
  return present.reduce((result, [given, own]) => result.split(given).join(own), text);
}
