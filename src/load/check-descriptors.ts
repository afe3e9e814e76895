import { existsSync } from 'node:fs';
import { DataFactory } from 'n3';
import type { Catalog, Finding } from '../catalog/catalog.js';
import { OWL, RDFS } from '../rdf/iris.js';
import { fsPath } from '../system/path-bytes.js';
import { Shipped } from './beside-shipped.js';
import { checkReferences } from './check-references.js';
import { checkTerms } from './check-terms.js';
import type { Descriptor, Graph } from './graph.js';
import { type Problem, toFinding } from './problem.js';
import { readDescriptor } from './read-descriptor.js';
import { type DescriptorFile, descriptorsIn, findDescriptors, isShipped } from './search-path.js';
import { abbreviate, isOurs, type Property } from './vocabulary.js';
import { type Sources, walk } from './walk-graph.js';

export interface CheckReport {
  /** The files that were checked. */
  readonly files: readonly string[];
  /** By file, then line. */
  readonly findings: readonly Finding[];
}

/** A fault that a later stage finds in the catalog: at a property of one of its things, or on a line. */
export type Remark = Pick<Problem, 'level' | 'message' | 'hint' | 'slip'> &
  ({ readonly iri: string; readonly property: Property } | Pick<Finding, 'file' | 'line'>);

type Review = (catalog: Catalog) => readonly Remark[];

/**
 * Checks the files and folders of `targets`, or with none everything on the search path.
 * Their references are looked up on the whole search path, which `descriptors` extends.
 */
export async function checkDescriptors(
  targets: readonly string[],
  descriptors?: readonly string[],
  review?: Review,
): Promise<CheckReport> {
  const { all, files } = placeTargets(targets, descriptors);
  const empty = targets.filter((target) => descriptorsIn([target]).length === 0).map(nothingIn);
  const shipped = new Shipped(all);
  const added = shipped.others.map(readDescriptor);
  const sources = files.some(isShipped) ? shipped.parsedAfter(added) : shipped.after(added);
  return { files, findings: [...empty, ...(await findingsOf(sources, files, review))] };
}

/**
 * The paths of the descriptors to check, and all that are read with them.
 * @internal
 */
export function placeTargets(
  targets: readonly string[],
  descriptors?: readonly string[],
): { files: string[]; all: DescriptorFile[] } {
  const onPath = findDescriptors(descriptors);
  const checked = targets.length > 0 ? descriptorsIn(targets) : onPath;
  // A file that is on the search path is checked in its place there; any other as if it came first.
  const placed = checked.map((file) => onPath.find(({ stamp }) => stamp === file.stamp) ?? { ...file, entry: -1 });
  const all = [...placed.filter(({ entry }) => entry < 0), ...onPath];
  const files = placed.map(({ path }) => path);
  return { files, all };
}

/**
 * Everything that is wrong with `files`, which are some of the `sources`.
 * @internal
 */
export async function findingsOf(
  sources: Sources,
  files: readonly string[],
  review: Review = () => [],
): Promise<Finding[]> {
  const walked = walk(sources);
  const { graph, catalog } = walked;
  const problems = [
    ...sources.descriptors.flatMap((descriptor) =>
      descriptor.problems.length > 0 ? descriptor.problems : irrelevant(descriptor),
    ),
    ...checkTerms(graph),
    ...graph.problems,
    ...checkReferences(walked, sources.base),
    ...review({ ...catalog, warnings: [] }).flatMap((remark) => located(graph, remark)),
  ]
    .filter(({ source }) => files.includes(source.file))
    .sort((a, b) => files.indexOf(a.source.file) - files.indexOf(b.source.file) || a.source.line - b.source.line);
  // A shared item is read once for each capability, and a wrong namespace shows on every line.
  const distinct = new Map<string, Problem>();
  for (const problem of problems) {
    const { source, message } = problem;
    const key = `${source.file} ${message.startsWith('unknown namespace') ? '' : source.line} ${message}`;
    if (!distinct.has(key)) distinct.set(key, problem);
  }
  return Promise.all([...distinct.values()].map(toFinding));
}

function located(graph: Graph, remark: Remark): Problem[] {
  if ('file' in remark) return [{ ...remark, source: { file: remark.file, line: remark.line, entry: 0 } }];
  const { iri, property, ...fault } = remark;
  const node = DataFactory.namedNode(iri);
  const source = graph.describe(node).get(property)?.[0] ?? graph.locate(node);
  return source ? [{ ...fault, source }] : [];
}

function nothingIn(file: string): Finding {
  const message = existsSync(fsPath(file)) ? 'the folder holds no .rdf or .ttl file' : 'no such file or directory';
  return { severity: 'error', file, line: 0, message };
}

/** Valid RDF that neither uses our vocabularies nor defines one. */
function irrelevant({ file, entry, statements }: Descriptor): Problem[] {
  const relevant = (iri: string): boolean => isOurs(abbreviate(iri)) || iri.startsWith(RDFS) || iri.startsWith(OWL);
  if (statements.some(({ quad }) => relevant(quad.predicate.value) || relevant(quad.object.value))) return [];
  const message = 'it describes no application, operation or MIME type';
  return [{ level: 'warning', source: { file, entry, line: 1 }, message, hint: 'are its namespaces right?' }];
}
