import { isUtf8 } from 'node:buffer';
import type { OutputStream } from '../../plan/request.js';
import { SfluxError } from '../../system/error.js';
import { decodePath, encodePath } from '../../system/path-bytes.js';
import { printable } from '../../system/quote.js';
import { isClosedPipe, isTerminal, outputFailure, STDOUT } from '../output/streams.js';

const PATIENCE_MS = 1000;

/** Standard output during a batch. A reader that stalls holds the results up, but no timeout or signal. */
export class ResultStream implements OutputStream {
  readonly #signal: AbortSignal;
  /** The reader has gone. */
  closed = false;

  constructor(signal: AbortSignal) {
    this.#signal = signal;
    // Each write hears of its own error.
    process.stdout.on('error', () => {});
  }

  /** Text, in which paths get their bytes back. It is printed after a signal too, being the record of what was done. */
  print(text: string): Promise<void> {
    return this.#send(encodePath(text), PATIENCE_MS);
  }

  /** What a program made. A terminal gets text only, with its control characters escaped. */
  async show(content: Uint8Array): Promise<void> {
    if (!isTerminal(STDOUT)) return this.#send(content);
    const bytes = Buffer.from(content);
    if (bytes.includes(0) && !isUtf8(bytes)) {
      const hints = ['redirect it with > FILE, or pipe it into a program'];
      throw new SfluxError('usage', 'the result is binary, and standard output is a terminal', { hints });
    }
    const text = decodePath(bytes).replace(/\r\n/g, '\n');
    return this.#send(encodePath(text.replace(/[^\n\t]+/g, printable)));
  }

  write(chunk: Uint8Array, done: (error?: Error | null) => void): void {
    this.show(chunk).then(() => done(), done);
  }

  /** After a signal, the reader has `patience` milliseconds to take the bytes. */
  #send(bytes: Uint8Array, patience = 0): Promise<void> {
    return new Promise((resolve, reject) => {
      if (patience === 0) this.#signal.throwIfAborted();
      let timer: NodeJS.Timeout | undefined;
      const hurry = (): void => {
        timer = setTimeout(() => reject(this.#signal.reason), patience);
      };
      if (this.#signal.aborted) hurry();
      this.#signal.addEventListener('abort', hurry);
      process.stdout.write(bytes, (error) => {
        clearTimeout(timer);
        this.#signal.removeEventListener('abort', hurry);
        this.closed ||= isClosedPipe(error);
        if (error) reject(outputFailure(error));
        else resolve();
      });
    });
  }
}
