import { emitKeypressEvents, type Key } from 'node:readline';
import { terminalInput, terminalOutput } from '../../prompts/terminal-streams.js';

export interface Frame {
  readonly lines: readonly string[];
  /** From 0; without it the cursor is hidden. */
  readonly cursor?: { readonly row: number; readonly column: number } | undefined;
}

// The alternate screen, no wrapping, and pasted text between marks so that it is never taken for commands.
const ENTER = '\x1b[?1049h\x1b[?7l\x1b[?2004h';
const LEAVE = '\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l';

/** The whole terminal, wherever the standard streams lead. Keys that are typed ahead wait their turn. */
export class Screen {
  readonly #input = terminalInput();
  readonly #output = terminalOutput();
  readonly #keys: Key[] = [];
  readonly #signal: AbortSignal;
  #pasted: string | undefined;
  #wake = (): void => {};
  #isOpen = true;

  constructor(signal: AbortSignal) {
    this.#signal = signal;
    emitKeypressEvents(this.#input);
    const hangUp = (): void => void process.kill(process.pid, 'SIGHUP');
    this.#input
      .on('keypress', (_, key: Key) => this.#hear(key))
      .on('end', hangUp)
      .on('error', hangUp);
    this.#output.on('resize', this.refresh).on('error', () => {});
    signal.addEventListener('abort', this.refresh);
    process.on('SIGCONT', this.#enter);
    this.#enter();
  }

  get size(): { readonly columns: number; readonly rows: number } {
    return { columns: this.#output.columns || 80, rows: this.#output.rows || 24 };
  }

  /** Bits of colour: 1 where there is none, or none is wanted. */
  get colorDepth(): number {
    return this.#output.getColorDepth();
  }

  /** Shows a frame, drawn anew whenever need be, until a key comes. Pasted text is one key, named `paste`. */
  async ask(frame: () => Frame): Promise<Key> {
    for (;;) {
      this.#signal.throwIfAborted();
      const key = this.#keys.shift();
      if (key) return key;
      this.draw(frame());
      await new Promise<void>((resolve) => (this.#wake = resolve));
    }
  }

  draw({ lines, cursor }: Frame): void {
    const rows = lines.slice(0, this.size.rows).map((line, at) => `\x1b[${at + 1};1H\x1b[2K${line}`);
    this.#output.write(
      `\x1b[?25l${rows.join('')}${cursor ? `\x1b[${cursor.row + 1};${cursor.column + 1}H\x1b[?25h` : ''}`,
    );
  }

  readonly refresh = (): void => this.#wake();

  close(): void {
    this.#isOpen = false;
    process.off('SIGCONT', this.#enter);
    this.#leave();
    this.#input.pause();
  }

  #hear(key: Key): void {
    if (key.name === 'paste-start') this.#pasted = '';
    else if (key.name === 'paste-end') {
      this.#keys.push({ name: 'paste', sequence: this.#pasted ?? '' });
      this.#pasted = undefined;
    } else if (this.#pasted !== undefined) this.#pasted += key.sequence;
    // Raw mode leaves it to us to turn these keys into signals.
    else if (key.ctrl && key.name === 'c') process.kill(process.pid, 'SIGINT');
    else if (key.ctrl && key.name === 'z') {
      this.#leave();
      process.kill(0, 'SIGTSTP');
    } else this.#keys.push(key);
    this.#wake();
  }

  readonly #enter = (): void => {
    if (!this.#isOpen) return;
    this.#input.setRawMode(true);
    this.#output.write(ENTER);
    this.#wake();
  };

  #leave(): void {
    this.#output.write(LEAVE);
    this.#input.setRawMode(false);
  }
}
