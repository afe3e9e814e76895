import { dirname, relative, resolve } from 'node:path';
import type { Application } from '../../catalog/application.js';
import type { Catalog } from '../../catalog/catalog.js';
import type { Operation } from '../../catalog/operation.js';
import { Shipped } from '../../load/beside-shipped.js';
import { findingsOf } from '../../load/check-descriptors.js';
import { compileDescriptors } from '../../load/compile-catalog.js';
import { Graph, usual } from '../../load/graph.js';
import { keepNamesakesApart } from '../../load/namesakes.js';
import { parseDescriptor, type ReadDescriptor, readDescriptor } from '../../load/read-descriptor.js';
import { descriptorsIn, findDescriptors, userFolder } from '../../load/search-path.js';
import type { Sources } from '../../load/walk-graph.js';
import { localName } from '../../rdf/iris.js';
import { checkOperations, stepFaults } from '../../resolve/check-operations.js';
import { createContext } from '../../resolve/context.js';
import { allParameters } from '../../resolve/verbs.js';
import { SfluxError } from '../../system/error.js';
import { hasRawBytes } from '../../system/path-bytes.js';
import { exists } from '../../system/paths.js';
import type { CommandEntry } from '../command.js';
import type { Limits } from '../examples/run-example.js';
import { exampleCall } from '../info/example-call.js';
import { checkNames } from '../steps/check-names.js';
import type { Blueprint, Checks, Place, Warning } from './blueprint.js';
import { chooseOffers, copyBlueprint } from './copy-capability.js';
import { commandBlueprint } from './draft.js';
import { packName } from './names.js';
import { checkVacancy, isWithin, type Pack, pathsFor, planPack } from './pack.js';
import type { Request } from './request.js';
import { tryOut } from './trial.js';

/** A descriptor that has passed `sflux check`, and is yet to be saved. */
export interface Proposal {
  readonly pack: Pack;
  readonly xml: string;
  readonly application: string;
  readonly operation: string;
  /** The descriptor defines the operation, too. */
  readonly isNew: boolean;
  /** The facts that a real run has changed. */
  readonly proposedChanges: readonly string[] | undefined;
  /** The scripts of which it gets a copy. */
  readonly copiedScripts: readonly string[];
  readonly example: string;
  readonly warnings: readonly Warning[];
}

interface Setting extends Limits {
  /** What the search path gives now. */
  readonly catalog: Catalog;
  /** Extends the search path. */
  readonly descriptors: readonly string[] | undefined;
  readonly commands: readonly CommandEntry[];
  /** Whether it is an error that one of its files exists. */
  readonly needsVacancy: boolean;
}

/** From the root, every file has a relative path already, so a trial needs no copies. */
const TRIAL_PATH = '/sflux-new.rdf';
const fromRoot: Place = (path) => relative('/', path);

/** Drafts the descriptor, and tries it among the others on the search path. */
export async function propose(request: Request, setting: Setting): Promise<Proposal> {
  const onPath = findDescriptors(setting.descriptors);
  const inPack = request.pack !== undefined && exists(request.pack) ? descriptorsIn([request.pack]) : [];
  const added = inPack.filter(({ stamp }) => !onPath.some((one) => one.stamp === stamp));
  const shipped = new Shipped([...added.map((file) => ({ ...file, entry: -1 })), ...onPath]);
  const everything = shipped.others.map(readDescriptor);
  const { name, others, blueprint } = await blueprintFor(
    request,
    shipped,
    everything,
    added.length > 0 ? undefined : setting.catalog,
  );
  const isHome = (file: string): boolean => isWithin(request.pack ?? userFolder(), file);
  const entry = everything.find(({ file }) => isHome(file))?.entry ?? -1;
  const draft = blueprint.xml(fromRoot, request);
  if (hasRawBytes(draft)) throw new SfluxError('usage', 'the command line has a byte that is not UTF-8');
  const trial = parseDescriptor(Buffer.from(draft), TRIAL_PATH, entry);
  const all = shipped.after([trial, ...others].sort((a, b) => a.entry - b.entry));
  const warnings = await review(blueprint, all, setting);
  const context = createContext(await compileDescriptors(all));
  const operation = context.catalog.operations.find(({ iri }) => iri === blueprint.operation) as Operation;
  const application = context.catalog.applications.find(({ iri }) => iri === blueprint.application) as Application;
  const valueFiles = filesAmong(request, context.catalog, operation);
  const samples = request.samples.map((path) => resolve(path));
  const pack = planPack(name, request.pack, blueprint.scripts, [...samples, ...valueFiles.values()]);
  if (setting.needsVacancy) checkVacancy(pack);

  const exampleAt = (place: Place): NonNullable<Checks['example']> => ({
    samples: samples.map(place),
    values: { ...request.values, ...Object.fromEntries([...valueFiles].map(([name, path]) => [name, place(path)])) },
    facts: [],
    texts: [],
  });
  const proposes = samples.length > 0 && blueprint.lacksChanges && request.changes === undefined;
  const subject = { file: TRIAL_PATH, operation, application };
  const given = { changes: request.changes, example: exampleAt(fromRoot) };
  const tried = samples.length > 0 ? await tryOut(context.catalog, subject, given, proposes, setting) : undefined;
  const place: Place = (path) => pack.places.get(path) ?? relative(dirname(pack.path), path);
  const { samples: placed, values } = exampleAt(place);
  const example = tried?.example && { ...tried.example, samples: placed, values };
  const xml = blueprint.xml(place, { changes: tried?.changes ?? request.changes, example });
  if (hasRawBytes(xml) || parseDescriptor(Buffer.from(xml), pack.path, entry).problems.length > 0)
    throw new SfluxError('usage', 'a descriptor cannot hold the example', {
      details: ['it has a character that is not text'],
    });
  const secrets = allParameters(context.catalog, operation).filter(({ name, secret }) => secret && name in values);
  return {
    pack,
    xml,
    application: application.id,
    operation: operation.id,
    isNew: blueprint.isNew,
    proposedChanges: proposes ? tried?.changes : undefined,
    copiedScripts: pack.copies.filter(({ from }) => blueprint.scripts.includes(from)).map(({ to }) => to),
    example: exampleCall(context, { operation, applications: [{ application }] }),
    warnings: [
      ...warnings,
      ...(context.locate(application) ? [] : [{ message: `${application.commands[0]} is not installed` }]),
      ...blueprint.warnings,
      ...(tried?.warnings ?? []),
      ...secrets
        .slice(0, 1)
        .map(({ name }) => ({ message: `the descriptor holds the example's ${name} as plain text` })),
    ],
  };
}

/** The file that this one would replace is left out, or the operation that it defines would seem to exist already. */
async function blueprintFor(
  request: Request,
  shipped: Shipped,
  everything: readonly ReadDescriptor[],
  compiled: Catalog | undefined,
): Promise<{ name: string; others: ReadDescriptor[]; blueprint: Blueprint }> {
  const without = (name: string): ReadDescriptor[] =>
    everything.filter(({ file }) => !pathsFor(name, request.pack).includes(file));
  const catalogOf = async (some: readonly ReadDescriptor[]): Promise<Catalog> =>
    compiled && some.length === everything.length ? compiled : compileDescriptors(shipped.after(some));
  if ('command' in request) {
    const name = packName(request.command.program, request.operation);
    const others = without(name);
    const { descriptors, base } = shipped.after(others);
    const described = new Set([
      ...keepNamesakesApart(descriptors, usual).flatMap(({ statements }) =>
        statements.map(({ quad }) => quad.subject.value),
      ),
      ...(base?.operations.map(({ iri }) => iri) ?? []),
    ]);
    return { name, others, blueprint: await commandBlueprint(request, await catalogOf(others), described) };
  }
  const [original] = await chooseOffers(createContext(await catalogOf(everything)), request);
  const operation = request.operation || original.operation.id;
  const name = packName(original.application.id, operation);
  const others = without(name);
  const context = createContext(await catalogOf(others));
  const copy = { ...request, operation, from: original.operation.iri, application: original.application.iri };
  return {
    name,
    others,
    blueprint: copyBlueprint(
      copy,
      await chooseOffers(context, copy),
      context,
      new Graph(shipped.parsedAfter(others).descriptors),
    ),
  };
}

/** Gives the warnings of `sflux check`, and throws its errors. */
async function review({ isNew, operation }: Blueprint, all: Sources, { commands }: Setting): Promise<Warning[]> {
  const findings = await findingsOf(all, [TRIAL_PATH], (catalog) => [
    ...checkOperations(catalog),
    ...checkNames(catalog, commands),
  ]);
  const details = findings.filter(({ severity }) => severity === 'error').map(({ message }) => message);
  if (details.length === 0) return findings;
  const hints = isNew ? ['sflux new --help'] : [`sflux info ${localName(operation)}`];
  throw new SfluxError('usage', 'that would not make a valid descriptor', { details, hints });
}

/** Checks the example's values, and gives the files that they name, by parameter. */
function filesAmong({ values }: Request, catalog: Catalog, operation: Operation): Map<string, string> {
  const [fault] = stepFaults(catalog, { operation: operation.iri, values });
  if (fault) throw new SfluxError('usage', fault.replace(operation.iri, operation.id));
  const parameters = allParameters(catalog, operation).filter(({ name, type }) => type === 'file' && name in values);
  return new Map(parameters.map(({ name }) => [name, resolve(values[name] ?? '')]));
}
