import { choice, decimal, flag, integer, type Option, optional, text, withDefault } from '../../../options/options.js';
import { edit } from '../drafting/edit.js';
import { branding, dubbing, fading, POSITIONS, stabilizing } from '../edits/effects.js';
import { besideOthers, croppingTo, paddingTo, withInset, withoutBars } from '../edits/framing.js';
import { burning, captioning, embedding } from '../edits/lettering.js';
import { mix } from '../edits/mix.js';
import { reduceNoise } from '../edits/noise.js';
import { hiding, toning } from '../edits/retouching.js';
import { shiftPitch, shiftSound } from '../edits/sound-filters.js';
import { chooseTracks } from '../edits/tracks.js';
import { probe } from '../probing/probe.js';
import { type Commands, editing, onGroup, onMedia, side, time } from './command.js';

const ratio: Option<number> = {
  shape: 'W:H',
  expects: 'a ratio from 1:20 to 20:1',
  parse(word) {
    const [width = 0, height = 1] = word.split(/[:x/]/).map(Number);
    return width / height >= 1 / 20 && width / height <= 20 ? width / height : undefined;
  },
};
const level = optional(decimal(-60, 20));
const percent = withDefault(integer(0, 1000), 100);
const subtitleFile = { subtitles: text('FILE'), retimed: optional(text('START:SPEED')) };
const placing = { position: choice(...POSITIONS), opacity: integer(1, 100) };

/** The commands that change the picture or the sound, and leave the time as it is. */
export const EFFECTS: Commands = {
  denoise: onMedia('Lower steady noise', { strength: decimal(0.01, 97) }, reduceNoise),
  pitch: onMedia('Make the sound higher or lower', { semitones: decimal(-12, 12) }, shiftPitch),
  sync: onMedia('Play the sound later, or earlier', { seconds: decimal() }, shiftSound),
  mix: onGroup('Play recordings at the same time; --level lays the others under the first', { level }, mix),
  dub: editing('Give a video new sound', { audio: text('FILE'), mix: flag, level }, async (media, values, { host }) =>
    dubbing(media, await probe(host, values.audio), values),
  ),
  tracks: onMedia(
    'Leave out the tracks with these numbers or languages, or with --keep the others',
    { sound: optional(text('LIST')), subtitles: optional(text('LIST')), keep: flag },
    chooseTracks,
  ),
  embed: editing('Add a subtitle track', { ...subtitleFile, language: optional(text('CODE')) }, embedding),
  burn: editing('Draw subtitles', subtitleFile, burning),
  text: editing(
    'Draw a text',
    {
      text: text('TEXT'),
      size: optional(integer(1)),
      color: withDefault(text('COLOR'), 'white'),
      ...placing,
      start: time,
      end: time,
    },
    captioning,
  ),
  logo: editing('Draw a picture', { mark: text('FILE'), ...placing }, branding),
  aspect: editing('Crop to a ratio', { ratio }, croppingTo),
  pad: editing('Add bars up to a ratio', { ratio, color: withDefault(text('COLOR'), 'black') }, paddingTo),
  autocrop: editing('Cut black bars off', {}, (media, _, { host }) => withoutBars(host, media)),
  beside: onGroup(
    'Show videos at once',
    { direction: choice('horizontal', 'vertical') },
    (files, target, { direction }) => edit(files[0], target, besideOthers(target.host, files, direction)),
  ),
  inset: onGroup(
    'Show the second video within the first; --size is in per cent',
    { size: integer(1, 100), position: placing.position },
    (files, target, values) => edit(files[0], target, withInset(target.host, files, values)),
  ),
  tone: editing(
    'Change the tones; each value is in per cent',
    { brightness: percent, contrast: percent, saturation: percent },
    (_, values) => toning(values),
  ),
  hide: editing(
    'Hide a rectangle',
    {
      width: side,
      height: side,
      left: integer(0),
      top: integer(0),
      style: choice('blur', 'pixelate', 'fill'),
      start: time,
      end: time,
    },
    hiding,
  ),
  stabilize: editing('Even out shaking', { smoothing: decimal(0) }, stabilizing),
  fade: editing('Fade from and to black and silence', { in: decimal(0), out: decimal(0) }, fading),
};
