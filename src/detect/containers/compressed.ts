import { once } from '../../system/once.js';
import type { Compressor } from '../compression/unpack.js';
import { anyOf, anyUndeclared, clear } from '../evidence.js';
import { isWhole, type Sample } from '../sample.js';
import type { Reader } from './reader.js';
import { isTarHeader, TAR_HEADER_BYTES } from './tar.js';

const unpacking = once(() => import('../compression/unpack.js'));

/** A reader that tells a compressed tar from any other compressed file, by unpacking the first header. */
export function compressed(compressor: Compressor, plainType: string, tarType: string): Reader {
  return async (sample) => {
    // bzip2 gives no byte before its whole first block is decoded, so a name that tells is believed.
    const tells = /\.(tbz2?|\w{1,4}\.bz2)$/i.test(sample.name ?? '');
    if (compressor === 'bzip2' && tells && !isWhole(sample)) return undefined;
    const { unpackStart } = await unpacking();
    const start = await unpackStart(compressor, sample, TAR_HEADER_BYTES);
    if (start === undefined) return undefined;
    if (isTarHeader(start)) return clear(tarType, `holds a tar, compressed with ${compressor}`);
    if (compressor === 'gzip' && isPackedSvg(sample, start)) {
      return clear('image/svg+xml-compressed', 'holds an SVG picture, compressed with gzip');
    }
    // A tar with no members is all zeros.
    const excludes = start.some(Boolean) ? anyOf(tarType) : undefined;
    return clear(plainType, 'starts with its signature, and holds no tar', { allows: anyUndeclared, excludes });
  };
}

/** One that is called .gz is left to be decompressed like any other. */
function isPackedSvg({ name = '' }: Sample, start: Uint8Array): boolean {
  const text = Buffer.from(start).toString('latin1');
  return /^(<\?xml[^>]*>|<!--[^>]*>|\s)*<(!DOCTYPE )?svg\b/.test(text) && !/\.gz$/i.test(name);
}
