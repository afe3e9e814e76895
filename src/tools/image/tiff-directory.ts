import type { ReadBytes } from '../file-bytes.js';

/** An image file directory (TIFF 6.0, section 2), by tag. EXIF data has the same structure. */
export type Directory = Map<number, Field | Directory>;

export interface Field {
  readonly type: number;
  /** Little-endian, whatever the file's order. */
  readonly data: Buffer;
}

export const ASCII = 2;
export const LONG = 4;
export const EXIF_DIRECTORY = 34665;
export const GPS_DIRECTORY = 34853;

// By type, the bytes in a value, and in each of the numbers that it consists of.
const VALUE_SIZES = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4];
const NUMBER_SIZES = [0, 1, 1, 2, 4, 4, 1, 1, 2, 4, 4, 4, 8, 4];

/** The first directory, with its EXIF and GPS directories. What is damaged, and all of a BigTIFF, is left out. */
export function readDirectory(read: ReadBytes): Directory {
  const header = read(0, 8);
  const bigEndian = header[0] === 0x4d;
  const number = (bytes: Buffer, at: number, size: number): number =>
    bigEndian ? bytes.readUIntBE(at, size) : bytes.readUIntLE(at, size);

  const directoryAt = (start: number, nested: boolean): Directory => {
    const directory: Directory = new Map();
    const count = read(start, 2);
    const entries = read(start + 2, count.length === 2 ? 12 * number(count, 0, 2) : 0);
    for (let at = 0; at + 12 <= entries.length; at += 12) {
      const [tag, type] = [number(entries, at, 2), number(entries, at + 2, 2)];
      const size = (VALUE_SIZES[type] ?? 0) * number(entries, at + 4, 4);
      const offset = number(entries, at + 8, 4);
      if (tag === EXIF_DIRECTORY || tag === GPS_DIRECTORY) {
        if (!nested) directory.set(tag, directoryAt(offset, true));
        continue;
      }
      const data = size > 4 ? read(offset, size) : entries.subarray(at + 8, at + 8 + size);
      if (size > 0 && data.length === size) directory.set(tag, { type, data: bigEndian ? swapped(data, type) : data });
    }
    return directory;
  };
  return header.length === 8 && number(header, 2, 2) === 42 ? directoryAt(number(header, 4, 4), false) : new Map();
}

/**
 * The little-endian bytes of a directory and its values, to stand at offset `start` of a file.
 * Unless it is the `last`, it says that the next directory follows `gap` bytes after them.
 */
export function writeDirectory(directory: Directory, start: number, { last = true, gap = 0 } = {}): Buffer {
  const table = Buffer.alloc(2 + 12 * directory.size + 4);
  const parts: Buffer[] = [table];
  let end = start + table.length;
  table.writeUInt16LE(directory.size);
  for (const [index, [tag, field]] of [...directory].sort(([a], [b]) => a - b).entries()) {
    const nested = field instanceof Map;
    const { type, data } = nested ? { type: LONG, data: writeDirectory(field, end) } : field;
    const at = 2 + 12 * index;
    table.writeUInt16LE(tag, at);
    table.writeUInt16LE(type, at + 2);
    table.writeUInt32LE(nested ? 1 : data.length / (VALUE_SIZES[type] ?? 1), at + 4);
    if (data.length <= 4) {
      data.copy(table, at + 8);
      continue;
    }
    table.writeUInt32LE(end, at + 8);
    // Offsets must be even.
    parts.push(data, Buffer.alloc(data.length % 2));
    end += data.length + (data.length % 2);
  }
  if (!last) table.writeUInt32LE(end + gap, table.length - 4);
  return Buffer.concat(parts);
}

/** The values of a field of whole numbers; a fraction gives its two. */
export function numbersOf(field: Field | Directory | undefined): number[] {
  if (!field || field instanceof Map) return [];
  const size = Math.min(4, NUMBER_SIZES[field.type] ?? 1);
  return Array.from({ length: field.data.length / size }, (_, at) => field.data.readUIntLE(at * size, size));
}

function swapped(data: Buffer, type: number): Buffer {
  const copy = Buffer.from(data);
  const size = NUMBER_SIZES[type] ?? 1;
  for (let at = 0; size > 1 && at < copy.length; at += size) copy.subarray(at, at + size).reverse();
  return copy;
}
