import { readFileSync } from 'node:fs';
import sharp, { type Sharp } from 'sharp';
import { reasonOf } from '../../system/error.js';

const JPEG_QUIRKS =
  /extraneous bytes before marker|Invalid SOS parameters|unknown JFIF revision|Unknown Adobe color|bad ICC marker/i;
// JPEG's markers.
const PROGRESSIVE = [0xc2, 0xca];
const START_OF_SCAN = 0xda;
const FIRST_APPLICATION = 0xe0;

const GIF_IMAGE = 0x2c;
const GIF_EXTENSION = 0x21;

/** libjpeg gives a mere warning both for lost pixels and for the quirks of cameras and scanners, which cost none. */
export function isJpegQuirk(error: unknown): boolean {
  return JPEG_QUIRKS.test(reasonOf(error));
}

/** libjpeg tells only its first warning, so a quirk could hide damage: decode a copy whose headers have none. */
export async function checkJpegData(path: string): Promise<void> {
  const image = sharp(withCleanHeaders(readFileSync(path)), { limitInputPixels: false }).resize(1, 1, { fit: 'fill' });
  await unlessDamaged(image, image.toBuffer());
}

/** The `result` of a pipeline. libvips only logs the damage that it meets in the last rows of a JPEG. */
export async function unlessDamaged<T>(image: Sharp, result: Promise<T>): Promise<T> {
  const warnings: string[] = [];
  image.on('warning', (warning: string) => warnings.push(warning));
  const value = await result;
  const damage = warnings.find((warning) => warning.startsWith('VipsJpeg') && !isJpegQuirk(warning));
  if (damage) throw new Error(damage);
  return value;
}

/** libvips takes the frames of a GIF that was cut off for the whole animation. */
export function checkGifEnd(path: string): void {
  const file = readFileSync(path);
  const paletteSize = (flags = 0): number => (flags & 0x80 ? 6 << (flags & 7) : 0);
  let at = 13 + paletteSize(file[10]);
  while (file[at] === GIF_IMAGE || file[at] === GIF_EXTENSION) {
    at += file[at] === GIF_IMAGE ? 11 + paletteSize(file[at + 9]) : 2;
    while (file[at]) at += 1 + file.readUInt8(at);
    at++;
  }
  // Some writers leave out the byte that closes the file.
  if (at > file.length) throw new Error('the file is cut off');
}

function withCleanHeaders(file: Buffer): Buffer {
  const parts = [file.subarray(0, 2)];
  let progressive = false;
  for (let at = file.indexOf(0xff, 2); at >= 0 && at + 4 <= file.length; at = file.indexOf(0xff, at)) {
    const marker = file.readUInt8(at + 1);
    if (marker === 0 || marker === 0xff) {
      at++;
      continue;
    }
    const end = at + 2 + file.readUInt16BE(at + 2);
    progressive ||= PROGRESSIVE.includes(marker);
    if (marker === START_OF_SCAN) {
      // The last three bytes choose the coefficients, and a sequential scan has them all.
      const selection = progressive ? file.subarray(end - 3, end) : Buffer.of(0, 63, 0);
      return Buffer.concat([...parts, file.subarray(at, end - 3), selection, file.subarray(end)]);
    }
    if (marker < FIRST_APPLICATION) parts.push(file.subarray(at, end));
    at = end;
  }
  return file;
}
