import { type Explanation, reasonOf, SfluxError } from '../../system/error.js';
import { printable } from '../../system/quote.js';
import { painter } from './colors.js';
import { STDERR, writeDiagnostic } from './streams.js';

interface Volume {
  readonly quiet?: boolean | undefined;
}

/** What failed, why, and what to type next. Never a stack trace. */
export function printError(error: unknown): void {
  printMessage(painter(STDERR)('red', 'error:'), reasonOf(error), error instanceof SfluxError ? error : {});
}

/** What failed and why, without the hints, for a place that has no room for a message. */
export function errorLines(error: unknown): string[] {
  return [reasonOf(error), ...(error instanceof SfluxError ? error.details : [])];
}

export function printWarning({ quiet }: Volume, message: string, hints: readonly string[] = []): void {
  if (!quiet) printMessage(painter(STDERR)('yellow', 'warning:'), message, { hints });
}

/** A warning of several lines, such as what a program printed. */
export function printLongWarning({ quiet }: Volume, title: string, details: readonly string[]): void {
  if (!quiet) printMessage(painter(STDERR)('yellow', 'warning:'), title, { details });
}

/** A remark that is no part of the results. */
export function printNote({ quiet }: Volume, note: string): void {
  if (!quiet) writeDiagnostic(`${printable(note)}\n`);
}

function printMessage(label: string, title: string, { details = [], hints = [] }: Explanation): void {
  const paint = painter(STDERR);
  const lines = [
    `${label} ${paint('bold', printable(title))}`,
    ...details.map((line) => `  ${printable(line)}`),
    ...hints.map((line, at) => `  ${paint('cyan', at === 0 ? 'try:' : ' or:')} ${printable(line)}`),
  ];
  writeDiagnostic(`${lines.join('\n')}\n`);
}
