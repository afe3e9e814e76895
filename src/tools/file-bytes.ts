import { closeSync, fstatSync, openSync, readSync } from 'node:fs';

/** Up to `length` bytes from offset `at`; fewer at the end. A file's are read into `room` if that is given. */
export type ReadBytes = (at: number, length: number, room?: Buffer) => Buffer;

/** Lends random access to a file, so that its headers can be read without its bulk. */
export function withFileBytes<T>(path: string, use: (read: ReadBytes, size: number) => T): T {
  const file = openSync(path, 'r');
  try {
    const { size } = fstatSync(file);
    const read: ReadBytes = (at, length, room) => {
      const wanted = Math.max(0, Math.min(length, size - at));
      const bytes = room ?? Buffer.allocUnsafe(wanted);
      return bytes.subarray(0, readSync(file, bytes, 0, wanted, at));
    };
    return use(read, size);
  } finally {
    closeSync(file);
  }
}

export function bufferBytes(bytes: Buffer): ReadBytes {
  return (at, length) => bytes.subarray(at, at + length);
}
