import { anyOf, clear, type Evidence } from '../evidence.js';
import { readLatin1, type Sample } from '../sample.js';

const TAG = { photometric: 262, make: 271, subImages: 330, dngVersion: 50706, privateData: 50740 };
const COLOUR_FILTER_ARRAY = 32803;

const MAKERS = [
  ['image/x-nikon-nef', /^NIKON/i],
  ['image/x-sony-arw', /^SONY/i],
  ['image/x-pentax-pef', /^(PENTAX|RICOH)/i],
  ['image/x-samsung-srw', /^SAMSUNG/i],
] as const;

/**
 * Most camera raw formats are TIFF files whose first image is a preview, with the sensor's data in a sub-image.
 * The maker alone proves nothing: an edited photograph keeps that tag.
 */
export function tiff(sample: Sample): Evidence {
  const tags = firstDirectory(sample);
  if (tags.has(TAG.dngVersion)) return clear('image/x-adobe-dng', 'is TIFF with a DNG version');
  const sensor =
    tags.has(TAG.subImages) || tags.has(TAG.privateData) || tags.get(TAG.photometric) === COLOUR_FILTER_ARRAY;
  const make = readLatin1(sample, tags.get(TAG.make) ?? -1, 16);
  const [type] = MAKERS.find(([, pattern]) => pattern.test(make)) ?? [];
  // A pyramid's smaller levels are sub-images too, so a file that calls itself TIFF is believed.
  if (type && sensor) return clear(type, "is TIFF with a camera's sensor data", { allows: anyOf('image/tiff') });
  return clear('image/tiff', 'starts with its signature', { allows: anyOf('image/x-dcraw') });
}

/** For each tag, its value or the offset of it. BigTIFF, which no camera writes, gives none. */
function firstDirectory(sample: Sample): Map<number, number> {
  const little = sample.head[0] === 0x49;
  const number = (bytes: Buffer, at: number, size: number): number =>
    little ? bytes.readUIntLE(at, size) : bytes.readUIntBE(at, size);
  const tags = new Map<number, number>();
  if (sample.head.length < 8 || number(sample.head, 2, 2) !== 42) return tags;
  const directory = sample.read(number(sample.head, 4, 4), 2 + 12 * 256);
  for (let at = 2; at + 12 <= directory.length && at < 12 * number(directory, 0, 2); at += 12) {
    const isShort = number(directory, at + 2, 2) === 3;
    tags.set(number(directory, at, 2), number(directory, at + 8, isShort ? 2 : 4));
  }
  return tags;
}
