import type { Text } from './text.js';

/** What descriptors tell the search about people's words. */
export interface Glossary {
  readonly terms: readonly Term[];
  readonly examples: readonly Example[];
}

/** Words and phrases that mean the same. */
export interface Term {
  /** Separated by commas. */
  readonly keywords: Text;
  /** The extensions of the types that the words name, the most usual first. */
  readonly means: readonly string[];
  readonly grammar?: Grammar | undefined;
  /** `NAME=VALUE`: what a suggested command gives to a parameter of that name. Any keywords then say when. */
  readonly typical: readonly string[];
}

/**
 * `filler` says nothing, `target` and `source` stand before a format, and `conversion` asks for another one.
 * An `article` or a `request` stands before a thing, and `place` before where it is. `clause` begins another part of a
 * sentence, and an `inquiry` asks to be told something.
 * `purpose` begins the reason for a job, `means` the way in which it is done, and `option` says how to run it.
 * The last four are lists of words, and no synonyms: `plain` words name no format, an `aside` does not change what
 * the job is, a `setting` does only as the object of a question about no file, and an `essential` word always does.
 */
export const GRAMMARS = [
  'filler',
  'article',
  'request',
  'place',
  'clause',
  'target',
  'source',
  'conversion',
  'inquiry',
  'purpose',
  'means',
  'option',
  'plain',
  'aside',
  'setting',
  'essential',
] as const;

export type Grammar = (typeof GRAMMARS)[number];

/** A job that one of sflux's commands does, and no operation. */
export interface Example {
  /** The words after `sflux`. `FILE` stands for the user's files. */
  readonly words: readonly string[];
  readonly purpose: Text;
  readonly keywords: Text;
  /** The extensions of the types that it takes; with none, any. */
  readonly means: readonly string[];
}
