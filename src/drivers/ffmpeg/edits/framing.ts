import type { Host } from '../../driver.js';
import type { Target } from '../drafting/draft.js';
import type { Edit } from '../drafting/edit.js';
import { sharedPicture } from '../drafting/picture-encoders.js';
import { even, inColorsOf, stating } from '../drafting/picture-filters.js';
import { bestOf, encodeSound, formatOf } from '../drafting/sound-tracks.js';
import { pictureOf } from '../drafting/splice.js';
import { colorOf, contentBox } from '../probing/measure.js';
import { type Media, mainPicture, type Picture } from '../probing/media.js';
import { timeWord } from '../words.js';
import { overlayAt, type Position } from './effects.js';

/** Keeps the largest middle part of the picture that has this ratio of width to height. */
export function croppingTo(media: Media, { ratio }: { ratio: number }): Edit {
  const { width, height } = mainPicture(media);
  const fitting = (side: number, most: number): number => Math.min(even(side), most);
  const crop = `crop=${fitting(height * ratio, width)}:${fitting(width / ratio, height)}`;
  return { picture: (draft, source) => draft.filter(source, `scale=${width}:${height},setsar=1`, crop) };
}

/** Adds bars until the picture has this ratio. */
export async function paddingTo(
  media: Media,
  { ratio, color }: { ratio: number; color: string },
  { host }: Target,
): Promise<Edit> {
  const picture = mainPicture(media);
  const [width, height] = [even(picture.width), even(picture.height)];
  const size = `${Math.max(width, even(height * ratio))}:${Math.max(height, even(width / ratio))}`;
  const pad = `pad=${size}:-1:-1:0x${await colorOf(host, color)}`;
  return { picture: (draft, source) => draft.filter(source, `scale=${width}:${height},setsar=1`, pad) };
}

/** Cuts off the edges that are black all through. A picture without any is copied. */
export async function withoutBars(host: Host, media: Media): Promise<Edit> {
  const box = await contentBox(host, media);
  if (box) return { picture: (draft, source) => draft.filter(source, `crop=${box.join(':')}`) };
  host.note('it has no black bars');
  return {};
}

/** Shows clips at once, each as high as the first or, one above the other, as wide. */
export function besideOthers(
  host: Host,
  files: readonly [Media, ...Media[]],
  direction: 'horizontal' | 'vertical',
): Edit {
  const first = sharedPicture(host, mainPicture(files[0]), files.map(mainPicture));
  const side = direction === 'horizontal' ? 'height' : 'width';
  return atOnce(files, first, (own) => first[side] / own[side], `${direction.charAt(0)}stack=inputs=${files.length}`);
}

/** Shows the second clip within the first, at `size` per cent of it. */
export function withInset(
  host: Host,
  files: readonly [Media, ...Media[]],
  { size, position }: { size: number; position: Position },
): Edit {
  if (files.length !== 2) throw new Error('it takes two videos, the large one first');
  const first = sharedPicture(host, mainPicture(files[0]), files.map(mainPicture));
  const scaleOf = (own: Picture, at: number): number =>
    at === 0 ? 1 : (size / 100) * Math.min(first.width / own.width, first.height / own.height);
  return atOnce(files, first, scaleOf, overlayAt(first, position));
}

/** Plays clips at once, and has the filter `layout` make one picture of them. A clip that has ended stands still. */
function atOnce(
  files: readonly [Media, ...Media[]],
  first: Picture,
  scaleOf: (own: Picture, at: number) => number,
  layout: string,
): Edit {
  const fastest = files.map(mainPicture).reduce((best, one) => (one.rate > best.rate ? one : best));
  const end = Math.max(...files.map(({ duration }) => duration));
  const pixels = { isHdr: first.isHdr, format: first.depth > 8 ? 'yuv420p10le' : 'yuv420p' };
  const heard = files.flatMap(({ sounds: [sound] }, input) => (sound ? { sound, input } : []));
  return {
    model: first,
    encoding: { isOpaque: true },
    picture(draft) {
      const labels = files.map((media, at) => {
        const own = mainPicture(media);
        const scale = scaleOf(own, at);
        const reading = { media, from: 0, to: end, offset: 0, input: at === 0 ? 0 : draft.decode(media) };
        const size = `scale=${even(own.width * scale)}:${even(own.height * scale)},setsar=1`;
        return draft.filter(pictureOf(draft, reading, fastest.rateWord), size, inColorsOf(first, own, pixels));
      });
      return draft.filter(labels.join(''), layout, stating(first));
    },
    sounds(draft) {
      const [one, ...others] = heard.map(({ sound }) => sound);
      if (!one) return;
      const model = bestOf([one, ...others]);
      const labels = heard.map(({ sound, input }) =>
        draft.filter(`[${input}:${sound.index}]`, 'aresample=async=1:first_pts=0', formatOf(model), 'apad'),
      );
      const together = `amix=inputs=${heard.length}:normalize=0,alimiter=level=0,atrim=end=${timeWord(end)}`;
      encodeSound(draft, draft.map('a', draft.filter(labels.join(''), together)), model);
    },
    isRetimed: true,
  };
}
