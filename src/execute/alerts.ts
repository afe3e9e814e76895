import type { Capability } from '../catalog/application.js';

const MOST_LINES = 8;

/** Picks out of a program's messages, however many, the lines that its capability calls a failure or a warning. */
export class Alerts {
  readonly failures: string[] = [];
  readonly warnings: string[] = [];
  readonly #watches: (readonly [RegExp, string[]])[] = [];

  constructor({ failureMatch, warningMatch }: Capability) {
    if (failureMatch !== undefined) this.#watches.push([new RegExp(failureMatch), this.failures]);
    if (warningMatch !== undefined) this.#watches.push([new RegExp(warningMatch), this.warnings]);
  }

  hear(line: string): void {
    const [, found] = this.#watches.find(([pattern]) => pattern.test(line)) ?? [];
    if (found && found.length < MOST_LINES && !found.includes(line)) found.push(line);
  }
}

/** Whether a whole result can still be called a failure or given a warning, by a message or an exit code. */
export function mayAlert({ failureMatch, warningMatch, successCodes }: Capability): boolean {
  return failureMatch !== undefined || warningMatch !== undefined || successCodes.some((code) => code !== 0);
}
