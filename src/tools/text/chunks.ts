import { closeSync, openSync, readSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const CHUNK_SIZE = 1 << 16;

/** A file's bytes from `start` on, a piece at a time. */
export function* readChunks(path: string, start = 0): Generator<Buffer> {
  const file = openSync(path, 'r');
  try {
    for (let at = start; ; ) {
      const chunk = Buffer.allocUnsafe(CHUNK_SIZE);
      const length = readSync(file, chunk, 0, CHUNK_SIZE, at);
      if (length === 0) return;
      at += length;
      yield chunk.subarray(0, length);
    }
  } finally {
    closeSync(file);
  }
}

/** Writes the pieces as they come. If their source throws, `path` is left as it was. */
export function writeChunks(path: string, ...sources: readonly Iterable<Buffer>[]): void {
  const draft = join(dirname(path), `.sflux-text-${process.pid}`);
  const file = openSync(draft, 'wx');
  try {
    for (const source of sources) for (const chunk of source) writeFileSync(file, chunk);
    renameSync(draft, path);
  } finally {
    closeSync(file);
    rmSync(draft, { force: true });
  }
}
