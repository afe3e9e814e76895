import { openSync } from 'node:fs';
import type { Key } from 'node:readline';
import { ReadStream, WriteStream } from 'node:tty';
import { type CANCEL_SYMBOL, isCancel } from '@clack/prompts';
import { interruptible } from '../batch/signals.js';
import { signalStatus } from '../exit-status.js';
import { isTerminal, STDERR, STDIN } from '../output/streams.js';

const SHOW_CURSOR = '\x1b[?25h';

interface Streams {
  readonly input: ReadStream;
  readonly output: WriteStream;
  readonly signal: AbortSignal;
}

/** Puts one prompt on the terminal itself. If it is cancelled, the terminal is restored and the process ends. */
export async function onTerminal<T>(prompt: (streams: Streams) => Promise<T | typeof CANCEL_SYMBOL>): Promise<T> {
  const input = isTerminal(STDIN) ? process.stdin : new ReadStream(openSync('/dev/tty', 'r'));
  const output = isTerminal(STDERR) ? process.stderr : new WriteStream(openSync('/dev/tty', 'w'));
  const ended = new AbortController();
  const end = (): void => ended.abort();
  let isInterrupted = false;
  // Readline acts on these keys behind the prompt's back, and would leave it waiting for ever.
  const onKey = (_: unknown, { ctrl, name }: Key): void => {
    if (ctrl && name === 'c') isInterrupted = true;
    if (ctrl && name === 'd') setImmediate(() => input.isPaused() && end());
    if (ctrl && name === 'z') output.write(SHOW_CURSOR);
  };
  const resume = (): void => void setImmediate(() => input.resume());
  input.on('keypress', onKey).on('end', end).on('error', end);
  output.on('error', end);
  process.on('SIGCONT', resume);

  const answer = await interruptible((signal) => {
    signal.addEventListener('abort', end);
    return prompt({ input, output, signal: ended.signal });
  });
  process.off('SIGCONT', resume);
  if (isCancel(answer)) return cancel(isInterrupted);
  input.off('keypress', onKey).off('end', end).off('error', end);
  output.off('error', end);
  // What is typed next may be meant for an editor.
  if (!isTerminal(STDIN)) input.destroy();
  return answer;
}

/** Ends the process as Ctrl-C does. A shell leaves its loop only if the command dies of the signal. */
export function cancel(bySignal = false): never {
  if (bySignal) process.kill(process.pid, 'SIGINT');
  return process.exit(signalStatus('SIGINT'));
}
