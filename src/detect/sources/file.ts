import { closeSync, constants, openSync, readSync, type Stats, statSync } from 'node:fs';
import { errorCode, explain } from '../../system/error.js';
import { fsPath } from '../../system/path-bytes.js';
import { HEAD_BYTES, NO_BYTES, type Sample, sampleOfBytes } from '../sample.js';

/** Something with content to look at, or a folder, FIFO or device, which is named without being opened. */
export type Opened = { readonly sample: Sample; readonly close?: () => void } | { readonly inode: string };

const READ_BUDGET = 4 * 1024 * 1024;
/** What a read costs at least, so that the budget bounds their number too. */
const PAGE = 4096;
/** Memory for heads is used again: fresh pages cost more than reading into them. */
const spareRooms: Buffer[] = [];

/** Follows links. With `mayBeAbsent`, a file that is missing or unreadable is only its name. */
export function openFile(path: string, name: string, mayBeAbsent: boolean): Opened {
  let descriptor: number | undefined;
  try {
    const stats = statSync(fsPath(path));
    if (!stats.isFile()) return { inode: inodeType(stats) };
    // Should the file become a FIFO meanwhile, opening it must not wait for a writer.
    const opened = openSync(fsPath(path), constants.O_RDONLY | constants.O_NONBLOCK);
    descriptor = opened;
    const room = spareRooms.pop() ?? Buffer.allocUnsafe(HEAD_BYTES);
    const close = (): void => {
      spareRooms.push(room);
      closeSync(opened);
    };
    return { sample: sampleOfFile(opened, stats.size, name, room), close };
  } catch (error) {
    if (descriptor !== undefined) closeSync(descriptor);
    if (mayBeAbsent && errorCode(error)) return { sample: sampleOfBytes(NO_BYTES, name, false) };
    throw explain(error, `cannot read ${path}`);
  }
}

function sampleOfFile(descriptor: number, statedSize: number, name: string, room: Buffer): Sample {
  const readAt = (offset: number, length: number, buffer: Buffer = Buffer.allocUnsafe(length)): Buffer =>
    buffer.subarray(0, readSync(descriptor, buffer, 0, length, offset));
  const head = readAt(0, HEAD_BYTES, room);
  // Files under /proc state a size of 0, and have content.
  const size = head.length < HEAD_BYTES ? head.length : Math.max(statedSize, head.length);
  let budget = READ_BUDGET;
  return {
    name,
    head,
    size,
    read(offset, length) {
      const end = Math.min(offset + length, size);
      if (!(offset >= 0 && end > offset)) return NO_BYTES;
      if (end <= head.length) return head.subarray(offset, end);
      const allowed = Math.min(end - offset, budget);
      budget -= Math.max(allowed, PAGE);
      return allowed > 0 ? readAt(offset, allowed) : NO_BYTES;
    },
  };
}

function inodeType(stats: Stats): string {
  if (stats.isDirectory()) return 'inode/directory';
  if (stats.isFIFO()) return 'inode/fifo';
  if (stats.isSocket()) return 'inode/socket';
  return stats.isBlockDevice() ? 'inode/blockdevice' : 'inode/chardevice';
}
