import type { Context } from '../resolve/context.js';
import type { Entry } from './entries.js';
import { createFitter, type Fitter } from './fit.js';
import { type Versions, versionsFor } from './languages.js';
import type { Question } from './question.js';
import { createRanker, type Ranker, type Ranking } from './ranking.js';

/** A way to do what was asked. `from` is the type that it would read and `to` the one to write, where those are known. */
export type Match = Entry['subject'] & {
  readonly from?: string | undefined;
  /** The type that the operation gets, if the run converts its input first. */
  readonly through?: string | undefined;
  readonly to?: string | undefined;
  /** It does what the words ask, and is not merely near to that. */
  readonly sure?: boolean;
};

/** Gives the matches for a person's words, the best first. With the types of files, only what takes one of those. */
export type Search = (words: string, fileTypes?: readonly string[]) => Match[];

/** Here it is about as often wrongly sure as wrongly unsure. */
const SURE_ABOVE = 0.1;
/** A match is noise if its score is this far below the best, or below a sure answer and far from sure itself. */
const NOISE = { belowBest: 9, besideSure: -1.5 };

export function createSearch(context: Context): Search {
  const fitter = createFitter(context.types);
  const versionsOf = versionsFor(context.catalog);
  const rankers = new Map<Versions, Ranker>();

  return (words, files = []) => {
    const versions = versionsOf(words);
    const rank = rankers.get(versions) ?? createRanker(context, fitter, versions);
    rankers.set(versions, rank);
    const literal = rank(words, files);
    const isSure = bestOf(literal) > SURE_ABOVE;
    // A guess at a misspelt or unfinished word can find something near, but is never sure.
    const guessed = isSure || !literal.hasUnknownWords ? literal : rank(words, files, true);
    const ranking = bestOf(guessed) > bestOf(literal) ? guessed : literal;
    return ranking.candidates
      .filter(({ score }) => score > bestOf(ranking) - NOISE.belowBest && (!isSure || score > NOISE.besideSure))
      .map(({ entry, score }) => ({
        ...matchOf(entry, ranking.question, files, fitter),
        sure: isSure && score > SURE_ABOVE,
      }));
  };
}

function bestOf({ candidates }: Ranking): number {
  return candidates[0]?.score ?? -Infinity;
}

function matchOf(entry: Entry, { formats, source, target }: Question, files: readonly string[], fitter: Fitter): Match {
  const taken = (types: readonly string[] = []) => [fitter(entry, types)].find((fit) => fit?.how !== 'bytes');
  const fit = fitter(entry, files) ?? taken(source?.types) ?? taken(formats.flatMap(({ types }) => types));
  const from = fit?.from ?? files[0];
  // A conversion reads most of what it writes, as in "an epub for my kindle".
  const others = formats.filter(({ types }) => (entry.converts ? !types.includes(from ?? '') : !taken(types)));
  const wanted = target && taken(target.types) ? [target] : [target, ...others];
  const to = wanted.flatMap((one) => one?.types ?? []).find((type) => entry.produces.includes(type));
  return { ...entry.subject, from, through: fit?.through, to: to === from ? undefined : to };
}
