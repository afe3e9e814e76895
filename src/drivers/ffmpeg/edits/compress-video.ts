import { statSync } from 'node:fs';
import { channelsFor, LEAST_SOUND, rateFor, sampleRateFor } from '../drafting/bit-rates.js';
import type { Draft, Target } from '../drafting/draft.js';
import { copySound, edit } from '../drafting/edit.js';
import { even } from '../drafting/picture-filters.js';
import { encodeSound, fits } from '../drafting/sound-tracks.js';
import { type Media, mainPicture, type Picture, type Sound } from '../probing/media.js';
import { type Conversion, refuseChangesToCopy } from './convert.js';

// All rates are in bits a second.
const SOUND_A_CHANNEL = 64_000;
const LEAST_PICTURE = 8000;
/** With fewer bits for a pixel of a frame, a smaller picture looks better than a coarser one. */
const LEAST_BITS_A_PIXEL = 0.025;
const LEAST_SHORT_SIDE = 96;
const INDEX_BITS_A_PACKET = 100;

/** Encodes a video once: at a quality, or at the bit rate that `maxRate` allows. A copied picture leaves only the sound. */
export function compressVideo(
  media: Media,
  target: Target,
  { maxRate, codec, ...wishes }: Conversion & { maxRate?: number },
): Promise<void> {
  const picture = mainPicture(media);
  const overhead = INDEX_BITS_A_PACKET * (picture.rate + 20 * media.sounds.length);
  const least = LEAST_PICTURE + LEAST_SOUND * media.sounds.length + overhead;
  const total = maxRate === undefined ? Infinity : rateFor(media, maxRate, least) - overhead;
  const forSound = codec === 'copy' ? total - copiedRate(media) : total / 5;
  const share = Math.max(LEAST_SOUND, forSound / media.sounds.length);
  const soundRate = ({ channels, bitRate = Infinity }: Sound): number =>
    Math.min(share, bitRate, SOUND_A_CHANNEL * Math.max(channels, 1.5));
  const rate = Math.max(LEAST_PICTURE, total - media.sounds.reduce((sum, sound) => sum + soundRate(sound), 0));
  const sounds = (draft: Draft): void => {
    for (const sound of media.sounds) {
      if ((sound.bitRate ?? Infinity) <= 1.05 * soundRate(sound) && fits(sound, draft, media)) copySound(draft, sound);
      else thinSound(draft, sound, soundRate(sound));
    }
  };
  if (codec === 'copy') {
    refuseChangesToCopy(media, wishes);
    return edit(media, target, { sounds });
  }
  const isLimited = maxRate !== undefined;
  return edit(media, target, {
    encoding: { ...wishes, codec, rate: isLimited ? rate : undefined, isSmall: true },
    picture: (draft, source) => (isLimited ? draft.filter(source, ...reductions(picture, rate)) : source),
    sounds,
  });
}

/** The bits a second of all that is not sound. */
function copiedRate(media: Media): number {
  const sounds = media.sounds.reduce((sum, { bitRate = 0 }) => sum + bitRate, 0);
  return mainPicture(media).bitRate ?? (8 * statSync(media.path).size) / media.duration - sounds;
}

function reductions({ width, height, rate: fps }: Picture, rate: number): string[] {
  const scaleAt = (frames: number): number => Math.sqrt(rate / (LEAST_BITS_A_PIXEL * width * height * frames));
  const frames = scaleAt(fps) < 1 && fps > 31 ? fps / Math.ceil(fps / 31) : fps;
  const scale = Math.max(scaleAt(frames), LEAST_SHORT_SIDE / Math.min(width, height));
  const size = scale < 1 ? `scale=${even(width * scale)}:${even(height * scale)},setsar=1` : 'null';
  return frames < fps ? [`fps=${frames}`, size] : [size];
}

function thinSound(draft: Draft, sound: Sound, rate: number): void {
  const track = draft.map('a', `0:${sound.index}`);
  const channels = channelsFor(sound, rate);
  encodeSound(draft, track, { ...sound, channels }, rate);
  if (channels < sound.channels) draft.add(`-ac:${track}`, `${channels}`);
  if (draft.container !== 'webm') draft.add(`-ar:${track}`, `${sampleRateFor(sound, rate / channels)}`);
}
