import type { Capability } from '../catalog/application.js';

const MOST_LINES = 8;
const LONGEST_LINE = 4096;

/** Picks out of a program's messages, however many, the lines that its capability calls a failure or a warning. */
export class Alerts {
  readonly failures: string[] = [];
  readonly warnings: string[] = [];
  readonly #watches: (readonly [RegExp, string[]])[] = [];
  #unfinished = '';

  constructor({ failureMatch, warningMatch }: Capability) {
    if (failureMatch !== undefined) this.#watches.push([new RegExp(failureMatch), this.failures]);
    if (warningMatch !== undefined) this.#watches.push([new RegExp(warningMatch), this.warnings]);
  }

  hear(text: string): void {
    if (this.#watches.length === 0) return;
    const lines = (this.#unfinished + text).split(/[\r\n]/);
    this.#unfinished = lines.pop()?.slice(0, LONGEST_LINE) ?? '';
    for (const line of lines) {
      const [, found] = this.#watches.find(([pattern]) => pattern.test(line)) ?? [];
      if (found && found.length < MOST_LINES && !found.includes(line)) found.push(line);
    }
  }
}
