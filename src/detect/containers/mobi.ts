import { clear, type Evidence } from '../evidence.js';
import type { Sample } from '../sample.js';

/** The first record of the Palm database holds the MOBI header, whose version 8 is Kindle Format 8. */
export function mobi(sample: Sample): Evidence | undefined {
  const version = sample.read(sample.head.readUInt32BE(78) + 36, 4).readUInt32BE(0);
  return version === 8 ? clear('application/vnd.amazon.mobi8-ebook', 'is a Mobipocket book of version 8') : undefined;
}
