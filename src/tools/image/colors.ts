import { writeFileSync } from 'node:fs';
import sharp, { type Sharp } from 'sharp';
import { holds } from './output.js';
import { isDeep, isGrey, openPage, type Page, stage } from './page.js';
import type { Workspace } from './workspace.js';

/**
 * The colour spaces in which a step gives the right result. `any`: it only moves pixels. `light`: RGB or grey, in any
 * profile. `rgb`: it adds colours, in the page's profile. `srgb`: it depends on what the numbers look like.
 */
export type ColorNeed = 'any' | 'light' | 'rgb' | 'srgb';

/** The page itself if both the step and the output can take its colours, and else a copy in sRGB. */
export async function withUsableColors(page: Page, need: ColorNeed, space: Workspace): Promise<Page> {
  return isUsable(page, need, space) ? page : toSrgb(page, isDeep(page), space);
}

/** Brings pages that will share one image to one colour space, depth and profile. */
export async function withCommonColors(pages: readonly Page[], space: Workspace): Promise<readonly Page[]> {
  const [first] = pages;
  if (pages.every((page) => first && isUsable(page, 'light', space) && hasSameColors(page, first))) return pages;
  const deep = pages.some(isDeep);
  const converted: Page[] = [];
  for (const page of pages) {
    const ready = !page.facts.icc && page.facts.space === (deep ? 'rgb16' : 'srgb');
    converted.push(ready ? page : await toSrgb(page, deep, space));
  }
  return converted;
}

/** Converts an 8-bit image to the profile of the RGB page that it will be drawn on. */
export function inProfileOf({ facts }: Page, image: Sharp, space: Workspace): Sharp {
  if (!facts.icc) return image;
  const profile = space.scratchFile('icc');
  writeFileSync(profile, facts.icc);
  return image.withIccProfile(profile, { attach: false });
}

function isUsable(page: Page, need: ColorNeed, { output }: Workspace): boolean {
  const { space, icc } = page.facts;
  if (space === 'cmyk') return need === 'any' && holds(output, 'cmyk') && !isDeep(page);
  if (isGrey(page)) return need !== 'rgb' && (!icc || holds(output, 'grey'));
  if (space !== 'srgb' && space !== 'rgb16') return false;
  return !icc || (need !== 'srgb' && holds(output, 'profile'));
}

function hasSameColors({ facts: a }: Page, { facts: b }: Page): boolean {
  return a.space === b.space && (a.icc && b.icc ? a.icc.equals(b.icc) : a.icc === b.icc);
}

function toSrgb(page: Page, deep: boolean, space: Workspace): Promise<Page> {
  const { icc, space: from } = page.facts;
  // Without a profile to start from, sharp would take 16-bit pixels for Display P3.
  const managed = icc !== undefined || from === 'cmyk';
  const image = managed ? sharp(page.path, page.options).keepMetadata().withIccProfile('srgb') : openPage(page);
  return stage(image.toColourspace(deep ? 'rgb16' : 'srgb'), page, space);
}
