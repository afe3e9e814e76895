import { printable } from '../../system/quote.js';
import { printWarning } from './messages.js';
import { isTerminal, STDOUT } from './streams.js';

/** A path as an entry of the list on standard output; empty, with a warning, if that list cannot carry it. */
export function pathLine(path: string, options: { readonly null?: boolean }): string {
  if (isTerminal(STDOUT)) return `${printable(path)}\n`;
  if (options.null) return `${path}\0`;
  if (!path.includes('\n')) return `${path}\n`;
  // Even under -q: a script would never know that its list is short.
  printWarning({}, `${path} is left out of the list, since its name has a newline`, ['-0 or --json']);
  return '';
}
