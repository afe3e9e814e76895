import type { Operation } from '../catalog/operation.js';
import type { Values } from '../catalog/template.js';
import { type Accept, parseType } from '../mime/accept.js';
import { findCandidates, type Query } from '../resolve/candidates.js';
import { checkConversionValues, checkRunValues } from '../resolve/check-values.js';
import type { Context } from '../resolve/context.js';
import { findApplication, findOperation } from '../resolve/ids.js';
import { refuseAimless, refuseConversion, refuseRun } from '../resolve/refusals.js';
import { findRoutes, type Route, type RouteQuery, type Routes } from '../resolve/routes.js';
import { SfluxError } from '../system/error.js';
import { checkRequest, wantedTypes } from './check-request.js';
import type { Input } from './job.js';
import { type ParameterValues, pathOf, type Request, toValues } from './request.js';

/** How a request finds each job's routes: the one thing in which `run` and `convert` differ. */
export interface Routing {
  readonly operation?: Operation;
  readonly accept?: Accept | undefined;
  /** The routes in order of preference; throws when there is none. */
  routes(inputs: readonly [Input, ...Input[]], own?: ParameterValues): readonly Route[];
}

export async function routeOperation(context: Context, name: string, request: Request): Promise<Routing> {
  const operation = await findOperation(context.catalog, name);
  const { values, application } = await readSteering(context, request);
  checkRequest(request, operation);
  const wanted = await wantedTypes(context.types, request, operation);
  const query = { operation, application, values, wanted, flags: flagsOf(request) };
  const files = knownFiles(request);
  // Values that come with each file can only be checked with it.
  if (files.every(({ bare }) => bare)) await checkRunValues(context, query, files);

  const find = remembering((types: readonly string[], values: Values) => {
    const candidates = findCandidates(context, { ...query, values }, types);
    if (candidates.found !== 'steps') return chainsFor(context, { ...query, values }, types) ?? candidates;
    const alike = candidates.steps.filter(({ outputType }) => outputType === candidates.steps[0]?.outputType);
    // An application that has failed is no fallback.
    const steps = alike.filter((step) => alike.find(({ application }) => application === step.application) === step);
    return { found: 'routes', routes: steps.map((step) => [step]) } as const;
  }, values);
  return {
    operation,
    accept: query.wanted?.accept,
    routes(inputs, own) {
      const found = find(inputs, own);
      if (found.found !== 'routes') throw refuseRun(context, query, inputs, found);
      if (lacksType(operation, request, found.routes)) throw refuseAimless(operation, inputs);
      return found.routes;
    },
  };
}

export async function routeConversion(
  context: Context,
  request: Request & { readonly via?: string | undefined },
): Promise<Routing> {
  const query = await readSteering(context, request);
  checkRequest(request);
  const accept = (await wantedTypes(context.types, request))?.accept;
  if (!accept)
    throw new SfluxError('usage', 'convert needs a type to convert to', { hints: ['--to TYPE, as in --to pdf'] });
  const to = request.to ?? accept.map(({ range }) => range).join(', ');
  await checkConversionValues(context, query.values, to, knownFiles(request));

  const find = remembering(
    ([type = ''], values) => findRoutes(context, { ...query, values }, type, accept),
    query.values,
  );
  return {
    accept,
    routes(inputs, own) {
      const found = find(inputs, own);
      if (found.found !== 'routes') throw refuseConversion(context, inputs[0], { to, accept }, found);
      return found.routes;
    },
  };
}

/** Reads `-p`, `--app` and `--via`. */
export async function readSteering(
  context: Context,
  request: Pick<Request, 'values' | 'application'> & { readonly via?: string | undefined },
): Promise<RouteQuery> {
  const application =
    request.application === undefined ? undefined : await findApplication(context.catalog, request.application);
  const via = request.via === undefined ? undefined : await parseType(request.via, context.types);
  return { values: toValues(request.values), application, via };
}

/** A conversion that no one program can do, such as Markdown to PDF, may take several steps of its own operation. */
function chainsFor(
  context: Context,
  query: Query,
  [type = '']: readonly string[],
): Extract<Routes, { found: 'routes' }> | undefined {
  if (!query.operation.conversion || query.operation.group || !query.wanted) return undefined;
  const found = findRoutes(context, query, type, query.wanted.accept);
  return found.found === 'routes' && found.routes[0]?.length ? found : undefined;
}

/** Whether a conversion was told neither a type nor a place, and would only rewrite its input. */
function lacksType(
  { conversion, suffix }: Operation,
  { to, output, directory, inPlace }: Request,
  [route]: readonly Route[],
): boolean {
  const isAimless = conversion && !suffix && (to ?? output ?? directory ?? inPlace) === undefined;
  return isAimless && route?.[0]?.inputType === route?.[0]?.outputType;
}

// A long list has few types, and the answer depends on nothing else.
function remembering<T>(
  find: (types: readonly string[], values: Values) => T,
  shared: Values,
): (inputs: readonly Input[], own?: ParameterValues) => T {
  const answers = new Map<string, T>();
  return (inputs, own) => {
    const types = [...new Set(inputs.map(({ type }) => type))];
    if (own) return find(types, new Map([...shared, ...toValues(own)]));
    const answer = answers.get(types.join(' ')) ?? find(types, shared);
    answers.set(types.join(' '), answer);
    return answer;
  };
}

function flagsOf({ to, output, directory, application, inPlace }: Request): string[] {
  const valued = { '--to': to, '-o': typeof output === 'object' ? '-' : output, '-d': directory, '--app': application };
  const words = Object.entries(valued).flatMap(([flag, value]) => (value === undefined ? [] : [flag, value]));
  return inPlace ? [...words, '--in-place'] : words;
}

function knownFiles({ files }: Request): { path: string; bare: boolean }[] {
  return Array.isArray(files) ? files.map((entry) => ({ path: pathOf(entry), bare: typeof entry === 'string' })) : [];
}
