import { type Concept, isFormat } from './lexicon.js';
import type { Word } from './question.js';
import { kinship, likeness, termsOf, type Wording } from './word-index.js';

/** One of an entry's phrases, as far as a question has it. */
export interface PhraseMatch {
  /** The question's words that are in it, in the order of the phrase. */
  readonly words: readonly Word[];
  /** Those that are only synonyms of its own. */
  readonly synonyms: readonly Word[];
  /** The weight of what the question has of it, and of what it lacks. */
  readonly held: number;
  readonly missing: number;
  /** It names a format that the question does not. */
  readonly assumesFormat: boolean;
  /** How many of the words follow the same small word in both, less the formats that follow "to" in only one. */
  readonly alignment: number;
}

export type Rarity = (concept: Concept) => number;

/** What is left of the weight of a format, of an aside, and of a word in the reason for the job. */
const SHARES = { format: 0.5, aside: 0.5, reason: 0.6 };

export function weightOf(word: Word, rarity: Rarity): number {
  return (
    rarity(word) *
    (namesFormat(word) ? SHARES.format : 1) *
    (word.standing === 'aside' ? SHARES.aside : 1) *
    (word.role === 'reason' ? SHARES.reason : 1)
  );
}

/** "Zip" does not in "zip my notes". */
export function namesFormat(word: Word): boolean {
  return isFormat(word) && word.role !== 'verb';
}

/**
 * The phrases that a question has a part of, the nearest first. It need not have what `isImplied`: "rotate" is all of
 * "rotate photo" to an entry that takes photos.
 */
export function matchPhrases(
  words: readonly Word[],
  { phrases }: Wording,
  rarity: Rarity,
  isImplied: (concept: Concept) => boolean,
): PhraseMatch[] {
  const asked = termsOf(words);
  return phrases
    .filter((phrase) => phrase.some((concept) => likeness(concept, asked) > 0))
    .map((phrase) => {
      const match = {
        words: [] as Word[],
        synonyms: [] as Word[],
        held: 0,
        missing: 0,
        assumesFormat: false,
        alignment: 0,
      };
      for (const concept of phrase) {
        // To an entry for Word files, a "document" is a Word file, and no PDF.
        const isMeant = (one: Word): boolean =>
          !isFormat(concept) || !isFormat(one) || isImplied(one) || !isImplied(concept);
        const free = words.filter((one) => !match.words.includes(one) && kinship(concept, one) > 0 && isMeant(one));
        const word = free.find((one) => kinship(concept, one) === 1) ?? free[0];
        if (word) {
          match.words.push(word);
          match.alignment += alignmentOf(word, concept);
          if (word.key !== concept.key) match.synonyms.push(word);
          match.held += kinship(concept, word) * weightOf(word, rarity);
        } else if (isImplied(concept)) match.assumesFormat ||= isFormat(concept);
        else match.missing += rarity(concept) * (isFormat(concept) ? SHARES.format : 1);
      }
      return match;
    })
    .filter((match) => match.words.length > 0)
    .sort((a, b) => b.held - b.missing - (a.held - a.missing));
}

function alignmentOf(word: Word, other: Word): number {
  if (word.lead === other.lead) return word.lead ? 1 : 0;
  return isFormat(word) && (word.lead === 'target' || other.lead === 'target') ? -1 : 0;
}
