import { anyOf, clear, type Evidence } from '../evidence.js';
import { readLatin1, type Sample } from '../sample.js';
import type { Span } from './reader.js';

const ID = {
  header: 0x1a45dfa3,
  docType: 0x4282,
  segment: 0x18538067,
  tracks: 0x1654ae6b,
  track: 0xae,
  trackType: 0x83,
};
const VIDEO_TRACK = 1;
const AUDIO_TRACK = 2;

/** RFC 9559: WebM or Matroska by the document type, sound or video by the tracks. */
export function matroska(sample: Sample): Evidence {
  const docType = elementAt(sample, [ID.header, ID.docType]);
  const format = docType && readLatin1(sample, docType[0], 4) === 'webm' ? 'webm' : 'x-matroska';
  const tracks = elementAt(sample, [ID.segment, ID.tracks]);
  const whole = tracks && sample.read(tracks[1] - 1, 1).length > 0;
  const kinds = (whole ? [...elements(sample, tracks, ID.track)] : []).map((track) => {
    const [kind] = elements(sample, track, ID.trackType);
    return kind && sample.read(kind[1] - 1, 1)[0];
  });
  if (kinds.includes(VIDEO_TRACK)) return clear(`video/${format}`, 'is Matroska with a video track');
  if (kinds.includes(AUDIO_TRACK)) return clear(`audio/${format}`, 'is Matroska with sound alone');
  // Only an extension that is for sound alone may say so; .webm is for both.
  const allows = /\.webm$/i.test(sample.name ?? '') ? undefined : anyOf(`audio/${format}`);
  return clear(`video/${format}`, 'is Matroska', { allows });
}

/** The content of the first element on a path of ids from the top. */
function elementAt(sample: Sample, path: readonly number[]): Span | undefined {
  let span: Span = [0, Infinity];
  for (const id of path) {
    const [inner]: Iterable<Span> = elements(sample, span, id);
    if (!inner) return undefined;
    span = inner;
  }
  return span;
}

/** The contents of the elements with one id that lie directly in a span. */
function* elements(sample: Sample, [start, end]: Span, id: number): Generator<Span> {
  for (let at = start, count = 0; at < end && count < 64; count++) {
    const header = sample.read(at, 12);
    const idLength = widthOf(header[0]);
    const sizeLength = widthOf(header[idLength]);
    if (idLength > 4 || sizeLength > 8 || header.length < idLength + sizeLength) return;
    const [first = 0, ...rest] = header.subarray(idLength, idLength + sizeLength);
    const size = rest.reduce((sum, byte) => sum * 256 + byte, first & (0xff >> sizeLength));
    const content = at + idLength + sizeLength;
    // A size of all ones means "to the end", as a live recording writes it.
    at = size >= 2 ** (7 * sizeLength) - 1 ? end : content + size;
    if (header.readUIntBE(0, idLength) === id) yield [content, at];
  }
}

/** An EBML number has as many bytes as its first has leading zeros, plus one. */
function widthOf(byte = 0): number {
  return Math.clz32(byte) - 23;
}
