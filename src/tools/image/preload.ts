import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { readHead } from '../../system/read-head.js';

const LARGEST = 32 * 2 ** 20;

// Used again for each file, since fresh pages would cost what reading once saves.
let room = Buffer.alloc(0);

/**
 * A JPEG's bytes, which are good until the next call; nothing for a huge one, or for another type.
 * Given a path, libvips opens it some thirty times to find a loader, which takes a twelfth of a resize.
 */
export function preload(path: string): Buffer | undefined {
  if (readHead(path, 3).toString('hex') !== 'ffd8ff') return undefined;
  const file = openSync(path, 'r');
  try {
    const { size } = fstatSync(file);
    if (size > LARGEST) return undefined;
    if (room.length < size) room = Buffer.allocUnsafeSlow(Math.min(LARGEST, 2 * size));
    return readSync(file, room, 0, size, 0) === size ? room.subarray(0, size) : undefined;
  } finally {
    closeSync(file);
  }
}
