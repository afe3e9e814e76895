import sharp, { type Metadata, type Sharp, type SharpOptions } from 'sharp';
import { unlessDamaged } from './damage.js';
import type { Origin } from './origin.js';
import type { Workspace } from './workspace.js';

/** One page or frame, not yet decoded. */
export interface Page {
  readonly path: string;
  /** The content of `path`, if it has been read already. */
  readonly bytes?: Buffer | undefined;
  readonly options: SharpOptions;
  /** As a viewer shows it, after the turn that EXIF asks for. */
  readonly width: number;
  readonly height: number;
  readonly facts: Metadata;
  /** The user's file that it comes from, even if `path` is an intermediate one. */
  readonly origin: Origin;
}

export const READING: SharpOptions = { autoOrient: true, limitInputPixels: false, failOn: 'error' };

export function pageOf(path: string, options: SharpOptions, facts: Metadata, origin: Origin): Page {
  return { path, options, facts, origin, ...facts.autoOrient };
}

/** The upright pixels in their own colour space and depth, with profile and metadata. Nothing is converted. */
export function openPage(page: Page): Sharp {
  const image = sharp(page.bytes ?? page.path, page.options)
    .keepMetadata()
    .toColourspace(page.facts.space);
  return page.facts.space === 'cmyk' ? image.pipelineColourspace('cmyk') : image;
}

/**
 * Saves a step's result as a page for the next, since sharp applies the steps of one pipeline in an order of its own.
 * The format is that of libvips itself: uncompressed, and with every depth and all metadata.
 */
export async function stage(image: Sharp, { origin }: Page, space: Workspace): Promise<Page> {
  const path = space.scratchFile('v');
  await unlessDamaged(image, image.toFile(path));
  return pageOf(path, READING, await sharp(path, READING).metadata(), origin);
}

export function isDeep({ facts }: Page): boolean {
  return facts.depth !== 'uchar';
}

export function isGrey({ facts }: Page): boolean {
  return facts.space === 'b-w' || facts.space === 'grey16';
}
