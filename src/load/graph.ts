import { DataFactory, type Quad, Store, type Term } from 'n3';
import type { Statement } from '../rdf/document.js';
import { RDF } from '../rdf/iris.js';
import type { Problem, Source } from './problem.js';
import { abbreviate, type Class, expand, type Property, type Role } from './vocabulary.js';

export interface Descriptor {
  readonly file: string;
  readonly entry: number;
  readonly statements: readonly Statement[];
}

/** The object of a statement, and where it was stated. */
export interface Value extends Source {
  readonly term: Term;
  readonly betweenTags: boolean;
  /** Its place among all statements: by entry, then file, then position. */
  readonly order: number;
}

/** The statements of all descriptors in one store, with the source of each, and what reading them brought up. */
export class Graph {
  readonly problems: Problem[] = [];
  /** What each node has been read as, by its id. */
  readonly roles = new Map<string, Set<Role>>();
  readonly #store = new Store();
  readonly #values = new Map<string, Value>();
  readonly #subjects = new Map<string, ReadonlyMap<string, readonly Value[]>>();

  /** `descriptors` are in search-path order. */
  constructor(descriptors: readonly Descriptor[]) {
    let order = 0;
    for (const { file, entry, statements } of descriptors) {
      const graph = DataFactory.namedNode(`urn:sflux:entry:${entry}`);
      for (const { quad: stated, line, betweenTags } of statements) {
        const quad = DataFactory.quad(usual(stated.subject), usual(stated.predicate), usual(stated.object), graph);
        if (!this.#store.addQuad(quad)) continue;
        this.#values.set(keyOf(quad), { term: quad.object, file, line, entry, betweenTags, order: order++ });
      }
    }
  }

  /** Everything said of a subject, by property (`apps:name`), in the order in which it was said. */
  describe(subject: Term): ReadonlyMap<string, readonly Value[]> {
    const known = this.#subjects.get(subject.id);
    if (known) return known;
    const properties = new Map<string, Value[]>();
    for (const { quad, value } of this.#match(subject, null, null)) {
      const property = abbreviate(quad.predicate.value);
      const values = properties.get(property);
      if (values) values.push(value);
      else properties.set(property, [value]);
    }
    this.#subjects.set(subject.id, properties);
    return properties;
  }

  /** The members of a class, and the subjects that one of the properties shows to be members. */
  instances(name: Class, ...properties: readonly Property[]): Value[] {
    const named = DataFactory.namedNode;
    const matches = [
      ...this.#match(null, named(`${RDF}type`), named(expand(name))),
      ...properties.flatMap((property) => this.#match(null, named(expand(property)), null)),
    ];
    const subjects = new Map<string, Value>();
    for (const { quad, value } of matches) {
      if (!subjects.has(quad.subject.id)) subjects.set(quad.subject.id, { ...value, term: quad.subject });
    }
    return [...subjects.values()];
  }

  /** Every value of a property, whatever its subject. */
  valuesOf(property: Property): Value[] {
    return this.#match(null, DataFactory.namedNode(expand(property)), null).map(({ value }) => value);
  }

  isReferredTo(term: Term): boolean {
    return this.#store.countQuads(null, null, term, null) > 0;
  }

  /** Every subject, at its first statement. */
  subjects(): Value[] {
    return this.#store.getSubjects(null, null, null).map((term) => {
      const [first] = [...this.describe(term).values()].flat();
      return { ...(first as Value), term };
    });
  }

  #match(subject: Term | null, predicate: Term | null, object: Term | null): { quad: Quad; value: Value }[] {
    return this.#store
      .getQuads(subject, predicate, object, null)
      .map((quad) => ({ quad, value: this.#values.get(keyOf(quad)) as Value }))
      .sort((a, b) => a.value.order - b.value.order);
  }
}

function keyOf({ graph, subject, predicate, object }: Quad): string {
  return `${graph.id} ${subject.id} ${predicate.id} ${object.id}`;
}

// The original documents never show the namespace of operations, so both likely spellings are in use.
function usual<T extends Term>(term: T): T {
  if (term.termType !== 'NamedNode' || !/^http:\/\/sflow\.org\/\w+\/2005-06\/operations#/.test(term.value)) return term;
  return DataFactory.namedNode(term.value.replace('operations#', 'operation#')) as T;
}
