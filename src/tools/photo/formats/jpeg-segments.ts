import { TiffStructure } from './tiff-structure.js';

export interface Segment {
  readonly marker: number;
  /** A view of the file, from the marker on. That of a scan includes its compressed data. */
  readonly bytes: Buffer;
  /** What follows the marker and the length. */
  readonly body: Buffer;
}

export interface Jpeg {
  /** From the start-of-image marker to the end-of-image marker, or to the end of a file that is cut off. */
  readonly image: Buffer;
  readonly segments: readonly Segment[];
  /** Whatever follows the image: further pictures, a clip, a maker's own data. */
  readonly trailer: Buffer;
}

export const APP0 = 0xe0;
export const APP1 = 0xe1;
export const APP2 = 0xe2;
const COMMENT = 0xfe;
const START_OF_SCAN = 0xda;
const END_OF_IMAGE = 0xd9;
export const JPEG_START: Buffer = Buffer.of(0xff, 0xd8, 0xff);
const MP_ENTRIES = 0xb002;

/** Nothing if the bytes do not lead to a scan. Stray bytes between segments are passed over unless `strict`. */
export function readJpeg(file: Buffer, strict = false): Jpeg | undefined {
  const segments: Segment[] = [];
  let scanned = false;
  let at = 2;
  while (at + 1 < file.length) {
    const marker = file[at + 1] ?? 0;
    if (file[at] !== 0xff || marker === 0xff || marker < 0xc0) {
      if (strict && file[at] !== 0xff) return undefined;
      at++;
      continue;
    }
    let end = marker === END_OF_IMAGE ? at + 2 : segmentEnd(file, at);
    if (end > file.length) break;
    if (marker === START_OF_SCAN) end = scanEnd(file, end);
    scanned ||= marker === START_OF_SCAN;
    segments.push({ marker, bytes: file.subarray(at, end), body: file.subarray(at + 4, end) });
    at = end;
    if (marker === END_OF_IMAGE) break;
  }
  return scanned ? { image: file.subarray(0, at), segments, trailer: file.subarray(at) } : undefined;
}

/** The whole JPEGs that lie somewhere in these bytes. */
export function jpegsIn(bytes: Buffer): Jpeg[] {
  const found: Jpeg[] = [];
  for (let at = bytes.indexOf(JPEG_START); at >= 0; ) {
    const jpeg = readJpeg(bytes.subarray(at), true);
    if (jpeg) found.push(jpeg);
    at = bytes.indexOf(JPEG_START, at + (jpeg?.image.length ?? 1));
  }
  return found;
}

export function isMetadata({ marker }: Pick<Segment, 'marker'>): boolean {
  return (marker >= APP0 && marker <= APP0 + 15) || marker === COMMENT;
}

export function isLabelled({ marker, body }: Segment, wanted: number, label: string): boolean {
  return marker === wanted && body.toString('latin1', 0, label.length) === label;
}

export function isPictureIndex(segment: Segment): boolean {
  return isLabelled(segment, APP2, 'MPF\0');
}

export function segmentOf(marker: number, body: Buffer): Segment {
  const bytes = Buffer.concat([Buffer.of(0xff, marker, (body.length + 2) >> 8, (body.length + 2) & 0xff), body]);
  return { marker, bytes, body: bytes.subarray(4) };
}

/** The pieces of a JPEG of other segments than `original` has, whose index of further pictures (CIPA DC-007) still finds them. */
export function jpegPieces(original: Jpeg, segments: readonly Segment[], trailer: Buffer): Buffer[] {
  const lengthOf = (some: readonly Segment[]): number => some.reduce((sum, { bytes }) => sum + bytes.length, 2);
  const index = segments.find(isPictureIndex);
  const pieces = segments.map((one, at) =>
    one === index ? movedIndex(original, one, lengthOf(segments.slice(0, at)), lengthOf(segments)) : one.bytes,
  );
  return [JPEG_START.subarray(0, 2), ...pieces, trailer];
}

/** The index of further pictures, for its new place in an image of a new length. */
function movedIndex(original: Jpeg, index: Segment, start: number, imageLength: number): Buffer {
  const oldStart = index.bytes.byteOffset - original.image.byteOffset;
  const moved = imageLength - start - (original.image.length - oldStart);
  const copy = Buffer.from(index.bytes);
  const structure = new TiffStructure(copy.subarray(8));
  const list = structure.directory(structure.first)?.entries.find(({ tag }) => tag === MP_ENTRIES)?.value;
  if (!list) return copy;
  const view = new DataView(list.buffer, list.byteOffset, list.length);
  for (let at = 0; at + 16 <= list.length; at += 16) {
    const offset = view.getUint32(at + 8, structure.littleEndian);
    if (at === 0) view.setUint32(4, imageLength, structure.littleEndian);
    else if (offset > 0) view.setUint32(at + 8, offset + moved, structure.littleEndian);
  }
  return copy;
}

function segmentEnd(file: Buffer, at: number): number {
  return at + 4 > file.length ? Infinity : at + 2 + Math.max(2, file.readUInt16BE(at + 2));
}

/** Damaged compressed data may spell a marker, so one counts only if another follows where its segment ends. */
function scanEnd(file: Buffer, start: number): number {
  for (let at = file.indexOf(0xff, start); at >= 0; at = file.indexOf(0xff, at + 1)) {
    const marker = file[at + 1] ?? 0;
    if (marker === END_OF_IMAGE) return at;
    if (marker < 0xc0 || marker === 0xff || (marker >= 0xd0 && marker <= 0xd8)) continue;
    const end = segmentEnd(file, at);
    if (end < file.length && (marker === START_OF_SCAN || (file[end] === 0xff && (file[end + 1] ?? 0) >= 0xc0)))
      return at;
  }
  return file.length;
}
