import { decompress } from 'fzstd';
import type { Sample } from '../sample.js';
import { bzip2Start } from './bzip2.js';
import { inflateStart } from './deflate.js';
import { lzmaStart } from './lzma.js';

export type Compressor = 'gzip' | 'bzip2' | 'xz' | 'zstd' | 'lz4' | 'lzip' | 'lzma';

type Unpacker = (sample: Sample, length: number) => Uint8Array | undefined | Promise<Uint8Array | undefined>;

/** The properties that lzip always uses: lc=3, lp=0, pb=2. */
const LZIP_PROPERTIES = 0x5d;

const UNPACKERS: Readonly<Record<Compressor, Unpacker>> = {
  gzip: (sample) => inflateStart(sample.read(0, 2048), 'gzip'),
  bzip2: (sample, length) => bzip2Start(sample.read(0, 1024 * 1024), length),
  xz: xzStart,
  zstd: zstdStart,
  lz4: lz4Start,
  lzip: ({ head }, length) => lzmaStart(head.subarray(6), LZIP_PROPERTIES, length),
  lzma: ({ head }, length) => lzmaStart(head.subarray(13), head.readUInt8(0), length),
};

/**
 * About the first `length` bytes of a compressed file's content, or nothing if they cannot be had.
 * Node has only deflate, and the libraries for the others want the whole file.
 */
export async function unpackStart(
  compressor: Compressor,
  sample: Sample,
  length: number,
): Promise<Uint8Array | undefined> {
  try {
    return await UNPACKERS[compressor](sample, length);
  } catch {
    return undefined;
  }
}

/** The first LZMA2 chunk of the first block, unless another filter comes before it. */
function xzStart({ head }: Sample, length: number): Uint8Array | undefined {
  if (head.readUInt8(12) === 0 || head.readUInt8(13) & 3) return undefined;
  const chunk = head.subarray(12 + (head.readUInt8(12) + 1) * 4);
  if (chunk[0] === 1) return chunk.subarray(3, 3 + length);
  const size = (chunk.readUIntBE(0, 3) & 0x1fffff) + 1;
  return lzmaStart(chunk.subarray(6), chunk.readUInt8(5), Math.min(length, size));
}

/** RFC 8878: the first block is wrapped in a frame of its own, so that the file cannot ask for a huge window. */
function zstdStart(sample: Sample, length: number): Uint8Array | undefined {
  const { head } = sample;
  // pzstd starts with a frame that holds no content.
  const frame = head[0] === 0x50 ? 12 : 0;
  const flags = head.readUInt8(frame + 4);
  const singleSegment = (flags >> 5) & 1;
  const sizeBytes = flags >> 6 ? 1 << (flags >> 6) : singleSegment;
  if (flags & 3) return undefined;
  const at = frame + 5 + (1 - singleSegment) + sizeBytes;
  const header = head.readUIntLE(at, 3);
  const repeatsOneByte = ((header >> 1) & 3) === 1;
  const block = Buffer.from(sample.read(at, 3 + (repeatsOneByte ? 1 : header >> 3)));
  block.writeUIntLE(header | 1, 0, 3);
  const content = decompress(Buffer.concat([Buffer.from('28b52ffd0038', 'hex'), block]));
  return content.length >= length || header & 1 ? content.subarray(0, length) : undefined;
}

/** A block is a series of literal runs, each followed by a copy from what came before. */
function lz4Start({ head }: Sample, length: number): Uint8Array {
  const legacy = head[0] === 2;
  const flags = head.readUInt8(4);
  let at = legacy ? 8 : 11 + (flags & 8) + (flags & 1) * 4;
  const size = head.readInt32LE(at - 4);
  const end = at + (size & 0x7fffffff);
  if (size < 0) return head.subarray(at, Math.min(end, at + length));
  const content: number[] = [];
  const count = (nibble: number) => {
    let total = nibble;
    for (let more = nibble === 15; more; more = head[at++] === 255) total += head.readUInt8(at);
    return total;
  };
  while (content.length < length && at < end) {
    const token = head.readUInt8(at++);
    const literals = count(token >> 4);
    content.push(...head.subarray(at, at + Math.min(literals, length)));
    at += literals;
    if (at >= end || content.length >= length) break;
    const distance = head.readUInt16LE(at);
    at += 2;
    for (let left = Math.min(count(token & 15) + 4, length); left > 0; left--) content.push(content.at(-distance) ?? 0);
  }
  return Uint8Array.from(content);
}
