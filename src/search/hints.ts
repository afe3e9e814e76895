import type { Glossary, Term } from '../catalog/glossary.js';
import { isSmall, phrasesOf } from './lexicon.js';
import { isAmount, type Token, tokensIn } from './tokens.js';
import { wordsIn } from './words.js';

/** A phrase of the glossary that implies values, such as "N wide" for `width=N`, as a question has it. */
export interface Hint {
  /** The values by the names of their parameters, with the slots not yet filled. */
  readonly forms: readonly { readonly name: string; readonly form: string }[];
  /** What stands for each slot of the phrase. */
  readonly slots: readonly (readonly Token[])[];
  readonly tokens: readonly Token[];
}

export interface Hinted {
  /** Without the numbers that only count the files, as in "3 photos". */
  readonly tokens: readonly Token[];
  /** In the order of the glossary. */
  readonly hints: readonly Hint[];
}

/** `N` is an amount and `N%` a share, `TEXT` is a name or a quotation, and `LIST` is several with commas or "and". */
export const SLOT = /(?<![A-Z])(?:N%?|TEXT|LIST)(?![A-Z])/g;

const LONGEST = { TEXT: 3, LIST: 12 };

/** The glossary as hints are read by it. */
interface Patterns {
  readonly formats: ReadonlySet<string>;
  readonly small: ReadonlySet<string>;
  readonly phrases: readonly { readonly parts: readonly string[]; readonly forms: Hint['forms'] }[];
}

const NO_TERMS: readonly Term[] = [];
const patternsByTerms = new WeakMap<readonly Term[], Patterns>();

export function findHints(glossary: Glossary | undefined, question: string): Hinted {
  const { formats, small, phrases } = patternsOf(glossary?.terms ?? NO_TERMS);
  const all = tokensIn(question);
  const namesFiles = ({ plain }: Token): boolean => formats.has(plain) || formats.has(plain.replace(/s$/, ''));
  const isName = (token: Token): boolean => token !== all[0] && /^\p{Lu}\p{Ll}/u.test(token.text);
  const isText = (token: Token): boolean =>
    token.kind === 'quote' ||
    (token.kind === 'word' && (isName(token) || !small.has(token.plain)) && !namesFiles(token));

  const said = new Set(all.map(({ plain }) => plain));
  const hints = phrases
    .filter(({ parts }) => parts.every((part) => said.has(part) || isSlot(part)))
    .flatMap(({ parts, forms }) =>
      all.flatMap((_, from) => {
        const found = match(parts, all.slice(from), isText);
        return found ? { forms, slots: found.filter((_, at) => isSlot(parts[at] ?? '')), tokens: found.flat() } : [];
      }),
    );
  const isCount = (token: Token, at: number): boolean =>
    /^\d\d?$/.test(token.plain) && all.slice(at + 1, at + 2).some(namesFiles);
  const counts = all.filter(isCount);
  return {
    tokens: all.filter((token) => !counts.includes(token)),
    // The 4 of "4 slides per page" is a value all the same.
    hints: hints.filter(({ slots }) => !slots.flat().some((token) => counts.includes(token))),
  };
}

export function isJoint({ plain }: Token): boolean {
  return [',', 'and', 'e'].includes(plain);
}

/** The tokens for each part of a phrase, if they begin with it. */
function match(
  [part, ...others]: readonly string[],
  tokens: readonly Token[],
  isText: (token: Token) => boolean,
  isFirst = true,
): Token[][] | undefined {
  if (part === undefined) return [];
  for (const length of lengthsOf(part, tokens, isText, !isFirst && others.length > 0)) {
    const rest = match(others, tokens.slice(length), isText, false);
    if (rest) return [tokens.slice(0, length), ...rest];
  }
  return undefined;
}

/** How many of the first tokens a part can stand for, the most first. */
function lengthsOf(
  part: string,
  tokens: readonly Token[],
  isText: (token: Token) => boolean,
  isInner: boolean,
): number[] {
  const [first] = tokens;
  if (!first) return [];
  if (part === 'N') return isAmount(first) ? [1] : [];
  if (part === 'N%') return first.text.endsWith('%') ? [1] : [];
  if (part !== 'TEXT' && part !== 'LIST') return first.plain === part ? [1] : [];
  const isItem = (token: Token): boolean => isText(token) || (part === 'LIST' && token.kind === 'number');
  // Between two words of the phrase a text may be long, and elsewhere only if it is a name, as "New York" is.
  const continues = (token: Token): boolean =>
    part === 'LIST'
      ? isJoint(token) || (isItem(token) && (token.kind === 'number') === (first.kind === 'number'))
      : isText(token) && (isInner || [first, token].every(({ text }) => /^\p{Lu}/u.test(text)));
  const lengths: number[] = [];
  for (const [at, token] of tokens.slice(0, LONGEST[part]).entries()) {
    if (at === 0 ? !isItem(token) : !continues(token) || (part === 'TEXT' && token.kind === 'quote')) break;
    if (isItem(token)) lengths.unshift(at + 1);
  }
  return lengths;
}

function patternsOf(terms: readonly Term[]): Patterns {
  const patterns = patternsByTerms.get(terms) ?? {
    formats: wordsOf(terms.filter(({ means }) => means.length > 0)).add('file'),
    small: wordsOf(terms.filter(({ grammar }) => isSmall(grammar) || grammar === 'conversion')),
    phrases: terms
      .filter(({ typical, grammar }) => typical.length > 0 && !grammar)
      .flatMap(({ keywords, typical }) =>
        phrasesOf(keywords).map((phrase) => ({ parts: partsOf(phrase), forms: typical.map(formOf) })),
      )
      .filter(({ parts }) => parts.length > 0),
  };
  patternsByTerms.set(terms, patterns);
  return patterns;
}

function partsOf(phrase: string): string[] {
  return phrase.split(/\s+/).flatMap((part) => (/^[\w:%]+$/.test(part) ? part : wordsIn(part)));
}

function wordsOf(terms: readonly Term[]): Set<string> {
  return new Set(terms.flatMap(({ keywords, means }) => [...means, ...phrasesOf(keywords).map((one) => one.trim())]));
}

function formOf(assignment: string): Hint['forms'][number] {
  const at = assignment.indexOf('=');
  return { name: assignment.slice(0, at), form: assignment.slice(at + 1) };
}

function isSlot(part: string): boolean {
  return part === 'N' || part === 'N%' || part === 'TEXT' || part === 'LIST';
}
