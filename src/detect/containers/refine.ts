import { errorCode } from '../../system/error.js';
import { anyUndeclared, clear, type Evidence } from '../evidence.js';
import type { Sample } from '../sample.js';
import type { Container } from '../signature/patterns.js';
import { cfb } from './cfb.js';
import { compressed } from './compressed.js';
import { dos, elf } from './executable.js';
import { isoMedia } from './iso-media.js';
import { matroska } from './matroska.js';
import { mobi } from './mobi.js';
import { id3 } from './mpeg-audio.js';
import { png } from './png.js';
import type { Reader } from './reader.js';
import { asf, ogg } from './streams.js';
import { tiff } from './tiff.js';
import { zip } from './zip.js';

/** For each container: its type when the inside tells no more, and how to look inside. */
const READERS: Readonly<Record<Container, readonly [type: string, read?: Reader]>> = {
  png: ['image/png', png],
  zip: ['application/zip', zip],
  isoMedia: ['video/mp4', isoMedia],
  id3: ['audio/mpeg', id3],
  tiff: ['image/tiff', tiff],
  matroska: ['video/x-matroska', matroska],
  ogg: ['application/ogg', ogg],
  asf: ['application/vnd.ms-asf', asf],
  cfb: ['application/x-ole-storage', cfb],
  gzip: ['application/gzip', compressed('gzip', 'application/gzip', 'application/x-compressed-tar')],
  bzip2: ['application/x-bzip2', compressed('bzip2', 'application/x-bzip2', 'application/x-bzip2-compressed-tar')],
  xz: ['application/x-xz', compressed('xz', 'application/x-xz', 'application/x-xz-compressed-tar')],
  zstd: ['application/zstd', compressed('zstd', 'application/zstd', 'application/x-zstd-compressed-tar')],
  lz4: ['application/x-lz4', compressed('lz4', 'application/x-lz4', 'application/x-lz4-compressed-tar')],
  lzip: ['application/x-lzip', compressed('lzip', 'application/x-lzip', 'application/x-lzip-compressed-tar')],
  lzma: ['application/x-lzma', compressed('lzma', 'application/x-lzma', 'application/x-lzma-compressed-tar')],
  sqlite: ['application/vnd.sqlite3'],
  mobi: ['application/x-mobipocket-ebook', mobi],
  elf: ['application/x-executable', elf],
  dos: ['application/vnd.microsoft.portable-executable', dos],
};

/** The most specific type that the inside of a container supports. */
export async function refine(container: Container, sample: Sample): Promise<Evidence> {
  const [type, read] = READERS[container];
  const plain = clear(type, 'starts with its signature', { allows: anyUndeclared });
  try {
    return (await read?.(sample)) ?? plain;
  } catch (error) {
    // Readers trust the file's own offsets; Buffer refuses those of a cut or damaged one.
    if (/^ERR_(OUT_OF_RANGE|BUFFER_OUT_OF_BOUNDS)$/.test(errorCode(error) ?? '')) return plain;
    throw error;
  }
}
