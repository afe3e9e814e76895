import type { Application } from '../../catalog/application.js';
import type { Example } from '../../catalog/glossary.js';
import type { Operation } from '../../catalog/operation.js';
import { localize } from '../../catalog/text.js';
import { ANY_FILE } from '../../mime/registry.js';
import { objectionToInPlace } from '../../plan/check-request.js';
import { fittingOffers } from '../../resolve/candidates.js';
import { namer } from '../../resolve/ids.js';
import { installHint } from '../../resolve/install-hints.js';
import { openingOffers, wordFor } from '../../resolve/meanings.js';
import { parametersOf } from '../../resolve/offers.js';
import { writableTypes } from '../../resolve/output-type.js';
import type { TypedFile } from '../../resolve/refusals.js';
import type { Routes } from '../../resolve/routes.js';
import { distanceFrom } from '../../resolve/type-distance.js';
import { type Option, readManner } from '../../search/manner.js';
import type { Match } from '../../search/search.js';
import { createSearch } from '../../search/search.js';
import { wordsIn } from '../../search/words.js';
import type { DispatchContext } from '../context.js';
import { sampleName } from '../describe/sample-name.js';
import { type ConvertedOperation, convertedOperations } from '../questions/converted-operations.js';
import type { Request } from '../request.js';
import { guessValues } from './guess-values.js';

/** A way to do what was asked. */
export interface Found {
  /** Null for a conversion, and for a command that is no operation. */
  readonly operation: string | null;
  readonly description: string;
  /** It does what the words ask. If the first is not sure, they are all only the nearest. */
  readonly sure: boolean;
  /** What `run` takes. Where no files were given, it has names that stand for them. */
  readonly request?: Pick<Request, 'operation' | 'values' | 'to' | 'recursive'> & { readonly files: readonly string[] };
  /** What else the words ask of the run, such as `inPlace`. It is not in the request, since it is the user's to allow. */
  readonly options?: readonly Exclude<Option, 'recursive'>[];
  /** Without a request, the arguments of the command of sflux that does it. */
  readonly words?: readonly string[];
  /** The commands that install what it needs and the machine lacks. */
  readonly install: readonly string[];
}

const FOLDER = 'inode/directory';

type Way = Omit<Found, 'sure'>;

/** What was asked. */
export interface Wish {
  readonly words: string;
  readonly files: readonly TypedFile[];
}

/**
 * The ways to do what is wished, the best first.
 * @internal
 */
export function findWays(context: DispatchContext, wish: Wish, most: number): Found[] {
  const walks = readManner(context.catalog.glossary, wish.words).options.includes('recursive');
  // A folder that is walked says nothing of the types in it.
  const types = wish.files.map(({ type }) => type).filter((type) => !walks || type !== FOLDER);
  const own = [...new Set(types)];
  const paths = wish.files.map(({ path }) => path);
  const converted = own.length > 0 ? convertedOperations(context, { paths, types: own, errors: [] }) : [];
  const added = [...new Set(converted.map(({ through }) => through))].filter((type) => !own.includes(type));
  const detourOf = (match: Match): ConvertedOperation | undefined =>
    converted.find(({ applicable }) => 'operation' in match && applicable.operation === match.operation);
  const ways = createSearch(context)(wish.words, [...own, ...added])
    .filter((match) => 'conversion' in match || !added.includes(match.from ?? '') || detourOf(match))
    .slice(0, most)
    .map((match) => {
      const detour = detourOf(match);
      return detour ? convertedWay(context, match, wish, detour) : wayOf(context, match, wish);
    });
  // An operation that only converts comes to the same command as `convert`.
  const commands = ways.map(({ request, words }) =>
    JSON.stringify(words ?? [request?.operation, request?.files, request?.to, request?.values ?? {}]),
  );
  return ways.filter((_, at) => commands.indexOf(commands[at] ?? '') === at);
}

/** The operation is worded for the type that it gets, and takes all the files, which the run converts. */
function convertedWay(context: DispatchContext, match: Match, wish: Wish, { through, to }: ConvertedOperation): Found {
  const files = wish.files.map(({ path }) => ({ path, type: through }));
  const way = wayOf(context, { ...match, from: through }, { ...wish, files });
  return to && way.request ? { ...way, request: { ...way.request, to } } : way;
}

/** @internal */
export function wayOf(context: DispatchContext, match: Match, wish: Wish): Found {
  const { sure = false } = match;
  if ('example' in match) return { ...forExample(context, match.example, match, wish), sure };
  if ('conversion' in match)
    return { ...inManner(context, forConversion(context, match.conversion, match, wish), wish), sure };
  return { ...inManner(context, forOperation(context, match.operation, match, wish), wish, match.operation), sure };
}

/** Adds the options that the words ask for, where they go with the operation. */
function inManner({ catalog }: DispatchContext, way: Way, { words, files }: Wish, operation?: Operation): Way {
  const asked = readManner(catalog.glossary, words).options;
  if (!way.request || asked.length === 0) return way;
  const takesFolders =
    operation && openingOffers(catalog, operation).some(({ capability }) => capability.takes.includes(FOLDER));
  const recursive = asked.includes('recursive') && !takesFolders && files.every(({ type }) => type === FOLDER);
  const makes = !operation || operation.result === 'file' || operation.result === 'folder';
  const inPlace = asked.includes('inPlace') && operation && !way.request.to && !objectionToInPlace(operation);
  // A result of another type cannot take its input's place, but the input can go.
  const removeInput = makes && !inPlace && (asked.includes('removeInput') || (asked.includes('inPlace') && !operation));
  const fits = {
    watch: recursive && asked.includes('watch'),
    inPlace,
    removeInput,
    keepDates: makes && asked.includes('keepDates'),
  };
  return {
    ...way,
    request: {
      ...way.request,
      ...(recursive && { recursive, files: files.length > 0 ? files.map(({ path }) => path) : ['FOLDER'] }),
    },
    options: (['watch', 'inPlace', 'removeInput', 'keepDates'] as const).filter((option) => fits[option]),
  };
}

function forOperation(context: DispatchContext, operation: Operation, match: Match, wish: Wish): Way {
  const { from, to, through = from } = match;
  const { catalog, types, language, locate } = context;
  const all = openingOffers(catalog, operation);
  const type =
    through ??
    usualType(
      context,
      all.flatMap(({ capability }) => capability.takes),
    );
  const fitting = fittingOffers(context, all, [type]);
  const writing = fitting.filter((offer) => to && writableTypes(types, offer, type).includes(to));
  const offers = writing.length > 0 ? writing : fitting;
  const offer = offers.find(({ application, capability }) => locate(application, capability)) ?? offers[0];

  const writable = offer ? writableTypes(types, offer, type) : [];
  const aim = operation.conversion && !operation.suffix ? writable.find((other) => other !== type) : undefined;
  const target = writing.length > 0 ? to : aim;
  const isImplied = !operation.conversion && target === writable[0];
  const files = wish.files
    .map((file) => (file.type === from ? { ...file, type } : file))
    .filter((file) => all.some(({ capability }) => distanceFrom(types, file.type)(capability.takes) < Infinity));
  const word = wordFor(
    context,
    operation,
    files.length > 0 ? files.map((file) => file.type) : [type],
    wordsIn(wish.words),
  );
  // The run picks a program that takes the values given.
  const parameters = [
    ...new Set([
      ...(offer ? parametersOf(offer) : []),
      ...offers.flatMap(parametersOf).filter((one) => operation.parameters.includes(one) && !one.required),
    ]),
  ];
  const values = operation.steps ? {} : guessValues(catalog, operation, parameters, wish.words);
  const isPlainConversion =
    operation.conversion && !operation.verbs?.length && !operation.group && target && Object.keys(values).length === 0;
  const stems = operation.group && type !== 'inode/directory' ? ['FIRST', 'SECOND'] : ['FILE'];
  const named = files.length > 0 ? files : stems.map((stem) => ({ path: sampleName(types, from ?? type, stem) }));
  return {
    operation: namer(catalog.operations)(operation),
    request: {
      operation: isPlainConversion ? 'convert' : word,
      files: named.map(({ path }) => path),
      values,
      ...(target && !isImplied && { to: types.extensions(target)[0] ?? target }),
    },
    description: localize(operation.comment, language) ?? localize(operation.name, language) ?? '',
    install: offer && !locate(offer.application, offer.capability) ? installing([offer.application]) : [],
  };
}

function forExample({ types, language }: DispatchContext, example: Example, { from }: Match, { files }: Wish): Way {
  const paths =
    files.length > 0
      ? files.map(({ path }) => path.replace(/^-/, './-'))
      : [sampleName(types, from ?? ANY_FILE, 'FILE')];
  const words = example.words.flatMap((word) => (word === 'FILE' ? paths : word));
  return { operation: null, words, description: localize(example.purpose, language) ?? '', install: [] };
}

function forConversion({ types }: DispatchContext, routes: Routes | undefined, match: Match, { files }: Wish): Way {
  const { from = ANY_FILE, to = ANY_FILE } = match;
  const target = types.extensions(to)[0] ?? to;
  const programs = routes?.found === 'routes' ? routes.routes[0]?.map(({ application }) => application.id) : undefined;
  return {
    operation: null,
    request: {
      operation: 'convert',
      files: files.length > 0 ? files.map(({ path }) => path) : [sampleName(types, from, 'FILE')],
      to: target,
    },
    description: `Convert to ${target.toUpperCase()}${programs?.length ? `, with ${[...new Set(programs)].join(' and ')}` : ''}`,
    install: routes?.found === 'not-installed' ? installing(routes.applications) : [],
  };
}

/** The type that people most likely mean, which is the first that the glossary names. */
function usualType({ catalog, types }: DispatchContext, takes: readonly string[]): string {
  if (takes.includes(ANY_FILE)) return ANY_FILE;
  const named = (catalog.glossary?.terms ?? []).flatMap(({ means: [first = ''] }) => types.declaredFor(first)[0] ?? []);
  const usual = named.find((type) => takes.some((one) => one === type || one === type.replace(/\/.*/, '/*')));
  return usual ?? takes[0] ?? ANY_FILE;
}

function installing(applications: readonly Application[]): string[] {
  return applications.map(installHint);
}
