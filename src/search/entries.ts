import type { Example } from '../catalog/glossary.js';
import type { Operation, Parameter } from '../catalog/operation.js';
import { ANY_FILE } from '../mime/registry.js';
import type { Context } from '../resolve/context.js';
import { openingOffers } from '../resolve/meanings.js';
import type { Routes } from '../resolve/routes.js';
import type { Versions } from './languages.js';
import { phrasesOf } from './lexicon.js';
import { wordsIn } from './words.js';

/** Something that the search can find, with its texts. */
export interface Entry {
  readonly subject:
    | { readonly operation: Operation }
    | { readonly example: Example }
    | { readonly conversion: Routes | undefined };
  /** Its verbs, names and keywords. */
  readonly phrases: readonly string[];
  /** Its other texts, such as the labels of its parameters. */
  readonly description: readonly string[];
  readonly takes: readonly string[];
  /** The types that it can write whatever it reads. */
  readonly produces: readonly string[];
  /** The type that it is there to make, if it has one. */
  readonly makes?: string | undefined;
  /** It only tells something about a file. */
  readonly reports: boolean;
  /** It only changes a file's type. */
  readonly converts: boolean;
  /** It takes several files at once. */
  readonly joins: boolean;
  readonly parameters: readonly Parameter[];
}

const PLAIN = { reports: false, converts: false, joins: false, parameters: [] };

export function entriesOf(context: Context, versions: Versions): Entry[] {
  const { operations, glossary } = context.catalog;
  return [
    ...operations.filter(({ internal }) => !internal).map((operation) => operationEntry(context, operation, versions)),
    ...(glossary?.examples ?? []).map((example) => exampleEntry(context, example, versions)),
  ];
}

function operationEntry({ catalog, types }: Context, operation: Operation, versions: Versions): Entry {
  const { id, verbs = [], name, keywords, comment, parameters, returns } = operation;
  const offers = openingOffers(catalog, operation);
  const produces = [...offers.flatMap(({ capability }) => capability.produces), ...(returns ? [returns] : [])];
  const phrases = phrasesOf(keywords, versions);
  const category = catalog.categories.find(({ iri }) => iri === operation.category);
  return {
    subject: { operation },
    phrases: [...verbs, ...versions(name), id, ...(phrases.length > 0 ? phrases : versions(comment).flatMap(pairsIn))],
    description: [
      ...versions(comment),
      ...parameters.flatMap(({ name, label, choices = [] }) => [name, ...versions(label), ...choices]),
      ...versions(category?.name),
      ...offers.map(({ application }) => application.id).filter((one) => !one.startsWith('sflux-')),
    ],
    takes: [...new Set(offers.flatMap(({ capability }) => capability.takes))],
    produces: operation.result === 'report' ? [] : [...new Set(produces)].map((type) => types.canonical(type)),
    makes: returns && types.canonical(returns),
    reports: operation.result === 'report',
    converts: operation.conversion === true,
    joins: operation.group === true,
    parameters,
  };
}

/** A user's own operation seldom has keywords, so any two words of its description stand for one. */
function pairsIn(comment: string): string[] {
  const words = wordsIn(comment).filter((word) => word.length > 3);
  return words.flatMap((word, at) => words.slice(at + 1, at + 4).map((other) => `${word} ${other}`));
}

function exampleEntry({ types }: Context, example: Example, versions: Versions): Entry {
  const { words, keywords, purpose, means } = example;
  return {
    subject: { example },
    phrases: [...words.slice(0, 1), ...phrasesOf(keywords, versions)],
    description: versions(purpose),
    takes: means.length > 0 ? means.flatMap((extension) => types.declaredFor(extension)) : [ANY_FILE],
    produces: [],
    ...PLAIN,
  };
}

/** The command `convert`, for the types that one question names. */
export function conversionEntry(conversion: Routes | undefined, takes: readonly string[], to: string): Entry {
  return {
    subject: { conversion },
    phrases: ['convert'],
    description: [],
    takes,
    produces: [to],
    ...PLAIN,
    converts: true,
  };
}
