import { isTransparent } from '../probing/measure.js';
import { type Media, mainPicture, type Picture, type Sound } from '../probing/media.js';
import { copyPicture, describeTrack, keepCompanions } from './companions.js';
import { type Draft, render, type Target } from './draft.js';
import { type Encoding, encodePicture } from './picture-encoders.js';
import { playable } from './picture-filters.js';
import { encodeSound, fits } from './sound-tracks.js';
import { addSubtitles, fitSubtitles, holds, holdsText, isText, saveSubtitles } from './subtitle-tracks.js';

/** An edit of a video that leaves its time as it is. What a step does not mention is kept. */
export interface Edit {
  /** Gives the label of the new picture. Without this, the picture is copied. */
  picture?(draft: Draft, source: string): Promise<string> | string;
  /** Adds the sound tracks. Without this, they are copied if they fit. */
  sounds?(draft: Draft): void;
  /** Adds subtitle tracks before the video's own. */
  moreSubtitles?(draft: Draft): Promise<void>;
  readonly dropsSubtitles?: boolean;
  /** The new picture has a steady rate of its own. */
  readonly isRetimed?: boolean;
  /** What the new picture is like, where that is not the video's own. */
  readonly model?: Picture;
  readonly encoding?: Encoding;
}

export function edit(media: Media, target: Target, change: Edit): Promise<void> {
  return render(target, async (draft) => {
    if (change.picture) draft.decode(media);
    // AVI and MPEG files leave out the time stamps that a copy needs.
    else draft.read(media.path, '-fflags', '+genpts');
    await keepPictures(draft, media, change);
    if (change.sounds) change.sounds(draft);
    else for (const sound of media.sounds) keepSound(draft, media, sound);
    await change.moreSubtitles?.(draft);
    if (!change.dropsSubtitles) await keepSubtitles(draft, media);
    await keepCompanions(draft, media);
  });
}

function keepSound(draft: Draft, media: Media, sound: Sound): void {
  if (fits(sound, draft, media)) copySound(draft, sound);
  else encodeSound(draft, draft.map('a', `0:${sound.index}`), sound);
}

export function copySound(draft: Draft, { index }: Sound): void {
  draft.add(`-c:${draft.map('a', `0:${index}`)}`, 'copy');
}

export function filterSound(draft: Draft, sound: Sound, filter: string): void {
  const track = draft.map('a', `0:${sound.index}`);
  draft.add(`-filter:${track}`, filter);
  encodeSound(draft, track, sound);
}

async function keepPictures(draft: Draft, media: Media, change: Edit): Promise<void> {
  const main = change.model ?? mainPicture(media);
  if (change.picture) {
    // An encoder gives the last frame the usual time, however long it was shown. A second copy marks where it ends.
    const source = `[0:${main.index}]`;
    const held = main.isVariable && !change.isRetimed ? draft.filter(source, 'tpad=stop_mode=clone:stop=1') : source;
    const pixels = await encodePicture(draft, main, await isTransparent(draft.host, media, main), change.encoding);
    const label = draft.filter(await change.picture(draft, held), playable(main, pixels));
    describeTrack(draft, draft.map('v', label), main);
    draft.add('-fps_mode:v:0', 'vfr');
  } else for (const picture of media.pictures) copyPicture(draft, 0, picture);
}

async function keepSubtitles(draft: Draft, media: Media): Promise<void> {
  const rewritten = media.subtitles.filter((track) => holdsText(draft) && isText(track) && !holds(draft, track));
  const saved = await saveSubtitles(draft, media, rewritten);
  for (const track of media.subtitles) {
    const path = saved[rewritten.indexOf(track)];
    const fitted = path && (await fitSubtitles(draft, media, [{ path }], { mayBeEmpty: true }));
    if (fitted) describeTrack(draft, addSubtitles(draft, fitted), track);
    else if (holds(draft, track)) draft.add(`-c:${draft.map('s', `0:${track.index}`)}`, 'copy');
  }
}
