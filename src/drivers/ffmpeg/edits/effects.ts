import { resolve } from 'node:path';
import { describeTrack } from '../drafting/companions.js';
import type { Draft } from '../drafting/draft.js';
import { type Edit, filterSound } from '../drafting/edit.js';
import { matrixOf } from '../drafting/picture-filters.js';
import { encodeSound } from '../drafting/sound-tracks.js';
import { endOf, type Media, mainPicture, mainSound, type Picture } from '../probing/media.js';
import { filterValue, timeWord } from '../words.js';

export const POSITIONS = [
  'southeast',
  'center',
  'north',
  'northeast',
  'east',
  'south',
  'southwest',
  'west',
  'northwest',
] as const;

export type Position = (typeof POSITIONS)[number];

const MOST_REVERSED_BYTES = 2e9;

/**
 * A new sound track that is cut or padded to the picture's length, and with `mix` is added to each old one.
 * With a `level` in decibels, the old sound stays as loud as it is.
 */
export function dubbing(media: Media, recording: Media, { mix, level }: { mix: boolean; level?: number }): Edit {
  const sound = mainSound(recording);
  const cut = `atrim=end=${timeWord(endOf(mainPicture(media)))}`;
  const added = (draft: Draft): string =>
    draft.filter(
      `[${draft.read(recording.path)}:${sound.index}]`,
      'asetpts=PTS-STARTPTS',
      level !== undefined && `volume=${level}dB`,
      'apad',
    );
  const mixer = level === undefined ? 'amix' : 'amix=normalize=0,alimiter=level=0';
  return {
    sounds(draft) {
      const kept = mix ? media.sounds : [];
      if (kept.length === 0) encodeSound(draft, draft.map('a', draft.filter(added(draft), cut)), sound);
      for (const old of kept) {
        // Both are endless here, since the mixer may lose the rest of one when the other ends.
        const both = `${draft.filter(`[0:${old.index}]`, 'apad')}${added(draft)}`;
        const track = draft.map('a', draft.filter(both, mixer, cut));
        encodeSound(draft, track, old);
        describeTrack(draft, track, old);
      }
    },
  };
}

interface Logo {
  readonly mark: string;
  readonly position: Position;
  readonly opacity: number;
}

/** A picture over the video. It keeps its size, unless that is more than a third of the video's. */
export function branding(media: Media, { mark, position, opacity }: Logo): Edit {
  const picture = mainPicture(media);
  const white = whiteOf(picture);
  return {
    picture(draft, source) {
      const logo = draft.filter(
        `[${draft.read(resolve(mark))}:v:0]`,
        `format=rgba,colorchannelmixer=rr=${white}:gg=${white}:bb=${white}:aa=${opacity / 100}`,
        `scale='iw*min(1,min(${picture.width}/3/iw,${picture.height}/3/ih))':-1`,
        `scale=out_color_matrix=${matrixOf(picture)},format=yuva420p`,
      );
      return draft.filter(`${source}${logo}`, overlayAt(picture, position));
    },
  };
}

/** The filter that lays its second input on the picture, a little away from the edges. */
export function overlayAt(picture: Picture, position: Position): string {
  const margin = Math.round(Math.min(picture.width, picture.height) / 40);
  const along = (low: string, high: string, room: string): string =>
    position.includes(low) ? `${margin}` : position.includes(high) ? `${room}-${margin}` : `(${room})/2`;
  const place = `${along('west', 'east', 'W-w')}:${along('north', 'south', 'H-h')}`;
  return `overlay=${place}:format=${picture.depth > 8 ? 'yuv420p10' : 'yuv420'}`;
}

/** The level of white paper, from 0 to 1. Full white would be the brightest that an HDR screen can show. */
export function whiteOf({ isHdr, transfer }: Picture): number {
  return isHdr ? (transfer === 'smpte2084' ? 0.58 : 0.75) : 1;
}

/** Measures the camera's motion in a first pass, and evens it out in the second. */
export function stabilizing(media: Media, { smoothing }: { smoothing: number }): Edit {
  const { index, rate, isHdr } = mainPicture(media);
  return {
    // The filter knows only opaque pixels of 8 bits.
    encoding: { isShallow: true, isOpaque: true },
    async picture(draft, source) {
      // The check cannot see this loss, since the result is stored in 10 bits again.
      if (isHdr)
        draft.host.warn('the stabilizer works in 8 bits a colour, so smooth areas of this HDR video may show bands');
      const motion = filterValue(draft.scratchFile('trf'));
      const detect = ['-map', `0:${index}`, '-vf', `format=yuv420p,vidstabdetect=result=${motion}`, '-f', 'null', '-'];
      await draft.prepare(['-i', media.path, ...detect]);
      const transform = `vidstabtransform=input=${motion}:smoothing=${Math.round((smoothing * rate) / 2)}`;
      return draft.filter(source, 'format=yuv420p', transform, isHdr && 'format=yuv420p10le');
    },
  };
}

export function fading(media: Media, seconds: { in: number; out: number }): Edit {
  const fades = (name: string, end: number): string =>
    [
      seconds.in > 0 ? `${name}=t=in:d=${timeWord(seconds.in)}` : '',
      seconds.out > 0 ? `${name}=t=out:st=${timeWord(Math.max(0, end - seconds.out))}:d=${timeWord(seconds.out)}` : '',
    ]
      .filter(Boolean)
      .join(',');
  if (seconds.in + seconds.out === 0) throw new Error('both fades have a length of 0');
  const picture = mainPicture(media);
  return {
    picture: (draft, source) => draft.filter(source, `fps=${picture.rateWord}`, fades('fade', endOf(picture))),
    sounds(draft) {
      for (const sound of media.sounds) filterSound(draft, sound, fades('afade', endOf(sound)));
    },
  };
}

export function reversing(media: Media): Edit {
  const { width, height, depth, rate, rateWord, length } = mainPicture(media);
  const bytesASecond = width * height * (depth > 8 ? 3 : 1.5) * rate;
  if (bytesASecond * length > MOST_REVERSED_BYTES) {
    const most = Math.floor(MOST_REVERSED_BYTES / bytesASecond);
    throw new Error(`every frame is held in memory, so the limit at this size is ${most} s; trim or resize it first`);
  }
  return {
    picture: (draft, source) => draft.filter(source, `fps=${rateWord}`, 'reverse'),
    sounds(draft) {
      for (const sound of media.sounds) filterSound(draft, sound, `apad,atrim=end=${timeWord(length)},areverse`);
      draft.add('-map_chapters', '-1');
    },
    dropsSubtitles: true,
  };
}
