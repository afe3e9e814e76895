import { anyOf, clear, type Evidence } from '../evidence.js';
import type { Sample } from '../sample.js';

/** A PNG is animated when an acTL chunk comes before the image data. */
export function png(sample: Sample): Evidence | undefined {
  for (let at = 8, count = 0; count < 256; count++) {
    const header = sample.read(at, 8);
    const chunk = header.toString('latin1', 4);
    if (chunk === 'acTL') return clear('image/apng', 'is a PNG with an animation chunk');
    if (chunk === 'IDAT') return clear('image/png', 'starts with its signature', { excludes: anyOf('image/apng') });
    at += 12 + header.readUInt32BE(0);
  }
  return undefined;
}
