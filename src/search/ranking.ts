import type { Context } from '../resolve/context.js';
import { findRoutes } from '../resolve/routes.js';
import { conversionEntry, type Entry, entriesOf } from './entries.js';
import { evidenceOf } from './evidence.js';
import type { Fitter } from './fit.js';
import { findHints } from './hints.js';
import type { Versions } from './languages.js';
import { isFormat, isTelling, Lexicon } from './lexicon.js';
import { readManner } from './manner.js';
import { type Question, readQuestion } from './question.js';
import { type Evidence, scoreOf } from './weights.js';
import { likeness, WordIndex, type Wording } from './word-index.js';
import { wordsIn } from './words.js';

export interface Candidate {
  readonly entry: Entry;
  readonly evidence: Evidence;
  readonly score: number;
}

export interface Ranking {
  readonly question: Question;
  /** The entries that share a word with it, the best first. */
  readonly candidates: readonly Candidate[];
  readonly hasUnknownWords: boolean;
}

/** With the types of files, it ranks only what takes one of those. With `guesses`, it reads unknown words as slips. */
export type Ranker = (words: string, files: readonly string[], guesses?: boolean) => Ranking;

export function createRanker(context: Context, fitter: Fitter, versions: Versions): Ranker {
  const { catalog, types } = context;
  const entries = entriesOf(context, versions);
  const index = new WordIndex(entries, new Lexicon(catalog, types, versions));

  return (words, files, guesses = false) => {
    const { job, options } = readManner(catalog.glossary, words);
    // "Watch a folder" has no other job in it.
    const text = index.read(job).flat().some(isTelling) ? job : words;
    const walked = options.includes('recursive') ? index.read(words).flat() : [];
    const folder = walked.find(({ types }) => types.includes('inode/directory'));
    const question = readQuestion(index.read(text, guesses), files.length > 0, folder);
    const hinted = findHints(catalog.glossary, words);
    const sharesWord = ({ terms, otherTerms }: Wording): boolean =>
      question.words.some((word) => likeness(word, terms) + (isFormat(word) ? 0 : likeness(word, otherTerms)) > 0);
    const near = entries.filter(
      (entry) =>
        sharesWord(index.wordingOf(entry)) &&
        !isBackwards(entry, question, fitter) &&
        (files.length === 0 || fitter(entry, files)),
    );
    const candidates = [...conversionFor(context, question, files), ...near].map((entry) => {
      const fit = (named: readonly string[]) => fitter(entry, named);
      const evidence = evidenceOf({
        question,
        hinted,
        files,
        entry,
        wording: index.wordingOf(entry),
        fit,
        rarity: index.rarity,
      });
      return { entry, evidence, score: scoreOf(evidence) };
    });
    return {
      question,
      hasUnknownWords: !wordsIn(text).every((word) => index.knows(word)),
      candidates: candidates.sort((a, b) => b.score - a.score),
    };
  };
}

/** What makes sound of a text is no answer to "sound to text". */
function isBackwards(entry: Entry, { source, target }: Question, fitter: Fitter): boolean {
  if (!entry.makes || !source?.types.includes(entry.makes) || target?.lead !== 'target') return false;
  return !fitter(entry, source.types) && fitter(entry, target.types) !== undefined;
}

function conversionFor(context: Context, { source, target }: Question, files: readonly string[]): Entry[] {
  const [to] = target?.types ?? [];
  const sources = files.length > 0 ? files : (source?.types ?? []);
  if (to === undefined) return [];
  if (sources.length === 0) return [conversionEntry(undefined, [], to)];
  // "Add a logo to a photo", of a PNG, does not ask for a JPEG.
  if (target && target.types.length > 1 && target.types.includes(sources[0] ?? '')) return [];
  for (const from of sources.filter((type) => type !== to).slice(0, 2)) {
    const routes = findRoutes(context, { values: new Map() }, from, [{ range: to, q: 1 }]);
    if (routes.found !== 'no-route') return [conversionEntry(routes, [from], to)];
  }
  return [];
}
