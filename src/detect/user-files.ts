import { existsSync, readFileSync, statSync } from 'node:fs';
import { reasonOf, SfluxError } from '../system/error.js';
import { fsPath } from '../system/path-bytes.js';

export type Warn = (message: string) => void;

export interface UserFile {
  readonly path: string;
  /** One character for each byte, in UTF-8 if the file has a byte-order mark. */
  readonly lines: readonly string[];
}

const LIMIT = 8 * 1024 * 1024;

/** Reads files of settings. A `named` one must be readable; a `usual` one may be absent. */
export function readUserFiles(named: readonly string[], usual: readonly string[], warn: Warn): UserFile[] {
  return [...named, ...usual.filter((path) => existsSync(path))].flatMap((path) => {
    try {
      return [{ path, lines: readLines(path) }];
    } catch (error) {
      if (named.includes(path)) throw new SfluxError('usage', `cannot read ${path}`, { details: [reasonOf(error)] });
      warn(`cannot read ${path}: ${reasonOf(error)}`);
      return [];
    }
  });
}

function readLines(path: string): string[] {
  const stats = statSync(fsPath(path));
  if (stats.size > LIMIT) throw new Error('it is larger than the limit of 8 MiB');
  if (stats.isCharacterDevice() || stats.isBlockDevice()) throw new Error('it is a device');
  const bytes = withoutMark(readFileSync(fsPath(path)));
  return bytes.toString('latin1').split(/\r\n?|\n/);
}

function withoutMark(bytes: Buffer): Buffer {
  const mark = bytes.toString('latin1', 0, 3);
  if (mark === '\xef\xbb\xbf') return bytes.subarray(3);
  if (!/^(\xff\xfe|\xfe\xff)/.test(mark) || bytes.length % 2) return bytes;
  return Buffer.from((bytes[0] === 0xfe ? bytes.swap16() : bytes).toString('utf16le', 2));
}
