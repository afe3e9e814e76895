import { closeSync, fstatSync, openSync, readSync } from 'node:fs';

/** Up to `length` bytes from offset `at`; fewer at the end. */
export type ReadBytes = (at: number, length: number) => Buffer;

/** Lends random access to a file, so that its headers can be read without its bulk. */
export function withFileBytes<T>(path: string, use: (read: ReadBytes) => T): T {
  const file = openSync(path, 'r');
  try {
    const { size } = fstatSync(file);
    const read: ReadBytes = (at, length) => {
      const bytes = Buffer.allocUnsafe(Math.max(0, Math.min(length, size - at)));
      return bytes.subarray(0, readSync(file, bytes, 0, bytes.length, at));
    };
    return use(read);
  } finally {
    closeSync(file);
  }
}

export function bufferBytes(bytes: Buffer): ReadBytes {
  return (at, length) => bytes.subarray(at, at + length);
}
