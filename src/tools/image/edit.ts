import type { Sharp } from 'sharp';
import { type ColorNeed, withUsableColors } from './colors.js';
import { holds } from './output.js';
import { openPage, type Page } from './page.js';
import { type Picture, readPicture } from './picture.js';
import { preload } from './preload.js';
import { type Drawing, saveFile, saveSequence } from './save.js';
import type { Workspace } from './workspace.js';

/** A change to each page or frame of an image. */
export interface Edit {
  readonly colors: ColorNeed;
  /** sharp can apply it to all frames of an animation in one pass. */
  readonly onePass?: boolean;
  /** Its result has no colours. */
  readonly grey?: boolean;
  apply(image: Sharp, page: Page, context: EditContext): Sharp | Promise<Sharp>;
}

export interface EditContext {
  readonly picture: Picture;
  readonly space: Workspace;
}

export const UNCHANGED: Edit = { colors: 'any', onePass: true, apply: (image) => image };

export async function editImage(input: string, edit: Edit, space: Workspace): Promise<void> {
  const picture = await readPicture(input, space, preload(input));
  const { strip, timing } = picture;
  const draw = async (original: Page): Promise<Drawing> => {
    const page = await withUsableColors(original, edit.colors, space);
    return { page, grey: edit.grey, image: await edit.apply(openPage(page), page, { picture, space }) };
  };
  // Converting a profile takes an intermediate file, in which the frames would be one tall image.
  if (strip && edit.onePass && holds(space.output, 'strip') && !strip.facts.icc) {
    return saveFile(await draw(strip), space.output, timing);
  }
  const drawings = (await picture.pages()).map((page) => () => draw(page));
  return saveSequence(drawings, timing, space);
}
