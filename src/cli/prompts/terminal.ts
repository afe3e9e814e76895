import { closeSync, openSync, readFileSync } from 'node:fs';
import { isTerminal, STDERR, STDIN } from '../output/streams.js';

/** Whether there is a terminal that can show questions, wherever the standard streams lead. */
export function hasTerminal(): boolean {
  if (process.env.TERM === 'dumb') return false;
  if (isTerminal(STDIN) && isTerminal(STDERR)) return true;
  try {
    closeSync(openSync('/dev/tty', 'r+'));
    return true;
  } catch {
    return false;
  }
}

/**
 * Whether a command that scripts use too may stop to ask: somebody sees its messages, it is in the foreground, and
 * its standard input is the terminal or, with `readsList`, its list of files.
 */
export function isAttended({ readsList = false } = {}): boolean {
  return isTerminal(STDERR) && (readsList || isTerminal(STDIN)) && hasTerminal() && !isInBackground();
}

function isInBackground(): boolean {
  try {
    // The fields after the name, as in proc(5).
    const [, , group, , , foreground] = readFileSync('/proc/self/stat', 'latin1')
      .replace(/^.*\) /s, '')
      .split(' ');
    return foreground !== '-1' && foreground !== group;
  } catch {
    // Only Linux says.
    return false;
  }
}
