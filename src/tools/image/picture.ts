import { rmSync } from 'node:fs';
import sharp, { type Metadata, type SharpOptions } from 'sharp';
import { reasonOf, SfluxError } from '../../system/error.js';
import { readOrigin } from './origin.js';
import { openPage, type Page, pageOf, READING, stage } from './page.js';
import type { Workspace } from './workspace.js';

export interface Timing {
  /** Milliseconds for each frame. */
  readonly delay: number[];
  /** How often it plays; 0 is for ever. */
  readonly loop: number;
}

/** An input file. */
export interface Picture {
  readonly first: Page;
  /** Present when its pages are the frames of an animation. */
  readonly timing?: Timing;
  /** Every page or frame by itself. */
  pages(): Promise<readonly Page[]>;
}

const READABLE: readonly string[] = ['jpeg', 'png', 'webp', 'gif', 'tiff', 'heif', 'svg'];

export async function readPicture(path: string, space: Workspace): Promise<Picture> {
  const facts = await readFacts(path);
  const origin = readOrigin(path, facts);
  if (origin.hiddenFrames) {
    throw new SfluxError('failed', `${path}: only the first frame of an animated PNG or AVIF could be read`, {
      hints: ['convert it to GIF or WebP first, for example with FFmpeg'],
    });
  }
  const options: SharpOptions = facts.format === 'jpeg' && !space.lenient ? { ...READING, failOn: 'warning' } : READING;
  const first = pageOf(path, options, facts, origin);
  const count = facts.pages ?? 1;
  const timing = count > 1 && facts.delay ? { delay: facts.delay, loop: facts.loop ?? 0 } : undefined;
  let pages: Promise<Page[]> | undefined;
  return { first, timing, pages: () => (pages ??= (timing ? splitFrames : readPages)(first, count, space)) };
}

export async function readFacts(path: string): Promise<Metadata> {
  const unknown = 'not a JPEG, PNG, WebP, GIF, TIFF, AVIF or SVG image';
  const facts = await sharp(path, READING)
    .metadata()
    .catch((error: unknown) => {
      const [reason = ''] = reasonOf(error).split('\n');
      throw new SfluxError('failed', `${path}: ${/unsupported image format/.test(reason) ? unknown : reason}`);
    });
  if (!READABLE.includes(facts.format) || facts.compression === 'hevc') {
    throw new SfluxError('failed', `${path}: ${unknown}`);
  }
  return facts;
}

/** All the frames at once, one above the other, for the steps that sharp can apply to each of them in that form. */
export function wholeAnimation(first: Page): Page {
  return { ...first, options: { ...first.options, pages: -1 } };
}

/** The pages of a TIFF can differ in size and colours, so each is read by itself. */
async function readPages(first: Page, count: number): Promise<Page[]> {
  if (count === 1) return [first];
  const pages: Page[] = [];
  for (let page = 0; page < count; page++) {
    const options = { ...first.options, page };
    pages.push(pageOf(first.path, options, await sharp(first.path, options).metadata(), first.origin));
  }
  return pages;
}

/** A frame builds on those before it, so asking for each in turn would take quadratic time. */
async function splitFrames(first: Page, count: number, space: Workspace): Promise<Page[]> {
  const { width, height } = first;
  const strip = await stage(openPage(wholeAnimation(first)), first, space);
  // A part of the strip would keep the strip's frame height, and be cut up again if an edit doubled its own.
  // So only its pixels are taken, and laid into a blank that has the metadata of a single frame.
  const blank = await stage(openPage(first).boolean(first.path, 'eor'), first, space);
  const raw = { width, height, channels: first.facts.channels };
  const frames: Page[] = [];
  for (let at = 0; at < count; at++) {
    const pixels = await openPage(strip)
      .extract({ left: 0, top: at * height, width, height })
      .raw()
      .toBuffer();
    frames.push(await stage(openPage(blank).boolean(pixels, 'or', { raw }), first, space));
  }
  rmSync(strip.path);
  return frames;
}
