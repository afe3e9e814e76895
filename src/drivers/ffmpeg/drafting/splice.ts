import { isTransparent } from '../probing/measure.js';
import { endOf, type Media, mainPicture, mainSound, type Picture, type Sound } from '../probing/media.js';
import { keyFrameBefore } from '../probing/track-extents.js';
import { timeWord } from '../words.js';
import { copyPicture, describeTrack, keepCompanions } from './companions.js';
import { type Draft, render, type Target } from './draft.js';
import { copySound } from './edit.js';
import { encodePicture, sharedPicture } from './picture-encoders.js';
import { even, framed, inColorsOf, playable } from './picture-filters.js';
import { bestOf, encodeSound, formatOf } from './sound-tracks.js';
import { keepChapters, keepTimedSubtitles, lengthOf, type Piece, type Timeline } from './timeline.js';

export interface Joining {
  /** The frame that clips are fitted into. A side that is left out follows the largest clip. */
  readonly width?: number;
  readonly height?: number;
  readonly mute?: boolean;
}

/** A piece that is being read: the number of its input, and the time there at which it starts. */
export interface Reading extends Piece {
  readonly input: number;
  readonly offset: number;
}

// In the others a seek may land after the key frame that it needs, so reading starts well before.
const INDEXED = ['mov', 'matroska', 'avi', 'flv', 'mxf'];
const RUN_UP = 20;
const VIDEO_CONTAINERS = ['mp4', 'mov', 'mkv', 'webm'];

/** Encodes a timeline as a video or a recording, whichever the result's extension means. */
export function splice(timeline: Timeline, target: Target, joining: Joining = {}): Promise<void> {
  return render(target, async (draft) => {
    const readings = timeline.pieces.map((piece) => readPiece(draft, piece));
    if (VIDEO_CONTAINERS.includes(draft.container)) {
      await joinVideos(draft, readings, timeline, joining);
      await keepTimedSubtitles(draft, timeline);
      await keepCompanions(draft, timeline.pieces[0].media);
    } else joinSounds(draft, readings, timeline);
    keepChapters(draft, timeline);
  });
}

/** Cuts a piece out without encoding it. MP4 can hide the frames since the last key frame; the others start there. */
export function copyPiece(wanted: Piece, target: Target): Promise<void> {
  const { media } = wanted;
  return render(target, async (draft) => {
    const isVideo = VIDEO_CONTAINERS.includes(draft.container);
    const snaps = isVideo && !draft.isMp4 && wanted.from > 0;
    const from = snaps ? Math.max(0, (await keyFrameBefore(draft.host, media, wanted.from)) - 0.001) : wanted.from;
    const piece = { ...wanted, from };
    const seek = piece.from > 0 ? ['-ss', timeWord(piece.from)] : [];
    draft.read(media.path, '-fflags', '+genpts', ...seek);
    for (const picture of media.pictures) copyPicture(draft, 0, picture);
    for (const sound of media.sounds) copySound(draft, sound);
    if (snaps) draft.add('-copypriorss:v:0', '0');
    if (snaps || !isVideo) draft.add('-copypriorss:a', '0');
    if (piece.to !== undefined) draft.add('-t', timeWord(lengthOf(piece)));
    const timeline: Timeline = { pieces: [piece], speed: 1 };
    if (isVideo) {
      await keepTimedSubtitles(draft, timeline);
      await keepCompanions(draft, media);
    }
    keepChapters(draft, timeline);
  });
}

/** FFmpeg's own exact seek would drop the frame that is on the screen at the start, if it was stored earlier. */
export function readPiece(draft: Draft, piece: Piece): Reading {
  const { media, from } = piece;
  const seek = INDEXED.includes(media.format) && media.pictures.length > 0 ? from : Math.max(0, from - RUN_UP);
  const options = seek > 0 ? ['-noaccurate_seek', '-ss', timeWord(seek)] : [];
  return { ...piece, input: draft.decode(media, ...options), offset: from - seek };
}

/** The picture of a piece at a steady rate, so that a frame which stays on the screen is there all the time. */
export function pictureOf(draft: Draft, reading: Reading, rate: string, speed = 1): string {
  const { media, input, offset, from, to } = reading;
  const picture = mainPicture(media);
  const missing = from + lengthOf(reading) - endOf(picture);
  return draft.filter(
    `[${input}:${picture.index}]`,
    missing > 0.1 && `tpad=stop_mode=clone:stop_duration=${timeWord(missing)}`,
    `settb=AVTB,setpts=(PTS-${timeWord(offset)}/TB)/${speed}`,
    `fps=${rate}:start_time=0`,
    to !== undefined && `trim=end=${timeWord(Math.max(lengthOf(reading) / speed, 1 / picture.rate))}`,
  );
}

function joinSounds(draft: Draft, readings: readonly Reading[], { speed, overlap }: Timeline): void {
  const files = [...new Set(readings.map(({ media }) => media))];
  const [model] = soundModels(files);
  const isUniform = files
    .map(mainSound)
    .every((one) => one.channels === model?.channels && one.sampleRate === model.sampleRate);
  const labels = readings.map((one) => soundOf(draft, one, mainSound(one.media), speed));
  const fitted = model && !isUniform ? labels.map((label) => draft.filter(label, formatOf(model))) : labels;
  const fade = (sofar: string, next: string): string => draft.filter(`${sofar}${next}`, soundFade(overlap ?? 0));
  draft.map('a', overlap ? fitted.reduce(fade) : draft.filter(fitted.join(''), `concat=n=${labels.length}:v=0:a=1`));
}

async function joinVideos(
  draft: Draft,
  readings: readonly Reading[],
  { speed, overlap }: Timeline,
  joining: Joining,
): Promise<void> {
  const files = [...new Set(readings.map(({ media }) => media))];
  const pictures = files.map(mainPicture);
  const first = sharedPicture(draft.host, mainPicture(files[0] as Media), pictures);
  const fastest = pictures.reduce((best, one) => (one.rate > best.rate ? one : best));
  const rate = speed < 1 ? `${fastest.rateWord}*${speed}` : fastest.rateWord;
  const needsFrame = files.length > 1 || joining.width || joining.height;
  const frame = needsFrame ? framed(...frameSize(pictures, joining)) : undefined;
  const tracks = joining.mute ? [] : soundModels(files);
  let hasTransparency = false;
  for (const media of files) hasTransparency ||= await isTransparent(draft.host, media, mainPicture(media));
  const pixels = await encodePicture(draft, first, hasTransparency);
  const segments = readings.map((reading) => {
    const own = mainPicture(reading.media);
    const colors = frame ? [inColorsOf(first, own, pixels), frame] : [playable(own, pixels)];
    const sounds = tracks.map((model, at) => {
      // A clip with fewer tracks is heard in every language.
      const sound = reading.media.sounds[at] ?? reading.media.sounds[0];
      const label = soundOf(draft, reading, sound, speed);
      return files.length > 1 ? draft.filter(label, formatOf(model)) : label;
    });
    // A picture that ends a little early must still last through its fade.
    const held = overlap && reading !== readings.at(-1) ? 'tpad=stop_mode=clone:stop_duration=0.2' : undefined;
    return [draft.filter(pictureOf(draft, reading, rate, speed), held, ...colors), ...sounds];
  });
  const [joined = '', ...heard] = overlap
    ? dissolved(draft, segments, readings, overlap)
    : concatenated(draft, segments);
  describeTrack(
    draft,
    draft.map('v', draft.filter(joined, `fps=${rate}`, !!overlap && `format=${pixels.format}`)),
    first,
  );
  for (const [at, model] of tracks.entries()) {
    const track = draft.map('a', heard[at] ?? '');
    encodeSound(draft, track, model);
    describeTrack(draft, track, model);
  }
}

/** Each segment is the label of a picture, and then those of its sounds. So is the result. */
function concatenated(draft: Draft, segments: readonly string[][]): string[] {
  const outputs = (segments[0] ?? []).map(() => draft.label());
  draft.chain(`${segments.flat().join('')}concat=n=${segments.length}:v=1:a=${outputs.length - 1}${outputs.join('')}`);
  return outputs;
}

function dissolved(
  draft: Draft,
  segments: readonly string[][],
  readings: readonly Reading[],
  overlap: number,
): string[] {
  let start = 0;
  return segments.reduce((sofar, next, at) => {
    start += lengthOf(readings[at - 1] as Reading) - overlap;
    const fades = [`xfade=duration=${overlap}:offset=${timeWord(start)}`, soundFade(overlap)];
    return sofar.map((label, track) => draft.filter(`${label}${next[track]}`, fades[Math.min(track, 1)]));
  });
}

function soundFade(seconds: number): string {
  return `acrossfade=d=${seconds}:c1=qsin:c2=qsin`;
}

/** The sound of a piece, with silence wherever it has none. */
function soundOf(draft: Draft, reading: Reading, sound: Sound | undefined, speed: number): string {
  const { input, offset, to } = reading;
  const length = timeWord(lengthOf(reading));
  if (!sound) return draft.filter('', 'anullsrc', `atrim=end=${timeWord(lengthOf(reading) / speed)}`);
  return draft.filter(
    `[${input}:${sound.index}]`,
    `asetpts=PTS-${timeWord(offset)}/TB,atrim=start=0,aresample=async=1:first_pts=0`,
    reading.media.pictures.length > 0 && `apad=whole_dur=${length}`,
    to !== undefined && `atrim=end=${length}`,
    speed !== 1 && `atempo=${speed}`,
  );
}

/** For each track of the result, the first clip's that has one, with the most channels and depth of any. */
function soundModels(files: readonly Media[]): Sound[] {
  const count = Math.max(...files.map(({ sounds }) => sounds.length));
  return Array.from({ length: count }).flatMap((_, at) => {
    const [first, ...others] = files.flatMap(({ sounds }) => sounds[at] ?? []);
    return first ? bestOf([first, ...others]) : [];
  });
}

function frameSize(pictures: readonly Picture[], { width, height }: Joining): [number, number] {
  const largest = pictures.reduce((best, one) => (one.width * one.height > best.width * best.height ? one : best));
  const scale = width ? width / largest.width : height ? height / largest.height : 1;
  const side = (given: number | undefined, own: number): number => even(given ? given - (given % 2) : own * scale);
  return [side(width, largest.width), side(height, largest.height)];
}
