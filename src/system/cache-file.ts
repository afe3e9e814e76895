import { readdirSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { writeSealed } from './seal.js';

/** Stores a sealed file if that is possible, and keeps only the latest files of its folder. */
export function storeInCache(path: string, content: string | Uint8Array, keptFiles: number): void {
  try {
    writeSealed(path, content);
    const paths = readdirSync(dirname(path)).map((name) => join(dirname(path), name));
    const dated = paths.map((one) => ({ one, time: statSync(one).ctimeMs })).sort((a, b) => b.time - a.time);
    for (const { one } of dated.slice(keptFiles)) rmSync(one, { force: true });
  } catch {
    // Without a cache the next run is slower, and no less right.
  }
}
