import { join } from 'node:path';
import { SfluxError } from '../../../system/error.js';
import { containerOf, type Draft, render, type Target } from '../drafting/draft.js';
import { copySound, edit } from '../drafting/edit.js';
import type { Encoding } from '../drafting/picture-encoders.js';
import { encodeSound, fits } from '../drafting/sound-tracks.js';
import { asFile, isText, textFormatOf } from '../drafting/subtitle-tracks.js';
import { type Media, mainPicture, mainSound, type Picture } from '../probing/media.js';

/** The codecs that are copied into each container, because it holds them and its players take them. */
const PICTURES: Readonly<Record<string, RegExp>> = {
  mp4: /^(h264|hevc|av1)$/,
  mov: /^(h264|hevc|prores)$/,
  webm: /^(vp8|vp9|av1)$/,
  mkv: /^(h264|hevc|vp8|vp9|av1)$/,
};
const RECORDINGS: Readonly<Record<string, RegExp>> = {
  m4a: /^(aac|alac)$/,
  aac: /^aac$/,
  mp3: /^mp3$/,
  ogg: /^vorbis$/,
  opus: /^opus$/,
};
/** MP4 and MOV hold these too, though browsers play only some. */
const FURTHER_SOUNDS = /^(mp3|e?ac3)$/;

export interface Conversion extends Pick<Encoding, 'crf' | 'sdr'> {
  readonly codec?: Encoding['codec'] | 'copy';
}

/** Copies each stream that the new container takes, unless a value asks for encoding. */
export function convertVideo(
  media: Media,
  target: Target,
  { encode, dropsSubtitles, ...wishes }: Conversion & { encode: boolean; dropsSubtitles: boolean },
): Promise<void> {
  const { codec, crf, sdr } = wishes;
  const container = containerOf(target);
  const isFree = !encode && !codec && crf === undefined;
  const isTaken = (one: Picture): boolean => takes(container, one) && !(sdr && one.isHdr);
  const sounds = (draft: Draft): void => {
    for (const sound of media.sounds) {
      const isHeld = (isFree || codec === 'copy') && draft.isMp4 && sound.isTidy && FURTHER_SOUNDS.test(sound.codec);
      if (isHeld || fits(sound, draft, media)) copySound(draft, sound);
      else encodeSound(draft, draft.map('a', `0:${sound.index}`), sound);
    }
  };
  if (codec === 'copy' || (isFree && media.pictures.every(isTaken))) {
    refuseChangesToCopy(media, wishes);
    return edit(media, { ...target, encoder: [] }, { sounds, dropsSubtitles });
  }
  const { depth, isHdr } = mainPicture(media);
  if (depth > 8 && !isHdr && !codec && container !== 'avi')
    target.host.note(`8 bits a colour play everywhere; the codec ${container === 'webm' ? 'vp9' : 'hevc'} keeps 10`);
  const encoding = { codec, crf, sdr, isShallow: true };
  return edit(media, target, { picture: (_, source) => source, encoding, sounds, dropsSubtitles });
}

export function refuseChangesToCopy({ pictures }: Media, { crf, sdr }: Conversion): void {
  if (crf !== undefined) throw new Error('a picture that is copied cannot get another quality; leave out crf');
  if (sdr && pictures.some(({ isHdr }) => isHdr)) throw new Error('a picture that is copied stays HDR');
}

function takes(container: string, picture: Picture): boolean {
  const { codec, depth, rotation, hasCommonPixels, isTidy } = picture;
  const isPlayed = codec === 'prores' || (hasCommonPixels && (codec !== 'h264' || depth === 8));
  // Many players of Matroska ignore a rotation.
  const isUpright = rotation === 0 || container === 'mp4' || container === 'mov';
  return Boolean(PICTURES[container]?.test(codec)) && isPlayed && isUpright && isTidy;
}

/** Saves a sound track as a recording. In place of a first track that nothing can decode, it takes the next. */
export function extractSound(
  media: Media,
  target: Target,
  { track, encode }: { track: number; encode: boolean },
): Promise<void> {
  const all = [...media.sounds, ...media.unknownSounds].sort((a, b) => a.index - b.index);
  if (track >= all.length) throw noTrack('sound', track);
  const sound = track === 0 ? mainSound(media) : media.sounds.find((one) => one === all[track]);
  if (!sound) throw new Error(`FFmpeg cannot decode its sound track ${track}`);
  const container = containerOf(target);
  const isCopied = !encode && sound.isTidy && RECORDINGS[container]?.test(sound.codec);
  return render(isCopied ? { ...target, encoder: [] } : target, (draft) => {
    draft.read(media.path);
    if (isCopied) copySound(draft, sound);
    else draft.map('a', `0:${sound.index}`);
  });
}

export async function extractSubtitles(media: Media, target: Target, { track }: { track: number }): Promise<void> {
  const subtitles = media.subtitles[track];
  if (!subtitles) throw noTrack('subtitle', track);
  const format = containerOf(target).replace('ssa', 'ass');
  const isConverted = isText(subtitles) && format !== textFormatOf(subtitles);
  const output = isConverted ? join(target.host.scratch(), `track.${textFormatOf(subtitles)}`) : target.output;
  await render({ ...target, output }, (draft) => {
    draft.read(media.path);
    draft.add(...(isText(subtitles) ? asFile(subtitles) : ['-map', `0:${subtitles.index}`]));
  });
  if (isConverted)
    await target.host.call('sflux-subtitles', ['convert', `--to=${format}`, output, '-o', target.output]);
}

function noTrack(kind: string, track: number): SfluxError {
  const hints = ['sflux run mediaInfo lists its tracks'];
  return new SfluxError('failed', `it has no ${kind} track ${track}; the first is 0`, { hints });
}
