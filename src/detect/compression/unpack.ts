import { decompress } from 'fzstd';
import type { Sample } from '../sample.js';
import { bzip2Start } from './bzip2.js';
import { inflateStart } from './deflate.js';
import { lz4Start } from './lz4.js';
import { lzmaStart } from './lzma.js';

export type Compressor = 'gzip' | 'bzip2' | 'xz' | 'zstd' | 'lz4' | 'lzip' | 'lzma';

type Unpacker = (sample: Sample, length: number) => Uint8Array | undefined | Promise<Uint8Array | undefined>;

/** The properties that lzip always uses: lc=3, lp=0, pb=2. */
const LZIP_PROPERTIES = 0x5d;
/** The header of a Zstandard frame with a window of 128 KiB. */
const SMALL_FRAME = Buffer.from('28b52ffd0038', 'hex');
const LAST_BLOCK = 1;

const UNPACKERS: Readonly<Record<Compressor, Unpacker>> = {
  gzip: (sample) => inflateStart(sample.read(0, 2048), 'gzip'),
  bzip2: (sample, length) => bzip2Start(sample.read(0, 1024 * 1024), length),
  xz: xzStart,
  zstd: zstdStart,
  lz4: ({ head }, length) => lz4Start(head, length),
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
  const headerWords = head.readUInt8(12);
  const otherFilters = head.readUInt8(13) & 3;
  if (headerWords === 0 || otherFilters > 0) return undefined;
  const chunk = head.subarray(12 + (headerWords + 1) * 4);
  const isStored = chunk[0] === 1;
  if (isStored) return chunk.subarray(3, 3 + length);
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
  const needsDictionary = (flags & 3) !== 0;
  if (needsDictionary) return undefined;
  const at = frame + 5 + (1 - singleSegment) + sizeBytes;
  const header = head.readUIntLE(at, 3);
  const repeatsOneByte = ((header >> 1) & 3) === 1;
  const block = Buffer.from(sample.read(at, 3 + (repeatsOneByte ? 1 : header >> 3)));
  block.writeUIntLE(header | LAST_BLOCK, 0, 3);
  const content = decompress(Buffer.concat([SMALL_FRAME, block]));
  return content.length >= length || header & LAST_BLOCK ? content.subarray(0, length) : undefined;
}
