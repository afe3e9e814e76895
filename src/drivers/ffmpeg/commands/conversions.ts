import { choice, decimal, flag, integer, optional, text, withDefault } from '../../../options/options.js';
import { copySound, filterSound } from '../drafting/edit.js';
import { CODECS } from '../drafting/picture-encoders.js';
import { pieceOf } from '../drafting/timeline.js';
import { compressSound } from '../edits/compress-sound.js';
import { compressVideo } from '../edits/compress-video.js';
import { convertVideo, extractSound, extractSubtitles } from '../edits/convert.js';
import { slideshow } from '../edits/slideshow.js';
import { contactSheet, frames, gif, thumbnail } from '../edits/stills.js';
import { type Commands, command, editing, frame, onMedia, part, side, time } from './command.js';

const encoding = { codec: withDefault(choice(...CODECS, 'copy'), undefined), crf: optional(integer(0, 63)), sdr: flag };
const track = withDefault(integer(0), 0);

/** The commands that give a file another form. */
export const CONVERSIONS: Commands = {
  convert: onMedia(
    'Copy each stream that the container takes, and encode the others; --encode never copies the picture',
    { ...encoding, encode: flag, 'no-subtitles': flag },
    (media, target, values) => convertVideo(media, target, { ...values, dropsSubtitles: values['no-subtitles'] }),
  ),
  encode: editing(
    'Encode the picture, through a filter if one is given; --sdr tone-maps HDR',
    { filter: optional(text('GRAPH')), sdr: flag, 'no-subtitles': flag },
    (_, { filter, sdr, 'no-subtitles': dropsSubtitles }) => ({
      picture: (draft, source) => (filter ? draft.filter(source, filter) : source),
      encoding: { sdr, isShallow: !filter },
      dropsSubtitles,
    }),
  ),
  copy: editing(
    'Copy the picture, and the sound unless it is filtered, made mono or left out',
    { 'sound-filter': optional(text('GRAPH')), mute: flag, mono: flag, 'no-subtitles': flag },
    (media, { 'sound-filter': filter, mute, mono, 'no-subtitles': dropsSubtitles }) => ({
      sounds(draft) {
        for (const sound of mute ? [] : media.sounds) {
          if (mono && sound.channels > 1) filterSound(draft, { ...sound, channels: 1 }, 'aformat=channel_layouts=mono');
          else if (filter) filterSound(draft, sound, filter);
          else copySound(draft, sound);
        }
      },
      dropsSubtitles,
    }),
  ),
  compress: onMedia(
    'Encode a video or a recording with fewer bits; --max-rate is for the whole file, in bits a second',
    { 'max-rate': optional(decimal(0)), bitrate: optional(integer(8)), ...encoding },
    (media, target, { 'max-rate': maxRate, bitrate, ...wishes }) =>
      media.pictures.length > 0
        ? compressVideo(media, target, { maxRate, ...wishes })
        : compressSound(media, target, { maxRate, bitrate }),
  ),
  sound: onMedia('Save a sound track, as it is if the container takes it', { track, encode: flag }, extractSound),
  subtitles: onMedia('Save a subtitle track', { track }, extractSubtitles),
  thumbnail: onMedia('Save one frame', { time, width: frame.width }, thumbnail),
  frames: onMedia('Save frames; OUTPUT holds %d', { fps: decimal(0) }, (media, target, { fps }) =>
    frames(media, target, fps),
  ),
  sheet: onMedia('Save a grid of frames', { columns: integer(1, 20), rows: integer(1, 20), width: side }, contactSheet),
  gif: onMedia('Make a GIF', { ...part, width: integer(2), fps: decimal(1, 50) }, (media, target, values) =>
    gif(pieceOf(media, values), target, values),
  ),
  slideshow: command({
    summary: 'Make a video of pictures',
    form: 'group',
    options: {
      ...frame,
      seconds: optional(decimal(0.001)),
      fps: optional(decimal(0.001)),
      audio: optional(text('FILE')),
    },
    run: slideshow,
  }),
};
