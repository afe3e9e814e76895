import { MOST_JOBS } from './chunking.js';

/** A chunk's results appear only when it ends, and an interruption loses all of them. */
const TARGET_MS = 10_000;
const FIRST_SIZE = 8;

/** Learns how many jobs of each kind make a chunk that hides a program's start, yet soon shows progress. */
export class ChunkSizes {
  readonly #sizes = new Map<string, number>();

  /** How many to take, of the `share` that one worker would get. */
  sizeFor(key: string, share: number): number {
    const size = this.#sizes.get(key) ?? FIRST_SIZE;
    // A few left over are not worth another start.
    return Math.min(MOST_JOBS, share <= 2 * size ? share : size);
  }

  record(key: string, jobs: number, milliseconds: number): void {
    this.#sizes.set(key, Math.ceil((TARGET_MS * jobs) / Math.max(1, milliseconds)));
  }
}
