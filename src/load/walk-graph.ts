import type { Catalog } from '../catalog/catalog.js';
import type { Operation } from '../catalog/operation.js';
import { type Descriptor, Graph, type Value } from './graph.js';
import { readApplication } from './read-application.js';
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

const walks = new WeakMap<readonly Descriptor[], Walk>();

/**
 * Reads the catalog out of the descriptors, once for a list that is both checked and compiled.
 * They may refer to the operations and types of `base`, which are then not part of the result.
 */
export function walkDescriptors(descriptors: readonly Descriptor[], base?: Catalog): Walk {
  if (base) return walkGraph(new Graph(descriptors), base);
  const walk = walks.get(descriptors) ?? walkGraph(new Graph(descriptors));
  walks.set(descriptors, walk);
  return walk;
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
  const categories = readCategories(graph, references);
  const catalog = {
    types: types.types,
    categories,
    operations: all.map((each) => each.operation),
    applications,
    facts: readFacts(graph),
    glossary: readGlossary(graph),
  };
  return { catalog, types, graph };
}
