import type { Facts } from '../../../catalog/fact.js';
import { type Look, readLook } from '../../../fingerprints/look.js';
import type { Stretch } from '../../../fingerprints/stretch.js';
import {
  type Comparer,
  fingerprintIn,
  type Requests,
  type Subject,
  stretchRequests,
  type Verdict,
} from '../comparer.js';
import { hasRule } from '../effects.js';
import { type Aligned, align, type View } from './align.js';
import {
  differenceOf,
  distanceOf,
  hasLostTransparency,
  isFlat,
  type Strictness,
  showsSomething,
} from './differences.js';
import { isFilm, type Match, matchesOf, type Sight, sightsOf } from './sights.js';

/** A few pictures, pages or frames of the results, beside those of the inputs that they come from. */
export const looks: Comparer = {
  needs: ['width', 'pages', 'frames', 'videoTracks', 'duration'],
  seesBlanks: true,
  requests,
  compare,
};

type Seen = Look & View;

/** A sight of the result, and the looks of the input among which it must be. */
interface Pair {
  readonly match: Match;
  readonly result: Seen;
  readonly origins: readonly Seen[];
}

/** A frame is taken for the one at a time if it is this many seconds from it. */
const NEARNESS = 0.04;

function requests(subject: Subject): Requests {
  const { inputs, results } = subject;
  const matches = matchesOf(subject);
  return {
    inputs: lookRequests(inputs, matches?.map(({ origin }) => origin) ?? sightsOf(inputs).map(stretchOf)),
    results: lookRequests(results, (matches ?? sightsOf(results)).map(stretchOf)),
  };
}

/** A film is read at its own rate, so that no frame is passed over. */
function lookRequests(files: readonly Facts[], stretches: readonly (Stretch & { file: number })[]): Requests['inputs'] {
  return stretchRequests(files, stretches).map((values, at) => {
    const rate = files[at]?.frameRate;
    return values?.size && rate ? new Map([...values, ['rate', String(rate)]]) : values;
  });
}

function compare(subject: Subject): Verdict {
  const [inputs, results] = [seenIn(subject, subject.inputs), seenIn(subject, subject.results)];
  if (sightsOf(subject.results).length === 0 || sightsOf(subject.inputs).length === 0) return 'absent';
  const matches = matchesOf(subject);
  if (!matches) return unlessBlank(subject, inputs.flat(), results.flat());
  const pairs = matches.flatMap((match) => {
    const [[result], origins] = [within(results, stretchOf(match)), within(inputs, match.origin)];
    return result && origins.length > 0 ? [{ match, result, origins }] : [];
  });
  const verdicts = pairs.map((pair) => comparePair(subject, pair, pairs));
  const [wrong, second] = verdicts.filter((verdict) => typeof verdict === 'object');
  // One frame of a film may have been sought wrongly.
  if (wrong && (second || pairs.length === 1 || !subject.inputs.some(isFilm))) return wrong;
  if (verdicts.includes('right')) return wrong || pairs.length < matches.length / 2 ? 'unknown' : 'right';
  return hasRule(subject.effects, 'cropped', 'filled')
    ? 'unknown'
    : unlessBlank(subject, inputs.flat(), results.flat());
}

/** All that can be told without knowing what became of which part. */
function unlessBlank({ effects }: Subject, inputs: readonly Seen[], results: readonly Seen[]): Verdict {
  if (inputs.length === 0 || results.length === 0) return 'unknown';
  const showing = inputs.filter(({ grid }) => showsSomething(grid));
  // A page that was made much smaller may leave only the faintest trace.
  const colors = new Set(results.map(({ grid }) => Array.from({ length: 4 }, (_, at) => grid.cells[at]).join()));
  if (showing.length > inputs.length / 2 && colors.size === 1 && results.every(({ grid }) => isFlat(grid, 0)))
    return { wrong: 'the result is blank' };
  return hasRule(effects, 'some') ? 'right' : 'unknown';
}

function comparePair(subject: Subject, pair: Pair, all: readonly Pair[]): Verdict {
  const { match, result } = pair;
  const best = bestOf(pair, result);
  if (!best) return 'unknown';
  const strictness = strictnessOf(subject, pair);
  const difference = differenceOf(best, strictness);
  if (difference) return { wrong: `${match.name} ${difference}` };
  if (subject.results[match.place.file]?.transparent === false && hasLostTransparency(best))
    return { wrong: `${match.name} has lost its transparency` };
  // Frames and pages that differ only a little still look more like their own origins than like others.
  const isMisplaced = (other: Pair): boolean => {
    const aligned = other !== pair && bestOf(other, result);
    return aligned ? 2.5 * distanceOf(aligned) + 1 < distanceOf(best) : false;
  };
  const isOutOfPlace = strictness === 'close' && distanceOf(best) > 1 && all.some(isMisplaced);
  return isOutOfPlace ? { wrong: `${match.name} is from another place in the input` } : 'right';
}

function bestOf({ match, origins }: Pair, result: View): Aligned | undefined {
  const aligned = origins.flatMap((origin) => align(origin, result, match.effects) ?? []);
  return aligned.map((one) => ({ one, distance: distanceOf(one) })).sort((a, b) => a.distance - b.distance)[0]?.one;
}

function strictnessOf({ effects, inputs, results }: Subject, { match, result, origins }: Pair): Strictness {
  const [before = {}, after = {}] = [inputs[match.origin.file], results[match.place.file]];
  // A look takes the numbers in such files for sRGB, while an editor may convert them.
  const hasOwnTones = before.colorCodes || before.highDynamicRange || (before.hdrVideo && !after.hdrVideo);
  if (hasRule(effects, 'alike') || hasOwnTones || [result, ...origins].some(({ isGuess }) => isGuess)) return 'alike';
  if (hasRule(effects, 'grey')) return 'grey';
  return hasRule(effects, 'rough', 'cropped', 'filled', 'fitted', 'framed') ? 'rough' : 'close';
}

function seenIn({ fact }: Subject, files: readonly Facts[]): Seen[][] {
  return files.map((facts) => {
    const size = { width: Number(facts.width), height: Number(facts.height) };
    const all = (fingerprintIn(facts, fact) ?? []).flatMap((text) => readLook(text) ?? []);
    return all.map((look) => ({ ...look, size: look.size ?? size }));
  });
}

function within(files: readonly (readonly Seen[])[], { file, from, to }: Stretch & { file: number }): Seen[] {
  return files[file]?.filter(({ at }) => at > from - NEARNESS && at < to + NEARNESS) ?? [];
}

function stretchOf({ place: { file, at } }: Sight): Stretch & { file: number } {
  return { file, from: at, to: at };
}
