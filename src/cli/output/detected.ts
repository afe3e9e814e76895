import type { Detected } from '../../detect/detection.js';
import type { Candidate } from '../../detect/rank.js';
import { printable } from '../../system/quote.js';
import { painter } from './colors.js';
import { errorLines } from './messages.js';
import { pathLine } from './path-line.js';
import { isTerminal, STDOUT } from './streams.js';

export interface DetectedStyle {
  readonly brief?: boolean;
  readonly all?: boolean;
  readonly json?: boolean;
  readonly null?: boolean;
}

/** What `sflux type` prints for one file, with its line end. */
export function detectedText(path: string, detected: Detected, style: DetectedStyle): string {
  const { type, charset = null, candidates } = detected;
  if (style.json) return `${JSON.stringify({ path, type, charset, candidates })}\n`;
  const answer = style.all ? [type, ...candidates.flatMap(candidateLines)].join('\n') : type;
  const end = style.null && !isTerminal(STDOUT) ? '\0' : '\n';
  if (style.brief) return answer + end;
  const line = pathLine(path, style);
  return line && `${line.slice(0, -1)}: ${answer}${end}`;
}

/** JSON has a line for every file, so that a script can pair them with its list. */
export function failureText(path: string, failure: unknown, { json }: DetectedStyle): string {
  const error = errorLines(failure).join('\n');
  return json ? `${JSON.stringify({ path, type: null, charset: null, candidates: [], error })}\n` : '';
}

function candidateLines({ type, reasons, contradicted }: Candidate): string[] {
  const paint = painter(STDOUT);
  return [
    `  ${paint('bold', printable(type))}${contradicted ? ' (the content speaks against it)' : ''}`,
    ...reasons.map((reason) => `    ${paint('dim', printable(reason))}`),
  ];
}
