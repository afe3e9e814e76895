import type { Fact, Facts } from '../../catalog/fact.js';
import type { Values } from '../../catalog/template.js';
import { joinStretches, type Stretch, stretchesText } from '../../fingerprints/stretch.js';
import type { Effect } from './effects.js';

/** One fingerprint of one step: what the step does to it, and the facts of the step's files. */
export interface Subject {
  readonly fact: Fact;
  readonly effects: readonly Effect[];
  readonly inputs: readonly Facts[];
  readonly results: readonly Facts[];
}

/** `absent` is for content that neither side has, such as the sound of a silent film. */
export type Verdict = 'right' | 'unknown' | 'absent' | { readonly wrong: string };

/** The values that each file's inspector is given. A file without any need not be read. */
export interface Requests {
  readonly inputs: readonly (Values | undefined)[];
  readonly results: readonly (Values | undefined)[];
}

/** How one kind of fingerprint is compared. */
export interface Comparer {
  /** The plain facts that it goes by. */
  readonly needs?: readonly string[];
  /** Whether it can tell that some content is left, where nothing more is known. */
  readonly seesBlanks?: boolean;
  /** Without this, every file is read whole. The subject does not have its fingerprints yet. */
  requests?(subject: Subject): Requests;
  compare(subject: Subject): Verdict;
}

/** A file's fingerprint, which is always a list. */
export function fingerprintIn(facts: Facts | undefined, { name }: Fact): readonly string[] | undefined {
  const value = facts?.[name];
  return value === undefined || typeof value === 'object' ? value : [String(value)];
}

/** The fingerprints of all the files, or the verdict if one lacks its own. */
export function fingerprintsOf({
  fact,
  inputs,
  results,
}: Subject): 'absent' | 'unknown' | Readonly<Record<'before' | 'after', readonly (readonly string[])[]>> {
  const known = (all: readonly Facts[]) =>
    all.map((one) => fingerprintIn(one, fact)).filter((one) => one !== undefined);
  const [before, after] = [known(inputs), known(results)];
  if (before.length + after.length === 0) return 'absent';
  return before.length < inputs.length || after.length < results.length ? 'unknown' : { before, after };
}

/** Asks each file for those of the stretches that lie in it. One that has only a first picture needs no value. */
export function stretchRequests(
  files: readonly Facts[],
  stretches: readonly (Stretch & { readonly file: number })[],
): (Values | undefined)[] {
  return files.map((_, at) => {
    const text = stretchesText(
      joinStretches(
        stretches.filter(({ file }) => file === at),
        0,
      ),
    );
    return text === '' ? undefined : new Map(text === '0-0' ? [] : [['stretches', text]]);
  });
}
