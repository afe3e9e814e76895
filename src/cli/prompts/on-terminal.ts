import type { Key } from 'node:readline';
import type { ReadStream, WriteStream } from 'node:tty';
import { type CANCEL_SYMBOL, isCancel } from '@clack/prompts';
import { interruptible } from '../batch/signals.js';
import { signalStatus } from '../exit-status.js';
import { isTerminal, STDIN } from '../output/streams.js';
import { terminalInput, terminalOutput } from './terminal-streams.js';

interface Streams {
  readonly input: ReadStream;
  readonly output: WriteStream;
  readonly signal: AbortSignal;
}

type Prompt<T> = (streams: Streams) => Promise<T | typeof CANCEL_SYMBOL>;

/** Puts one prompt on the terminal itself. If it is cancelled, the terminal is restored and the process ends. */
export async function onTerminal<T>(prompt: Prompt<T>): Promise<T> {
  for (;;) {
    const { answer, control } = await attempt(prompt);
    if (!isCancel(answer)) return answer;
    if (control !== 'z') return cancel(control === 'c');
    // The whole pipeline stops, as it would outside raw mode. After `fg` the question is drawn anew.
    process.kill(0, 'SIGTSTP');
  }
}

/** `control` is the letter of the control key that ended the prompt. */
async function attempt<T>(prompt: Prompt<T>): Promise<{ answer: T | typeof CANCEL_SYMBOL; control: string }> {
  const input = terminalInput();
  const output = terminalOutput();
  const ended = new AbortController();
  const end = (): void => ended.abort();
  let control = '';
  // Readline would act on these keys behind the prompt's back and leave it waiting, so they go on as Esc.
  const onKey = (_: unknown, key: Key): void => {
    if (!key.ctrl || !/^[cdz]$/.test(key.name ?? '')) return;
    control = key.name ?? '';
    Object.assign(key, { ctrl: false, name: 'escape' });
  };
  input.on('keypress', onKey).on('end', end).on('error', end);
  output.on('error', end);
  const answer = await interruptible((signal) => {
    signal.addEventListener('abort', end);
    return prompt({ input, output, signal: ended.signal });
  });
  input.off('keypress', onKey).off('end', end).off('error', end);
  output.off('error', end);
  // What is typed next may be meant for an editor.
  if (!isTerminal(STDIN)) input.destroy();
  return { answer, control };
}

/** Ends the process as Ctrl-C does. A shell leaves its loop only if the command dies of the signal. */
export function cancel(bySignal = false): never {
  if (bySignal) process.kill(process.pid, 'SIGINT');
  return process.exit(signalStatus('SIGINT'));
}
