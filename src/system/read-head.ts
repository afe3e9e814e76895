import { closeSync, openSync, readSync } from 'node:fs';
import { fsPath } from './path-bytes.js';

/** The first bytes of a file; none if it cannot be read, which whoever needs the rest will report. */
export function readHead(path: string, length: number): Buffer {
  const head = Buffer.alloc(length);
  let file: number | undefined;
  try {
    file = openSync(fsPath(path), 'r');
    return head.subarray(0, readSync(file, head));
  } catch {
    return head.subarray(0, 0);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}
