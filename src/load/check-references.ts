import mime from 'mime';
import type { Catalog, Described, MimeType } from '../catalog/catalog.js';
import { localName, TYPE_DATA } from '../rdf/iris.js';
import type { Graph, Value } from './graph.js';
import type { Problem } from './problem.js';
import type { Class, Property } from './vocabulary.js';
import type { Walk } from './walk-graph.js';

const TARGETS = [
  ['apps:operation', 'ops:Operation'],
  ['sx:finish', 'ops:Operation'],
  ['mm:canApply', 'ops:Operation'],
  ['ops:hasCategory', 'ops:Category'],
  ['ops:hasFather', 'ops:Category'],
  ['mm:hasContent', 'mm:ContentType'],
] as const;

/** Finds references that lead nowhere or in a circle, and ids that two things share. */
export function checkReferences(walk: Walk, base?: Catalog): Problem[] {
  const {
    graph,
    catalog: { operations, applications, types },
  } = walk;
  const taken = {
    'ops:Operation': base?.operations.map(({ iri }) => iri),
    'ops:Category': base?.categories.map(({ iri }) => iri),
    'mm:ContentType': base && [...new Set(base.types.flatMap(({ content }) => (content ? TYPE_DATA + content : [])))],
  };
  return [
    ...TARGETS.flatMap(([property, target]) => dangling(graph, property, target, taken[target])),
    ...unknownTypes(graph, walk),
    ...typeFaults(graph, types),
    ...sharedIds(graph, 'ops:Operation', operations, base?.operations),
    ...sharedIds(graph, 'apps:Application', applications, base?.applications),
  ];
}

function dangling(graph: Graph, property: Property, target: Class, taken: readonly string[] = []): Problem[] {
  const described = [...graph.instances(target).map(({ term }) => term.value), ...taken];
  const candidates = described.map(localName);
  return graph.valuesOf(property).flatMap((source) => {
    const iri = source.term.value.trim();
    if (described.includes(iri) || graph.describe(source.term).has('rdf:_1')) return [];
    const word = localName(iri);
    const namesake = described[candidates.indexOf(word)];
    const message = `${property} refers to ${iri}, which is not described`;
    const help = namesake ? { hint: `did you mean ${namesake}?` } : { slip: { word, candidates } };
    return [{ level: 'error', source, message, ...help }];
  });
}

/** A type need not be declared, but one that nobody has heard of is likely a slip. */
function unknownTypes(graph: Graph, { types }: Walk): Problem[] {
  const majorOf = (name: string): string => `${name.split('/')[0]}/*`;
  const declared = types.types.map(({ name }) => name);
  const contents = graph.instances('mm:ContentType').map(({ term }) => `${localName(term.value).toLowerCase()}/*`);
  const known = new Set([...declared, ...declared.map(majorOf), ...contents]);
  return types.references
    .filter(({ name }) => !known.has(name) && !mime.getExtension(name))
    .map(({ name, source }) => ({
      level: known.has(majorOf(name)) ? 'warning' : 'error',
      source,
      message: `${name} is not a known MIME type`,
      slip: { word: name, candidates: [...known] },
      hint: 'to add a type, describe it as an mm:MimeType with its sx:extensions',
    }));
}

function typeFaults(graph: Graph, types: readonly MimeType[]): Problem[] {
  const parents = new Map(types.map(({ name, parents }) => [name, parents]));
  return graph.instances('mm:MimeType').flatMap((source): Problem[] => {
    const properties = graph.describe(source.term);
    const name = properties.get('mm:name')?.[0]?.term.value.trim().toLowerCase();
    if (!name) return [{ level: 'error', source, message: `${localName(source.term.value)} has no mm:name` }];
    const ancestors = new Set(parents.get(name));
    for (const ancestor of ancestors) for (const parent of parents.get(ancestor) ?? []) ancestors.add(parent);
    if (!ancestors.has(name)) return [];
    return [
      { level: 'error', source: properties.get('sx:parent')?.[0] ?? source, message: `${name} descends from itself` },
    ];
  });
}

function sharedIds(
  graph: Graph,
  kind: Class,
  things: readonly Described[],
  taken: readonly Described[] = [],
): Problem[] {
  const sources = new Map<string, Value>(graph.instances(kind).map((source) => [source.term.value, source]));
  const first = new Map<string, Described>();
  return things
    .filter((one) => sources.has(one.iri) || taken.includes(one))
    .sort((a, b) => a.entry - b.entry)
    .flatMap((thing): Problem[] => {
      const rival = first.get(thing.id.toLowerCase());
      if (!rival) {
        first.set(thing.id.toLowerCase(), thing);
        return [];
      }
      const clash = (at: Described, other: Described): Problem => ({
        level: at.entry === other.entry ? 'error' : 'warning',
        source: sources.get(at.iri) as Value,
        message: `the id ${at.id} ${at.entry === other.entry ? 'is also that of' : 'hides'} ${other.iri}`,
        hint: 'choose another id, or use that IRI to add to its description',
      });
      return rival.entry === thing.entry ? [clash(rival, thing), clash(thing, rival)] : [clash(rival, thing)];
    });
}
