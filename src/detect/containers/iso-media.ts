import { anyOf, clear, type Evidence } from '../evidence.js';
import { readLatin1, type Sample } from '../sample.js';
import type { Span } from './reader.js';

/** Brands that decide the type by themselves. An audio book's chapter pictures are a video track. */
const BRANDS = [
  ['image/avif', /^avi[fs]/],
  ['image/heic', /^he[iv][cxms]/],
  ['image/x-canon-cr3', /^crx /],
  ['video/quicktime', /^qt {2}/],
  ['audio/mp4', /^(M4[ABP]|F4[AB])/],
  ['video/3gpp2', /^(3g2|KDDI)/],
  ['video/3gpp', /^3g[egprs]/],
] as const;

/** ISO 14496-12: goes by the brand, and for plain MP4 by the kinds of its tracks. */
export function isoMedia(sample: Sample): Evidence {
  const fileTypeBox = readLatin1(sample, 8, Math.min(sample.head.readUInt32BE(0), 256) - 8);
  const [major = '', _version, ...compatible] = fileTypeBox.match(/.{4}/gs) ?? [];
  // These say only "an image file"; the codec is among the compatible brands.
  const generic = /^(mif[12]|msf1|miaf)/.test(major);
  const brands = generic ? compatible : [major];
  const [type] = BRANDS.find(([, pattern]) => brands.some((brand) => pattern.test(brand))) ?? [];
  if (type || generic) return clear(type ?? 'image/heic', `is ISO media of brand ${major.trim()}`);
  const tracks = trackKinds(sample);
  if (tracks.includes('vide')) return clear('video/mp4', 'is MP4 with a video track');
  if (tracks.includes('soun')) return clear('audio/mp4', 'is MP4 with sound alone');
  return clear('video/mp4', `is ISO media of brand ${major.trim()}`, { allows: anyOf('audio/mp4') });
}

/** None unless every track can be seen: in a cut file, the video may be the one that is missing. */
function trackKinds(sample: Sample): string[] {
  const [movie] = boxes(sample, [0, Number.POSITIVE_INFINITY], 'moov');
  if (!movie || sample.read(movie[1] - 1, 1).length === 0) return [];
  return [...boxes(sample, movie, 'trak')].map((track) => {
    const [media] = boxes(sample, track, 'mdia');
    const [handler] = media ? boxes(sample, media, 'hdlr') : [];
    return handler ? readLatin1(sample, handler[0] + 8, 4) : '';
  });
}

/** The contents of the boxes of one type that lie directly in a span. */
function* boxes(sample: Sample, [start, end]: Span, type: string): Generator<Span> {
  for (let at = start, count = 0; at < end && count < 64; count++) {
    const header = sample.read(at, 16);
    if (header.length < 16) return;
    const long = header.readUInt32BE(0) === 1;
    const size = long ? header.readUIntBE(10, 6) : header.readUInt32BE(0);
    if (size < 8) return;
    if (header.toString('latin1', 4, 8) === type) yield [at + (long ? 16 : 8), at + size];
    at += size;
  }
}
