import type { Catalog, Described } from '../catalog/catalog.js';
import type { Operation } from '../catalog/operation.js';
import { Graph, type Value } from './graph.js';
import { readApplication } from './read-application.js';
import type { ReadDescriptor } from './read-descriptor.js';
import { readFacts } from './read-facts.js';
import { readGlossary } from './read-glossary.js';
import { readCategories, readOperation } from './read-operations.js';
import { TypeNames } from './read-types.js';
import { Resource } from './resource.js';

export interface Walk {
  readonly catalog: Omit<Catalog, 'warnings'>;
  readonly types: TypeNames;
  /** What is wrong is left in its `problems`. */
  readonly graph: Graph;
}

export interface Sources {
  readonly descriptors: readonly ReadDescriptor[];
  /** What is described after them on the search path. They may perform its operations and take its types. */
  readonly base?: Catalog;
}

const walks = new WeakMap<Sources, Walk>();

/** Reads the catalog out of the descriptors, once for sources that are both checked and compiled. */
export function walk(sources: Sources): Walk {
  const walked = walks.get(sources) ?? walkGraph(new Graph(sources.descriptors), sources.base);
  walks.set(sources, walked);
  return walked;
}

function walkGraph(graph: Graph, base?: Catalog): Walk {
  const types = new TypeNames(graph, base?.types);
  const operations = new Map<string, { reference: Value; operation: Operation }>();

  // An operation that is only referred to still runs.
  function operation(reference: Value): Operation {
    const taken = base?.operations.find(({ iri }) => iri === reference.term.value);
    if (taken) return taken;
    const known = operations.get(reference.term.id) ?? { reference, operation: readOperation(graph, reference, types) };
    operations.set(reference.term.id, known);
    return known.operation;
  }

  const described = graph.instances('ops:Operation', 'ops:returnMimeType', 'ops:groupOperation', 'sx:result');
  for (const reference of described) {
    if (reference.term.termType === 'NamedNode') operation(reference);
    else
      graph.problems.push({ level: 'broken', source: reference, message: 'an operation has no rdf:ID or rdf:about' });
  }
  const applications = graph
    .instances('apps:Application', 'apps:canPerform')
    .map((reference) => readApplication(new Resource(graph, reference, 'application'), { types, operation }));
  const all = [...operations.values()];
  const references = all.map(({ reference }) => reference);
  const { terms, examples } = readGlossary(graph);
  const catalog = {
    types: types.types,
    categories: before(readCategories(graph, references), base?.categories),
    operations: before(
      all.map((each) => each.operation),
      base?.operations,
    ),
    applications: before(applications, base?.applications),
    facts: [...readFacts(graph), ...(base?.facts ?? [])],
    glossary: {
      terms: [...terms, ...(base?.glossary?.terms ?? [])],
      examples: [...examples, ...(base?.glossary?.examples ?? [])],
    },
  };
  return { catalog, types, graph };
}

/** A thing of the base that is only referred to has been read without its description. */
function before<T extends Described>(own: readonly T[], taken: readonly T[] = []): T[] {
  return [...own.filter(({ iri }) => !taken.some((one) => one.iri === iri)), ...taken];
}
