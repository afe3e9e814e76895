import type { Catalog } from '../catalog/catalog.js';
import type { Grammar } from '../catalog/glossary.js';
import type { Text } from '../catalog/text.js';
import type { TypeRegistry } from '../mime/registry.js';
import type { Versions } from './languages.js';
import { stemOf, wordsIn } from './words.js';

/** A word, or a phrase of the glossary, with what is known of it. */
export interface Concept {
  /** Its stems, with spaces between. */
  readonly key: string;
  /** A name for each term of the glossary that has it. Synonyms share one. */
  readonly senses: readonly string[];
  /** The types that it names, the most usual first. */
  readonly types: readonly string[];
  readonly grammar?: Grammar | undefined;
  readonly isPlural?: boolean;
  /** Whether an answer can do without it, where the glossary says so. */
  readonly standing?: Standing | undefined;
}

type Standing = Extract<Grammar, 'aside' | 'setting' | 'essential'>;

const LONGEST_PHRASE = 4;
/** In a phrase such as "turn … into", it stands for up to this many words. */
const GAP = { mark: '…', most: 7 };
const SMALL: readonly (Grammar | undefined)[] = [
  'filler',
  'article',
  'request',
  'place',
  'clause',
  'target',
  'source',
  'purpose',
  'means',
];

/** The phrases of a text, by default in all of its languages. */
export function phrasesOf(text: Text = {}, versions: (text: Text) => string[] = Object.values): string[] {
  return versions(text).join().split(',').filter(Boolean);
}

/** Reads words as concepts, by the glossary and the extensions of the catalog. */
export class Lexicon {
  /** Each word that it knows, as it is written. */
  readonly words = new Set<string>();
  /** By their stems. */
  readonly #concepts = new Map<string, Concept>();
  /** Small words and extensions, which count only as they are written: `tars` may be tar, but `taring` is not. */
  readonly #exact = new Map<string, Concept>();
  /** As they are written, since a painting is essential and to paint is not. */
  readonly #standings = new Map<string, Standing>();
  /** Words that name no format, though another form of them does. */
  readonly #plain = new Set<string>();
  /** The last words of the phrases with a gap, by the stems before it. */
  readonly #particles = new Map<string, string[]>();

  constructor({ glossary, types: declared }: Catalog, types: TypeRegistry, versions: Versions) {
    const plain = this.#plain;
    const terms = (glossary?.terms ?? []).filter(({ typical }) => typical.length === 0);
    for (const [at, { keywords, means, grammar }] of terms.entries()) {
      const named = means.flatMap((one) => (one.includes('/') ? one : (types.declaredFor(one)[0] ?? [])));
      // Formats are synonyms if they can mean the same type.
      const senses = named.length > 0 ? named : [`#${at}`];
      for (const phrase of phrasesOf(keywords, versions)) {
        if (grammar === 'plain') plain.add(phrase.trim());
        else if (grammar === 'aside' || grammar === 'setting' || grammar === 'essential')
          this.#rank(wordsIn(phrase), grammar);
        else this.#add(wordsIn(phrase), { senses, types: named, grammar }, phrase.includes(GAP.mark));
      }
    }
    for (const extension of new Set(declared.flatMap(({ extensions }) => extensions))) {
      const words = wordsIn(extension);
      if (plain.has(extension) || this.#exact.has(extension)) continue;
      const known = this.#concepts.get(words.map(stemOf).join(' '));
      if (this.words.has(extension) && known?.types.length) continue;
      const named = types.declaredFor(extension).slice(0, 1);
      const senses = [...(this.words.has(extension) ? (known?.senses ?? []) : []), ...named];
      const concept = { key: words.join(' '), senses, types: named };
      for (const form of [words.join(' '), ...(extension.length > 2 ? [`${words.join(' ')}s`] : [])]) {
        if (!plain.has(form) && (form === words.join(' ') || !this.words.has(form))) this.#exact.set(form, concept);
      }
      for (const word of words) this.words.add(word);
    }
  }

  /** The longest phrase that is known wins at each place. */
  read(words: readonly string[]): Concept[] {
    const stems = words.map(stemOf);
    const concepts: Concept[] = [];
    const particles = new Set<number>();
    for (let at = 0; at < words.length; ) {
      let found: Concept | undefined;
      let end = Math.min(words.length, at + LONGEST_PHRASE) + 1;
      while (!found && --end > at) {
        found = this.#exact.get(words.slice(at, end).join(' ')) ?? this.#concepts.get(stems.slice(at, end).join(' '));
      }
      if (!found) end = at + 1;
      const stem = stems.slice(at, end).join(' ');
      const awaited = this.#particles.get(stem);
      const last = awaited
        ? words.findIndex((word, to) => to >= end && to <= end + GAP.most && awaited.includes(word))
        : -1;
      const written = last < 0 ? words.slice(at, end).join(' ') : `${words[at]} ${words[last]}`;
      if (last >= 0) found = this.#concepts.get(`${stem} ${stemOf(words[last] ?? '')}`);
      // The "out" of "cut a scene out" is spent, but "into" still says what is wanted.
      if (!particles.has(at) || found?.grammar)
        concepts.push(this.#ranked(found ?? { key: stem, senses: [], types: [] }, written));
      particles.add(last);
      at = end;
    }
    return concepts;
  }

  #ranked(concept: Concept, written: string): Concept {
    const listed =
      this.#standings.get(written) ??
      this.#standings.get(written.replace(/e?s$/, '')) ??
      this.#standings.get(written.replace(/s$/, ''));
    const types = this.#plain.has(written) ? [] : concept.types;
    const senses = concept.senses.filter((one) => types.length > 0 || !concept.types.includes(one));
    return {
      ...concept,
      types,
      senses,
      isPlural: /[^s]s$/.test(written),
      standing: listed ?? (/^\d/.test(written) && !isFormat(concept) ? 'aside' : undefined),
    };
  }

  #rank(words: readonly string[], standing: Standing): void {
    this.#standings.set(words.join(' '), standing);
    if (words.length > 1) this.#add(words, { senses: [], types: [] });
    else this.words.add(words.join());
  }

  #add(words: readonly string[], { senses, types, grammar }: Omit<Concept, 'key'>, hasGap = false): void {
    const stems = words.map(stemOf);
    const [map, key] = isSmall(grammar) ? [this.#exact, words.join(' ')] : [this.#concepts, stems.join(' ')];
    const known = map.get(key);
    map.set(key, {
      key,
      senses: [...(known?.senses ?? []), ...senses],
      types: [...(known?.types ?? []), ...types],
      grammar: known?.grammar ?? grammar,
    });
    const head = stems.slice(0, -1).join(' ');
    if (hasGap) this.#particles.set(head, [...(this.#particles.get(head) ?? []), ...words.slice(-1)]);
    for (const word of words) this.words.add(word);
  }
}

/** Whether a concept says something of the job, as "the" and "to" do not. */
export function isTelling({ grammar }: Concept): boolean {
  return !isSmall(grammar);
}

export function isSmall(grammar: Grammar | undefined): boolean {
  return SMALL.includes(grammar);
}

export function isFormat({ types }: Concept): boolean {
  return types.length > 0;
}
