import { openSync } from 'node:fs';
import { ReadStream, WriteStream } from 'node:tty';
import { isTerminal, STDERR, STDIN } from '../output/streams.js';

/** The keyboard, even when a list is piped in. */
export function terminalInput(): ReadStream {
  return isTerminal(STDIN) ? process.stdin : new ReadStream(openSync('/dev/tty', 'r'));
}

/** The screen, even when the results and the messages are redirected. */
export function terminalOutput(): WriteStream {
  return isTerminal(STDERR) ? process.stderr : new WriteStream(openSync('/dev/tty', 'w'));
}
