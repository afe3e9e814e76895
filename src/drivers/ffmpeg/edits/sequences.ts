import { copyPicture, describeTrack, keepCompanions } from '../drafting/companions.js';
import { type Draft, render, type Target } from '../drafting/draft.js';
import { encodeSound } from '../drafting/sound-tracks.js';
import { splice } from '../drafting/splice.js';
import { inTurn, keepChapters, keepTimedSubtitles, type Piece, type Timeline } from '../drafting/timeline.js';
import { type Media, mainSound, type Sound } from '../probing/media.js';
import { timeWord } from '../words.js';

type Files = readonly [Media, ...Media[]];

interface Repeats {
  readonly times?: number;
  readonly duration?: number;
}

const MOST_REPEATS = 10_000;
const LONGEST_OVERHANG = 0.25;

/** Plays a file so many times, or until it has lasted so long. The picture is copied. */
export function loop(media: Media, target: Target, { times = 2, duration }: Repeats): Promise<void> {
  const [picture] = media.pictures;
  // Sound mostly outlasts the picture by a few milliseconds. They would add up, so the picture sets the pace.
  const isExact = !picture || media.duration - picture.length < LONGEST_OVERHANG;
  const period = picture && isExact ? picture.length : media.duration;
  const count = duration === undefined ? times : Math.ceil(duration / period);
  if (!(count >= 1 && count <= MOST_REPEATS)) {
    throw new Error(`that would play it ${count} times, and the limits are 1 and ${MOST_REPEATS}`);
  }
  const end = duration ?? count * period;
  const turn = (at: number): Piece => ({ media, from: 0, to: Math.min(period, end - at * period) });
  const later = Array.from({ length: count - 1 }, (_, at) => turn(at + 1));
  const timeline: Timeline = { pieces: [turn(0), ...later], speed: 1 };
  const again = ['-stream_loop', `${count - 1}`];
  return render(target, async (draft) => {
    draft.read(media.path, ...again, '-fflags', '+genpts');
    for (const one of media.pictures) copyPicture(draft, 0, one);
    for (const sound of picture ? media.sounds : [mainSound(media)]) {
      const source = isExact
        ? `${draft.read(await oneTurn(draft, media, sound, period), ...again)}:0`
        : `0:${sound.index}`;
      const track = draft.map('a', draft.filter(`[${source}]`, isExact ? 'asetpts=N/SR/TB' : 'aresample=async=1'));
      if (!picture) continue;
      encodeSound(draft, track, sound);
      describeTrack(draft, track, sound);
    }
    if (duration !== undefined) draft.add('-t', timeWord(duration));
    if (picture) await keepTimedSubtitles(draft, timeline);
    if (picture) await keepCompanions(draft, media);
    keepChapters(draft, timeline);
  });
}

/** Writes the sound of one turn as plain samples, which repeat without an encoder's gap between them. */
async function oneTurn(draft: Draft, media: Media, sound: Sound, period: number): Promise<string> {
  const path = draft.scratchFile('wav');
  const fitting =
    media.pictures.length > 0 ? `aresample=async=1:first_pts=0,apad,atrim=end=${timeWord(period)}` : 'anull';
  const samples = sound.depth && !sound.isFloat ? 'pcm_s32le' : 'pcm_f32le';
  await draft.prepare([
    '-i',
    media.path,
    '-map',
    `0:${sound.index}`,
    '-af',
    fitting,
    '-c:a',
    samples,
    '-rf64',
    'auto',
    path,
  ]);
  return path;
}

/** Joins recordings so that each fades out while the next fades in. */
export function crossfade(files: Files, target: Target, { seconds }: { seconds: number }): Promise<void> {
  for (const [at, { duration, pictures }] of files.entries()) {
    const fades = Number(at > 0) + Number(at < files.length - 1);
    if (duration <= fades * seconds) {
      throw new Error(
        `${pictures.length > 0 ? 'clip' : 'recording'} ${at + 1} lasts ${duration.toFixed(1)} s, which is too short for fades of ${seconds} s`,
      );
    }
  }
  // Sound that outlasts its picture by a few milliseconds would fall further behind with each clip.
  const whole = (media: Media): Piece => ({
    media,
    from: 0,
    to: media.pictures.length > 0 ? media.duration : undefined,
  });
  const [first, ...others] = files;
  return splice({ pieces: [whole(first), ...others.map(whole)], speed: 1, overlap: seconds }, target);
}

/**
 * Joins recordings with a chapter for each, called by its title, or by its name if titles are missing or repeated.
 * One that has chapters keeps those. `names` has a line for each, which ends in a slash.
 */
export function audiobook(
  files: Files,
  target: Target,
  { names, title }: { names?: string; title?: string },
): Promise<void> {
  const stems = names?.replace(/\/$/, '').split('/\n') ?? [];
  const tagsOf = ({ tags, sounds }: Media): Media['tags'] => ({ ...sounds[0]?.tags, ...tags });
  const titles = files.map((media) => tagsOf(media).title?.trim());
  const areTitled = titles.every(Boolean) && new Set(titles).size === titles.length;
  const withChapter = (media: Media, at: number): Media => {
    const whole = { start: 0, end: media.duration, title: (areTitled ? titles : stems)[at] ?? `Chapter ${at + 1}` };
    return media.chapters.length > 0 ? media : { ...media, chapters: [whole] };
  };
  const [first, ...others] = files;
  const tags = [`title=${title ?? tagsOf(first).album ?? ''}`, 'track=', 'disc='].flatMap((tag) => ['-metadata', tag]);
  const chaptered: Files = [withChapter(first, 0), ...others.map((media, at) => withChapter(media, at + 1))];
  return splice(inTurn(chaptered), { ...target, given: [...target.given, ...tags] });
}
