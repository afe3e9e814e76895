import type { Entry } from './entries.js';
import type { Concept, Lexicon } from './lexicon.js';
import { type Word, wordsOf } from './question.js';
import { clausesIn, corrected, isPlainSlip, stemOf, wordsIn } from './words.js';

const SYNONYM_LIKENESS = 0.85;

/** An entry's texts as concepts. */
export interface Wording {
  /** Its verbs, names and keywords, each on its own. */
  readonly phrases: readonly (readonly Word[])[];
  /** The keys and senses in those, and in its description and parameters. */
  readonly terms: ReadonlySet<string>;
  readonly otherTerms: ReadonlySet<string>;
}

/** Knows the words of all the entries, and reads a question by them. */
export class WordIndex {
  readonly #size: number;
  readonly #wordings = new WeakMap<Entry, Wording>();
  readonly #rarities = new WeakMap<Concept, number>();
  readonly #lexicon: Lexicon;
  readonly #words: Set<string>;
  readonly #stems: Set<string>;
  /** For each key and sense, how many entries have it in a phrase. */
  readonly #users = new Map<string, number>();
  /** Many entries share a text, such as the label of a parameter. */
  readonly #learnt = new Map<string, Word[]>();

  constructor(entries: readonly Entry[], lexicon: Lexicon) {
    this.#lexicon = lexicon;
    this.#words = new Set(lexicon.words);
    this.#size = entries.length;
    for (const entry of entries) {
      for (const term of this.wordingOf(entry).terms) this.#users.set(term, (this.#users.get(term) ?? 0) + 1);
    }
    this.#stems = new Set([...this.#words].map(stemOf));
  }

  wordingOf(entry: Entry): Wording {
    const known = this.#wordings.get(entry);
    if (known) return known;
    const phrases = entry.phrases.map((text) => this.#learn(text));
    const otherTerms = termsOf(entry.description.flatMap((text) => this.#learn(text)));
    const wording = { phrases, terms: termsOf(phrases.flat()), otherTerms };
    this.#wordings.set(entry, wording);
    return wording;
  }

  knows(word: string): boolean {
    return this.#words.has(word) || this.#stems.has(stemOf(word)) || /\d/.test(word);
  }

  /** The concepts of each clause, with plain slips mended. With `guesses`, any slip is, and the last word is completed. */
  read(question: string, guesses = false): Concept[][] {
    const mended = (word: string, at: number, words: readonly string[]): string => {
      if (this.knows(word)) return word;
      // A splitter splits.
      const [, verb = ''] = /^(.{4,})[eo]rs?$/.exec(word) ?? [];
      if (this.#stems.has(stemOf(verb))) return verb;
      const meant = corrected(word, this.#words);
      if (!guesses) return meant && isPlainSlip(word, meant) ? meant : word;
      const isLast = word.length > 2 && at === words.length - 1;
      return meant ?? [...this.#words].find((other) => isLast && other.startsWith(word)) ?? word;
    };
    return clausesIn(question).map((clause) => this.#lexicon.read(wordsIn(clause).map(mended)));
  }

  /** How well a concept tells the entries apart: near 1 if one has it, less the more do, and 0 if none does. */
  rarity = (concept: Concept): number => {
    const rarity = this.#rarities.get(concept) ?? this.#rarityOf(concept);
    this.#rarities.set(concept, rarity);
    return rarity;
  };

  #rarityOf({ key, senses }: Concept): number {
    const ofCount = (count: number): number => 1 - Math.log(count) / Math.log(this.#size + 1);
    const own = this.#users.get(key) ?? 0;
    const all = Math.max(own, ...senses.map((sense) => this.#users.get(sense) ?? 0));
    return all === 0 ? 0 : (ofCount(own || all) + ofCount(all)) / 2;
  }

  #learn(text: string): Word[] {
    const known = this.#learnt.get(text);
    if (known) return known;
    const words = wordsIn(text);
    for (const word of words) this.#words.add(word);
    const concepts = wordsOf(this.#lexicon.read(words), 0);
    this.#learnt.set(text, concepts);
    return concepts;
  }
}

/** 1 for the same word, less for a synonym, and else 0. */
export function kinship(one: Concept, other: Concept): number {
  if (one.key === other.key) return 1;
  return one.senses.some((sense) => other.senses.includes(sense)) ? SYNONYM_LIKENESS : 0;
}

export function termsOf(concepts: readonly Concept[]): Set<string> {
  const terms = new Set<string>();
  for (const { key, senses } of concepts) for (const term of [key, ...senses]) terms.add(term);
  return terms;
}

/** The kinship of the nearest of the concepts that these are the terms of. */
export function likeness({ key, senses }: Concept, terms: ReadonlySet<string>): number {
  if (terms.has(key)) return 1;
  for (const sense of senses) if (terms.has(sense)) return SYNONYM_LIKENESS;
  return 0;
}
