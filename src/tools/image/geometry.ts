import type { Region } from 'sharp';
import { SfluxError } from '../../system/error.js';
import type { Edit } from './edit.js';
import { emptyColor, holds } from './output.js';
import { isDeep, openPage, type Page, stage } from './page.js';

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** Lets the JPEG decoder do only part of the shrinking, as vipsthumbnail does: the rest would alias fine patterns. */
export const RESAMPLING = { fastShrinkOnLoad: false };
// lineArt keeps a thin line at the edge from being taken for noise.
const TRIMMING = { threshold: 12, lineArt: true };

export function resize(box: Partial<Size> & { enlarge: boolean }): Edit {
  if (!box.width && !box.height) throw new SfluxError('usage', '--width or --height is required');
  return {
    colors: 'any',
    onePass: true,
    apply: (image, page) => image.resize({ ...fitted(page, box, box.enlarge), fit: 'fill', ...RESAMPLING }),
  };
}

/** The size of a page scaled to fit a box. Left to sharp, it could be a pixel off after shrinking on load. */
export function fitted(page: Size, { width = Infinity, height = Infinity }: Partial<Size>, enlarge: boolean): Size {
  const scale = Math.min(width / page.width, height / page.height, enlarge ? Infinity : 1);
  const scaled = (length: number): number => Math.max(1, Math.round(length * scale));
  return { width: scaled(page.width), height: scaled(page.height) };
}

export function thumbnail({ size }: { size: number }): Edit {
  return { colors: 'any', onePass: true, apply: (image) => image.resize(size, size, { fit: 'cover', ...RESAMPLING }) };
}

export function rotate({ angle }: { angle: number }): Edit {
  const turn = ((angle % 360) + 360) % 360;
  if (turn % 90 === 0) return { colors: 'any', apply: (image) => image.rotate(turn) };
  return {
    colors: 'light',
    async apply(image, page, { space }) {
      // The alpha channel that sharp adds to a 16-bit image while turning it is not quite opaque.
      const needsAlpha = isDeep(page) && holds(space.output, 'alpha');
      const ready = needsAlpha ? openPage(await stage(image.ensureAlpha(), page, space)) : image;
      return ready.rotate(turn, { background: emptyColor(space.output) });
    },
  };
}

export function flip({ direction }: { direction: 'horizontal' | 'vertical' }): Edit {
  const horizontal = direction === 'horizontal';
  return { colors: 'any', onePass: horizontal, apply: (image) => (horizontal ? image.flop() : image.flip()) };
}

export function crop({ left, top, width, height }: Region): Edit {
  return {
    colors: 'any',
    onePass: true,
    apply(image, page) {
      if (left >= page.width || top >= page.height) {
        throw new Error(`left ${left} and top ${top} lie outside the image, which is ${page.width}x${page.height}`);
      }
      const size = { width: Math.min(width, page.width - left), height: Math.min(height, page.height - top) };
      return image.extract({ left, top, ...size });
    },
  };
}

export function trim(): Edit {
  let shared: Region | undefined;
  return {
    colors: 'any',
    async apply(image, page, { picture, space }) {
      if (!picture.timing) return image.extract(await contentOf([await stage(openPage(page), page, space)]));
      // The frames of an animation must keep one size and place.
      shared ??= await contentOf(await picture.pages());
      return image.extract(shared);
    },
  };
}

/** The smallest rectangle that holds what each of the upright pages has within its margins. */
async function contentOf(pages: readonly Page[]): Promise<Region> {
  let [left, top, right, bottom] = [Infinity, Infinity, 0, 0];
  for (const page of pages) {
    const threshold = TRIMMING.threshold * (isDeep(page) ? 256 : 1);
    const trimmed = openPage(page).trim({ ...TRIMMING, threshold });
    const { info } = await trimmed.raw().toBuffer({ resolveWithObject: true });
    const [x, y] = [Math.abs(info.trimOffsetLeft ?? 0), Math.abs(info.trimOffsetTop ?? 0)];
    // A page with nothing to trim reports the offsets of an earlier step.
    left = Math.min(left, x, page.width - info.width);
    top = Math.min(top, y, page.height - info.height);
    right = Math.max(right, Math.min(page.width, x + info.width));
    bottom = Math.max(bottom, Math.min(page.height, y + info.height));
  }
  return { left, top, width: right - left, height: bottom - top };
}
