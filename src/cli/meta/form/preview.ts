import { readFileSync } from 'node:fs';
import { fsPath, hasRawBytes } from '../../../system/path-bytes.js';

/** A small copy of a photo, as rows of red, green and blue bytes. */
export interface Picture {
  readonly pixels: Buffer;
  readonly width: number;
  readonly height: number;
}

const SIZE = 160;
const SHADES = ' ░▒▓█';

/** Undefined for a photo that libvips cannot decode; the form does without. */
export async function loadPicture(path: string): Promise<Picture | undefined> {
  try {
    const { default: sharp } = await import('sharp');
    sharp.cache(false);
    // libvips reads brackets in a name as options.
    const source = hasRawBytes(path) || path.includes('[') ? readFileSync(fsPath(path)) : path;
    const small = sharp(source, { failOn: 'none' }).autoOrient().resize(SIZE, SIZE, { fit: 'inside' });
    const { data, info } = await small
      .flatten({ background: 'white' })
      .toColourspace('srgb')
      .raw()
      .toBuffer({ resolveWithObject: true });
    return { pixels: data, width: info.width, height: info.height };
  } catch {
    return undefined;
  }
}

/** The picture in at most so many cells, each of which shows two pixels, one above the other. */
export function pictureLines(picture: Picture, columns: number, rows: number, colorDepth: number): string[] {
  const step = Math.max(picture.width / columns, picture.height / (2 * rows));
  const cells = (length: number): number[] => Array.from({ length: Math.max(1, Math.floor(length)) }, (_, at) => at);
  return cells(picture.height / step / 2).map((row) => {
    const line = cells(picture.width / step).map((column) => {
      const upper = average(picture, column * step, 2 * row * step, step);
      const lower = average(picture, column * step, (2 * row + 1) * step, step);
      if (colorDepth > 1) return `\x1b[38;${colorCode(upper, colorDepth)};48;${colorCode(lower, colorDepth)}m▀`;
      return SHADES[Math.floor(([...upper, ...lower].reduce((sum, one) => sum + one) / 6 / 256) * SHADES.length)];
    });
    return line.join('') + (colorDepth > 1 ? '\x1b[0m' : '');
  });
}

function average({ pixels, width, height }: Picture, left: number, top: number, size: number): number[] {
  const sums = [0, 0, 0];
  let count = 0;
  for (let y = Math.floor(top); y < Math.min(top + size, height); y++) {
    for (let x = Math.floor(left); x < Math.min(left + size, width); x++, count++) {
      for (const [channel, sum] of sums.entries()) sums[channel] = sum + (pixels[3 * (y * width + x) + channel] ?? 0);
    }
  }
  return sums.map((sum) => Math.round(sum / Math.max(1, count)));
}

// Of 256 colours, 216 form a cube with the levels 0, 95, 135, 175, 215 and 255.
function colorCode(color: readonly number[], depth: number): string {
  if (depth >= 24) return `2;${color.join(';')}`;
  const level = (value: number): number => (value < 48 ? 0 : Math.max(1, Math.round((value - 55) / 40)));
  return `5;${16 + color.reduce((index, value) => 6 * index + level(value), 0)}`;
}
