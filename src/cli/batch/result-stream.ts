import { isUtf8 } from 'node:buffer';
import type { OutputStream } from '../../plan/request.js';
import { SfluxError } from '../../system/error.js';
import { decodePath, encodePath } from '../../system/path-bytes.js';
import { printable } from '../../system/quote.js';
import { isClosedPipe, isTerminal, outputFailure, STDOUT } from '../output/streams.js';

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

  /** Text, in which paths get their bytes back. */
  print(text: string): Promise<void> {
    return this.#send(encodePath(text));
  }

  /** What a program made. A terminal gets text only, with its control characters escaped. */
  async show(content: Uint8Array): Promise<void> {
    if (!isTerminal(STDOUT)) return this.#send(content);
    const bytes = Buffer.from(content);
    if (bytes.includes(0) && !isUtf8(bytes)) {
      const hints = ['redirect it with > FILE, or pipe it into a program'];
      throw new SfluxError('usage', 'the result is binary, and standard output is a terminal', { hints });
    }
    return this.print(
      decodePath(bytes)
        .replace(/\r\n/g, '\n')
        .replace(/[^\n\t]+/g, printable),
    );
  }

  write(chunk: Uint8Array, done: (error?: Error | null) => void): void {
    this.show(chunk).then(() => done(), done);
  }

  #send(bytes: Uint8Array): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#signal.throwIfAborted();
      const abort = (): void => reject(this.#signal.reason);
      this.#signal.addEventListener('abort', abort);
      process.stdout.write(bytes, (error) => {
        this.#signal.removeEventListener('abort', abort);
        this.closed ||= isClosedPipe(error);
        if (error) reject(outputFailure(error));
        else resolve();
      });
    });
  }
}
