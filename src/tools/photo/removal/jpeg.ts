import { createHash } from 'node:crypto';
import {
  APP0,
  APP1,
  APP2,
  isLabelled,
  isMetadata,
  isPictureIndex,
  type Jpeg,
  jpegPieces,
  type Segment,
  segmentOf,
} from '../formats/jpeg-segments.js';
import { overwriteExif, siftExif } from './exif.js';
import { isBlank, type Sieve } from './sieve.js';
import { siftThermalData } from './thermal.js';
import { siftTrailer } from './trailer.js';
import { overwriteXmp, siftXmp } from './xmp.js';

/** For each segment that changes, its new body, or nothing if it goes. */
type Changes = Map<Segment, Buffer | undefined>;

const XMP = 'http://ns.adobe.com/xap/1.0/\0';
const EXTENSION = 'http://ns.adobe.com/xmp/extension/\0';
/** After its label, a piece of extended XMP has the whole's digest and length, and its own offset. */
const EXTENSION_HEAD = EXTENSION.length + 40;
const JFIF_BYTES = 14;
const [APP3, APP10, APP11, APP14, APP15] = [0xe3, 0xea, 0xeb, 0xee, 0xef];

/** The segments that say how to show the picture: colours, further pictures, stereo layout and HDR. */
const LOOK = [
  [APP2, 'ICC_PROFILE\0'],
  [APP2, 'MPF\0'],
  [APP2, 'urn:iso:std:iso:ts:21496'],
  [APP3, '_JPSJPS_'],
  [APP10, 'AROT'],
  [APP11, 'HDR_RI'],
  [APP14, 'Adobe'],
] as const;

/** Sifts a JPEG file, and gives its pieces. Without its position it keeps its length, so that no offset in it moves. */
export function siftJpeg(file: Buffer, jpeg: Jpeg, sieve: Sieve): Buffer[] {
  const changes = siftSegments(jpeg, sieve);
  const packets = jpeg.segments.filter(({ marker, body }) => marker === APP1 && body.includes('Length'));
  const trailer = siftTrailer(jpeg.trailer, sieve, {
    listsPictures: jpeg.segments.some(isPictureIndex),
    xmp: packets.map(({ body }) => body.toString('latin1')).join(''),
  });
  if (!sieve.everything) {
    overwrite(changes);
    return [file];
  }
  const segments = jpeg.segments.flatMap((segment) => {
    const body = changes.get(segment);
    return changes.has(segment) ? (body ? segmentOf(segment.marker, body) : []) : segment;
  });
  return jpegPieces(jpeg, segments, trailer);
}

/** Sifts a JPEG that lies inside another file. */
export function siftJpegInPlace(jpeg: Jpeg, sieve: Sieve): void {
  overwrite(siftSegments(jpeg, sieve));
}

function siftSegments({ segments }: Jpeg, sieve: Sieve): Changes {
  const changes: Changes = new Map();
  const extensions = segments.filter((one) => isLabelled(one, APP1, EXTENSION) && one.body.length > EXTENSION_HEAD);
  const packets = segments.filter((one) => isLabelled(one, APP1, XMP));
  const extended = siftExtendedXmp(extensions, packets, sieve, changes);
  if (!sieve.everything) siftThermalData(segments, sieve);
  for (const segment of segments.filter((one) => isMetadata(one) && !extensions.includes(one))) {
    const { body } = segment;
    let sifted: Buffer | undefined;
    if (packets.includes(segment)) {
      const packet = body.subarray(XMP.length);
      const rest = siftXmp(packet, sieve, extended);
      sifted = rest === packet ? body : rest && Buffer.concat([body.subarray(0, XMP.length), rest]);
    } else sifted = isLabelled(segment, APP1, 'Exif\0') ? siftExif(body, sieve) : siftOther(segment, sieve);
    if (sifted !== body) changes.set(segment, sifted);
  }
  return changes;
}

function siftOther(segment: Segment, sieve: Sieve): Buffer | undefined {
  const { marker, body } = segment;
  if (LOOK.some(([wanted, label]) => isLabelled(segment, wanted, label))) return body;
  if (isLabelled(segment, APP0, 'JFIF\0')) {
    const hasThumbnail = sieve.everything && body.length > JFIF_BYTES;
    return hasThumbnail ? Buffer.concat([body.subarray(0, JFIF_BYTES - 2)], JFIF_BYTES) : body;
  }
  if (sieve.everything) {
    if (!isBlank(body)) sieve.note(marker > APP15 ? 'a comment' : "IPTC or a maker's data");
    return undefined;
  }
  if (isLabelled(segment, APP0 + 6, 'GoPro\0') && /GPS[59]/.test(body.toString('latin1'))) {
    sieve.note("a position in GoPro's data");
    return undefined;
  }
  sieve.embedded(body);
  sieve.text(body);
  return body;
}

/** A packet's extension is cut into segments and named by its digest. Tells whether any of it stays. */
function siftExtendedXmp(
  pieces: readonly Segment[],
  packets: readonly Segment[],
  sieve: Sieve,
  changes: Changes,
): boolean {
  const digestOf = ({ body }: Segment): string => body.toString('latin1', EXTENSION.length, EXTENSION.length + 32);
  const offsetOf = ({ body }: Segment): number => body.readUInt32BE(EXTENSION_HEAD - 4);
  for (const digest of new Set(pieces.map(digestOf))) {
    const own = pieces.filter((piece) => digestOf(piece) === digest).sort((a, b) => offsetOf(a) - offsetOf(b));
    const before = Buffer.concat(own.map(({ body }) => body.subarray(EXTENSION_HEAD)));
    const whole = Buffer.from(before);
    const sifted = siftXmp(whole, sieve);
    if (!sifted) for (const piece of own) changes.set(piece, undefined);
    else overwriteXmp(whole, sifted);
    if (whole.equals(before)) continue;
    const renamed = createHash('md5').update(whole).digest('hex').toUpperCase();
    let at = 0;
    for (const { body } of own) at += whole.copy(body, EXTENSION_HEAD, at);
    for (const { body } of [...own, ...packets]) if (body.includes(digest)) body.write(renamed, body.indexOf(digest));
  }
  return pieces.some((piece) => !changes.has(piece));
}

/** A segment that goes becomes one of zeros, which every reader skips. */
function overwrite(changes: Changes): void {
  for (const [segment, sifted] of changes) {
    const { bytes, body } = segment;
    if (!sifted) bytes.fill(0, 4).writeUInt8(APP15, 1);
    else if (isLabelled(segment, APP1, XMP)) overwriteXmp(body.subarray(XMP.length), sifted.subarray(XMP.length));
    else overwriteExif(body, sifted);
  }
}
