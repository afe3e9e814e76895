import type { Catalog } from '../../catalog/catalog.js';
import type { Operation, Parameter } from '../../catalog/operation.js';
import { sampleAssignment } from '../../resolve/parameter-value.js';
import { findHints } from '../../search/hints.js';
import { phrasesOf } from '../../search/lexicon.js';
import { isAmount, type Token } from '../../search/tokens.js';
import { checked, type Value, valueIn, valuesOf } from '../../search/values.js';
import { wordsIn } from '../../search/words.js';
import { assignedValues } from '../steps.js';

/** The values found so far, and the words of the question that they came from. */
class Guess {
  readonly values = new Map<Parameter, string>();
  readonly #used = new Set<Token>();

  isFree = (token: Token): boolean => !this.#used.has(token);

  /** A parameter keeps the first value that it gets. */
  give = ({ parameter, text, from }: Value): boolean => {
    if (this.values.has(parameter)) return false;
    this.values.set(parameter, text);
    for (const token of from) this.#used.add(token);
    return true;
  };
}

/** The values of a match: those that the question holds, and typical ones for what else it needs. */
export function guessValues(
  { glossary }: Catalog,
  operation: Operation,
  all: readonly Parameter[],
  question: string,
): Record<string, string> {
  const isNeeded = ({ name, required }: Parameter): boolean => required || operation.requiresOneOf.includes(name);
  // A password that is needed is asked for, and stays out of the shell's history.
  const parameters = all.filter((one) => !one.secret || !isNeeded(one));
  const alternatives = parameters.filter(({ name }) => operation.requiresOneOf.includes(name));
  const required = parameters.filter((one) => one.required && one.default === undefined);
  const { tokens, hints } = findHints(glossary, question);
  const guess = new Guess();
  const free = (): Token[] => tokens.filter(guess.isFree);
  const hasAlternative = (): boolean => alternatives.some((one) => guess.values.has(one));

  for (const hint of hints) {
    if (hint.slots.flat().every(guess.isFree)) valuesOf(hint, parameters, free().find(isAmount)).forEach(guess.give);
  }
  const texts = [...required, ...alternatives].filter(({ type }) => type === 'string');
  for (const token of free().filter((one) => isOwnText(one, question)))
    texts.flatMap((one) => valueIn(token, one)).some(guess.give);
  for (const parameter of parameters)
    [...numberBeside(parameter, free()), ...choiceIn(parameter, question)].some(guess.give);
  // What is wanted comes last, as in "a two hour talk into 30 minute parts".
  for (const token of free().filter(isAmount).reverse()) {
    const open = parameters.filter((one) => !hasAlternative() || !alternatives.includes(one));
    if (token.kind === 'pair' && sidesOf(token, open).map(guess.give).includes(true)) continue;
    takersOf(token, open, isNeeded)
      .flatMap((one) => valueIn(token, one))
      .some(guess.give);
  }

  const terms = glossary?.terms ?? [];
  const typical = assignedValues(terms.flatMap((term) => (phrasesOf(term.keywords).length > 0 ? [] : term.typical)));
  const isSettled = hasAlternative() || alternatives.some((one) => one.default !== undefined);
  const mayAsk = all.some((one) => one.secret && operation.requiresOneOf.includes(one.name));
  for (const parameter of [...required, ...(isSettled || mayAsk ? [] : alternatives.slice(0, 1))]) {
    const [text, sample] = [typical[parameter.name], sampleAssignment(parameter).slice(parameter.name.length + 1)];
    [...(text ? checked({ parameter, text, from: [] }) : []), { parameter, text: sample, from: [] }].some(guess.give);
  }
  return Object.fromEntries(
    parameters.flatMap((one) => (guess.values.has(one) ? [[one.name, guess.values.get(one) ?? '']] : [])),
  );
}

/** A quotation, or a word in capitals such as DRAFT. The short ones are the names of formats. */
function isOwnText({ kind, text }: Token, question: string): boolean {
  return kind === 'quote' || (/^\p{Lu}{5,}$/u.test(text) && /\p{Ll}/u.test(question));
}

/** `3x3` is a grid, and `640x480` a size. */
function sidesOf(pair: Token, parameters: readonly Parameter[]): Value[] {
  const sides = pair.text.split('x');
  const isGrid = Number(sides[0]) <= 20 && parameters.some(({ name }) => name === 'rows');
  return (isGrid ? ['columns', 'rows'] : ['width', 'height']).flatMap((side, at) =>
    parameters
      .filter(({ name }) => name === side)
      .flatMap((parameter) => checked({ parameter, text: sides[at] ?? '', from: [pair] })),
  );
}

/** An amount that no word explains goes to a parameter that needs a value, or else to one of its unit. */
function takersOf(
  { kind, text }: Token,
  all: readonly Parameter[],
  isNeeded: (one: Parameter) => boolean,
): Parameter[] {
  return [
    ...all.filter(({ name }) => name === 'duration' && kind === 'time'),
    ...all.filter((one) => isNeeded(one) && (one.type === 'integer' || one.type === 'decimal' || one.pattern)),
    ...all.filter(({ unit, pattern }) => (kind === 'pair' ? pattern : unit && kind !== 'number')),
    ...all.filter(({ name }) => name === 'ratio' && text.includes(':')),
  ];
}

/** The number next to the parameter's name, as in "quality 70" and "10 fps", or the one after a later "to". */
function numberBeside(parameter: Parameter, tokens: readonly Token[]): Value[] {
  const at = tokens.findIndex(({ plain }) => plain === parameter.name.toLowerCase());
  if (at < 0 || parameter.type === 'boolean' || parameter.type === 'file') return [];
  const aim = tokens.findIndex(({ plain }, place) => place > at && plain === 'to');
  const near = [at + 1, at - 1, at + 2, aim < 0 ? aim : aim + 1].flatMap((place) => tokens[place] ?? []);
  return near.filter(({ kind }) => kind === 'number').flatMap((token) => valueIn(token, parameter));
}

/** The choice that is named last, since "letter to a4" ends with what is wanted. */
function choiceIn(parameter: Parameter, question: string): Value[] {
  const isNamedBy = (word: string, choice: string): boolean =>
    choice.length > 3 ? word.startsWith(choice) : word === choice && /^\D./.test(choice);
  const words = wordsIn(question);
  // "Top left" is top-left.
  return words
    .flatMap((word, at) => [word, `${words[at - 1]}-${word}`])
    .flatMap((word) => (parameter.choices ?? []).filter((choice) => isNamedBy(word, choice.toLowerCase())))
    .map((text) => ({ parameter, text, from: [] }))
    .slice(-1);
}
