import sharp, { type Color } from 'sharp';
import { SfluxError } from '../../system/error.js';
import { inProfileOf } from './colors.js';
import type { Edit } from './edit.js';
import { fitted } from './geometry.js';
import { overlay } from './overlay.js';
import { type Page, READING } from './page.js';
import { readFacts } from './picture.js';
import type { Workspace } from './workspace.js';

export const POSITIONS = [
  'southeast',
  'south',
  'southwest',
  'west',
  'northwest',
  'north',
  'northeast',
  'east',
  'center',
] as const;

export function border({ size, color }: { size: number; color: string }): Edit {
  return {
    colors: 'rgb',
    onePass: true,
    async apply(image, page, { space }) {
      const background = await colorOn(page, color, space);
      return image.extend({ top: size, bottom: size, left: size, right: size, background });
    },
  };
}

export function watermark({ mark, position, opacity }: { mark: string; position: string; opacity: number }): Edit {
  return {
    colors: 'rgb',
    async apply(image, page, { space }) {
      // A mark that is larger than the page shrinks to fit it.
      const size = fitted((await readFacts(mark)).autoOrient, page, false);
      const scaled = sharp(mark, READING).resize({ ...size, fit: 'fill' });
      const pixels = await inProfileOf(page, scaled, space).ensureAlpha().raw().toBuffer();
      for (let at = 3; at < pixels.length; at += 4) pixels[at] = Math.round((pixels.readUInt8(at) * opacity) / 100);
      return overlay(image, page, [{ input: pixels, raw: { ...size, channels: 4 }, gravity: position }]);
    },
  };
}

export function caption({ text, size }: { text: string; size: number }): Edit {
  if (!text.trim()) throw new SfluxError('usage', 'the caption is empty');
  // Pango reads its text as markup.
  const markup = text.replace(/[&<>]/g, (character) => `&#${character.charCodeAt(0)};`);
  const margin = Math.round(size / 2);
  return {
    colors: 'light',
    async apply(image, page) {
      const width = Math.max(1, page.width - 2 * margin);
      const { data, info } = await sharp({
        text: { text: markup, font: `sans ${size}`, dpi: 72, width, align: 'centre', wrap: 'word-char', rgba: true },
      })
        .resize({ width: page.width, withoutEnlargement: true })
        .png()
        .toBuffer({ resolveWithObject: true });
      const place = { left: Math.floor((page.width - info.width) / 2), top: page.height + margin };
      const extended = image.extend({ bottom: info.height + 2 * margin, background: 'white' });
      return overlay(extended, page, [{ input: data, ...place }]);
    },
  };
}

/** The numbers that show an sRGB colour in the page's profile. */
async function colorOn(page: Page, color: string, space: Workspace): Promise<Color> {
  try {
    const dot = sharp({ create: { width: 1, height: 1, channels: 4, background: color } });
    const [r, g, b, alpha = 255] = await inProfileOf(page, dot, space).raw().toBuffer();
    return { r, g, b, alpha: alpha / 255 };
  } catch {
    throw new SfluxError('usage', `unknown colour ${color}`, { hints: ['use a name such as black, or #rrggbb'] });
  }
}
