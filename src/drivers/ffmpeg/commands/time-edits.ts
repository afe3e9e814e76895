import { decimal, flag, integer, optional, text, withDefault } from '../../../options/options.js';
import { copyPiece, splice } from '../drafting/splice.js';
import { inTurn, type Piece, pieceOf } from '../drafting/timeline.js';
import { readCueSheet } from '../edits/cue-sheet.js';
import { reversing } from '../edits/effects.js';
import { shortenPauses, soundingSections } from '../edits/pauses.js';
import { audiobook, crossfade, loop } from '../edits/sequences.js';
import { chapterSections, equalSections, segment, split } from '../edits/split.js';
import { type Commands, editing, frame, onGroup, onMedia, part, time } from './command.js';

/** The commands that change what is played when. */
export const TIME_EDITS: Commands = {
  trim: onMedia('Keep one part', { ...part, copy: flag }, (media, target, values) =>
    values.copy
      ? copyPiece(pieceOf(media, values), target)
      : splice({ pieces: [pieceOf(media, values)], speed: 1 }, target),
  ),
  cut: onMedia('Take one part out', part, (media, target, values) =>
    splice({ pieces: withoutPart(pieceOf(media, values)), speed: 1 }, target),
  ),
  speed: onMedia('Play faster or slower', { factor: decimal(0.5, 100) }, (media, target, { factor }) =>
    splice({ pieces: [{ media, from: 0 }], speed: factor }, target),
  ),
  tighten: onMedia('Shorten long pauses', { pause: decimal(0.05), threshold: decimal(-90, 0) }, shortenPauses),
  reverse: editing('Play backwards', {}, reversing),
  join: onGroup('Play the inputs one after another', { ...frame, mute: flag }, (files, target, values) =>
    splice(inTurn(files), target, values),
  ),
  crossfade: onGroup('Fade each recording or clip into the next', { seconds: decimal(0.01, 60) }, crossfade),
  book: onGroup(
    'Join recordings, with a chapter for each',
    { names: optional(text('LINES')), title: optional(text('TEXT')) },
    audiobook,
  ),
  loop: onMedia('Play it again and again', { times: optional(integer(1)), duration: time }, loop),
  split: onMedia(
    'Write parts of one length, those between silences, the tracks of a cue sheet, or else the chapters; OUTPUT is their stem',
    {
      duration: time,
      silence: optional(decimal(0.05)),
      threshold: withDefault(decimal(-90, 0), -50),
      cue: optional(text('FILE')),
      extension: text('EXT'),
      copy: flag,
    },
    async (media, target, { duration, silence: pause, threshold, cue, ...values }) => {
      const sounding =
        pause === undefined ? undefined : await soundingSections(target.host, media, { pause, threshold });
      const sections = cue
        ? readCueSheet(cue)
        : (sounding ?? (duration ? equalSections(media, duration) : chapterSections(media)));
      return split(media, sections, target, values);
    },
  ),
  segment: onMedia('Write parts of a recording in one pass; OUTPUT holds %d', { duration: time }, segment),
};

function withoutPart({ media, from, to }: Piece): [Piece, ...Piece[]] {
  const [first, ...rest] = [...(from > 0 ? [{ media, from: 0, to: from }] : []), ...(to ? [{ media, from: to }] : [])];
  if (!first) throw new Error('nothing would be left');
  return [first, ...rest];
}
