import type { Operation } from '../catalog/operation.js';
import type { Context } from '../resolve/context.js';
import { commandLine, nameFiles, type TypedFile } from '../resolve/refusals.js';
import { allParameters, bestOperations } from '../resolve/verbs.js';
import { SfluxError } from '../system/error.js';
import { nearest } from '../system/suggest.js';
import { checkRequest } from './check-request.js';
import type { ParameterValues, Request } from './request.js';
import { knownFiles, type Routing, remembering } from './routing.js';

/** Up to so many named files are looked at beforehand, so that a wrong call is refused before anything runs. */
const MOST_FORESEEN = 200;

/** A verb fits a file in several ways. */
export class VerbTie extends SfluxError {
  readonly operations: readonly Operation[];

  constructor(verb: string, operations: readonly Operation[], files: readonly Pick<TypedFile, 'path'>[]) {
    const details = [`it can mean ${operations.map(({ id }) => id).join(' or ')}`];
    const hints = operations.map(({ id }) => commandLine([id], files));
    super('usage', `${verb} fits ${nameFiles(files)} in more than one way`, { details, hints });
    this.operations = operations;
  }
}

/** Dispatches file by file. `routingOf` gives the routing of one of the verb's operations. */
export async function verbRouting(
  context: Context,
  verb: string,
  all: readonly Operation[],
  request: Request,
  routingOf: (operation: Operation, request: Request) => Promise<Routing>,
): Promise<Routing> {
  const names = Object.keys(request.values ?? {});
  const files = await foresee(context, request);
  const choose = (operations: readonly Operation[], types: readonly string[]): Operation[] =>
    bestOperations(context, operations, types, names);
  const foreseen = [...new Set(files.map(({ type }) => type))].map((type) => choose(all, [type]));
  // One run is either one job for all the files, or one for each.
  const group = (foreseen.flat()[0] ?? all.find((one) => !one.group) ?? all[0])?.group === true;
  const operations = all.filter((one) => one.group === group);
  const chosen = [...new Set(foreseen.flat())];
  const [only] = chosen;
  if (only && chosen.length === 1 && foreseen.every(({ length }) => length === 1)) {
    checkMeaning(context, only, all, files, names);
    return routingOf(only, request);
  }

  const likely = chosen.length > 0 ? chosen.filter((one) => one.group === group) : operations;
  await checkNames(context, verb, likely, names);
  const results = new Set(likely.map(({ result }) => result));
  const result = results.size === 1 ? likely[0]?.result : undefined;
  const whole: Operation = {
    ...(likely[0] as Operation),
    id: verb,
    iri: verb,
    result: result ?? 'file',
    extensionRule: undefined,
  };
  checkRequest(request, whole);

  const routings = new Map<Operation, Routing | SfluxError>();
  for (const operation of operations) {
    const own = { ...request, values: valuesFor(context, operation, request.values, operations) };
    routings.set(operation, await routingOf(operation, own).catch(refusal));
  }
  const refusals = likely.map((operation) => routings.get(operation));
  if (refusals.every((one) => one instanceof SfluxError)) throw refusals[0];

  const best = remembering((types) => choose(operations, types), new Map());
  const routingFor = (inputs: readonly TypedFile[]): Routing => {
    const [operation, rival] = best(inputs);
    if (!operation) throw refuseVerb(verb, operations, inputs);
    if (rival) throw new VerbTie(verb, best(inputs), inputs);
    const routing = routings.get(operation) as Routing | SfluxError;
    if (!(routing instanceof SfluxError)) return routing;
    const { kind, message, details, hints } = routing;
    throw new SfluxError(kind, `cannot ${verb} ${nameFiles(inputs)}`, { details: [message, ...details], hints });
  };
  return {
    operation: whole,
    operations,
    accept: [...routings.values()].flatMap((one) => (one instanceof SfluxError ? [] : [one.accept]))[0],
    takes: (type) => best([{ type }]).length > 0,
    routes: (inputs, own) => routingFor(inputs).routes(inputs, own),
    namer: ([step]) => step && best([{ type: step.inputType }])[0],
    leads: (inputs) => routingFor(inputs).leads?.(inputs),
  };
}

/** A value that only another of the verb's operations takes shows that the user meant that one, as in `split --size`. */
function checkMeaning(
  context: Context,
  chosen: Operation,
  all: readonly Operation[],
  files: readonly TypedFile[],
  names: readonly string[],
): void {
  const lacked = (operation: Operation): string | undefined =>
    names.find((name) => !allParameters(context.catalog, operation).some((one) => one.name === name));
  const name = lacked(chosen);
  if (name === undefined) return;
  const fitting = all.filter((operation) => lacked(operation) === undefined);
  const [meant] = bestOperations(context, fitting, [...new Set(files.map(({ type }) => type))]);
  if (!meant) return;
  throw new SfluxError('usage', `${chosen.id} has no parameter ${name}`, {
    details: [`${meant.id} has it, and takes ${nameFiles(files)} too`],
    hints: [`${commandLine([meant.id], files)} -p ${name}=...`],
  });
}

/** The values that the operation has a parameter for. A size limit is never dropped: the operation must refuse it. */
export function valuesFor(
  { catalog }: Context,
  operation: Operation,
  values: ParameterValues = {},
  siblings: readonly Operation[] = [],
): ParameterValues {
  const limits = siblings.flatMap(({ parameters }) => parameters.filter(({ limitsSize }) => limitsSize));
  const known = [...allParameters(catalog, operation), ...limits].map(({ name }) => name);
  return Object.fromEntries(Object.entries(values).filter(([name]) => known.includes(name)));
}

/** Refuses a value that none of the operations has a parameter for. */
export async function checkNames(
  { catalog }: Context,
  owner: string,
  operations: readonly Operation[],
  names: readonly string[],
): Promise<void> {
  const known = [...new Set(operations.flatMap((one) => allParameters(catalog, one)).map(({ name }) => name))];
  const unknown = names.find((name) => !known.includes(name));
  if (unknown === undefined) return;
  const near = await nearest(unknown, known);
  const details = [
    ...(near ? [`did you mean ${near}?`] : []),
    known.length > 0 ? `its parameters are ${known.join(', ')}` : 'it takes none',
  ];
  throw new SfluxError('usage', `${owner} has no parameter ${unknown}`, {
    details,
    hints: [`sflux run ${owner} --help`],
  });
}

function refuseVerb(verb: string, operations: readonly Operation[], files: readonly TypedFile[]): SfluxError {
  const types = [...new Set(files.map(({ type }) => type))];
  const isFolder = types.includes('inode/directory');
  const subject =
    types.length > 1
      ? `no one operation takes ${types.join(' with ')}`
      : `${files[0]?.path} is ${isFolder ? 'a folder' : types[0]}`;
  const details = [`${subject}; ${verb} stands for ${operations.map(({ id }) => id).join(', ')}`];
  const hints = [commandLine(isFolder ? [verb, '-r'] : ['ops'], files)];
  return new SfluxError('unsupported', `cannot ${verb} ${nameFiles(files)}`, { details, hints });
}

async function foresee({ detection }: Context, request: Request): Promise<TypedFile[]> {
  const known = knownFiles(request);
  const files: TypedFile[] = [];
  for (const { path } of known.length > MOST_FORESEEN ? [] : known) {
    // A file that cannot be read fails in its turn.
    const type = (await detection.detect(path).catch(() => undefined))?.type;
    if (type === 'inode/directory' && request.recursive) return [];
    if (type !== undefined) files.push({ path, type });
  }
  return files;
}

function refusal(error: unknown): SfluxError {
  if (error instanceof SfluxError) return error;
  throw error;
}
