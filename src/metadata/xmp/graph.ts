import type { Quad, Term } from 'n3';
import type { RdfDocument } from '../../rdf/document.js';
import { RDF, XSD } from '../../rdf/iris.js';
import { MAX_DEPTH } from '../../rdf/limits.js';
import { abbreviate } from '../namespaces.js';
import { type ListForm, list, literal, type Namespaces, type Properties, type Value } from '../value.js';

const LIST_FORMS = new Map((['Alt', 'Seq', 'Bag'] as const).map((form) => [RDF + form, form]));

/** An RDF graph, read as the trees that XMP can hold. Whatever is not a tree is refused, never left out. */
export class Graph {
  readonly #statements = new Map<string, Quad[]>();
  readonly #visited = new Set<string>();
  readonly #namespaces: Namespaces;

  constructor({ statements, namespaces }: RdfDocument) {
    this.#namespaces = namespaces;
    const seen = new Set<string>();
    for (const { quad } of statements) {
      const { subject, predicate, object } = quad;
      const key = `${subject.id} ${predicate.id} ${object.id}`;
      if (seen.has(key)) continue;
      seen.add(key);
      const known = this.#statements.get(subject.id);
      if (known) known.push(quad);
      else this.#statements.set(subject.id, [quad]);
    }
  }

  subjects(): Term[] {
    return [...this.#statements.values()].flatMap(([first]) => first?.subject ?? []);
  }

  /** The subjects that are nobody's value. A photo may link to itself. */
  roots(): Term[] {
    const links = [...this.#statements.values()].flat().filter(({ subject, object }) => !subject.equals(object));
    const values = new Set(links.map(({ object }) => object.id));
    return this.subjects().filter(({ id }) => !values.has(id));
  }

  about(subject: Term): readonly Quad[] {
    return this.#statements.get(subject.id) ?? [];
  }

  /** The tree under a subject. */
  propertiesOf(subject: Term, within: readonly string[] = []): Properties {
    if (within.length >= MAX_DEPTH / 2) throw unholdable(`it nests deeper than the limit of ${MAX_DEPTH} levels`);
    this.#visited.add(subject.id);
    return this.about(subject).map((quad) => ({
      iri: quad.predicate.value,
      value: this.#valueOf(quad, [...within, subject.id]),
    }));
  }

  /** Throws if a statement is in none of the trees that were read. */
  checkAllRead(): void {
    const stray = this.subjects().find(({ id }) => !this.#visited.has(id));
    if (stray) throw unholdable(`the statements about ${nameOf(stray)} form a cycle`);
  }

  #valueOf({ predicate, object }: Quad, within: readonly string[]): Value {
    const refuse = (what: string): Error => unholdable(`${abbreviate(predicate.value, this.#namespaces)} ${what}`);
    if (object.termType === 'Literal') {
      const isPlain = object.language !== '' || object.datatype.value === `${XSD}string`;
      return isPlain
        ? literal(object.value, object.language)
        : { ...literal(object.value), datatype: object.datatype.value };
    }
    const isNamed = object.termType === 'NamedNode';
    if (!isNamed && object.termType !== 'BlankNode') throw refuse('is a statement about a statement');
    // A name stands for its resource anywhere, so only the first mention carries the description.
    if (isNamed && !within.slice(1).includes(object.id)) {
      if (this.#visited.has(object.id) || this.about(object).length === 0) return { kind: 'link', text: object.value };
    }
    if (within.includes(object.id)) throw refuse('leads back to where it started, in a cycle');
    if (this.#visited.has(object.id)) throw refuse('shares its value with another property');

    const properties = this.propertiesOf(object, within);
    if (properties.some(({ iri }) => iri === `${RDF}first`)) throw refuse('is an RDF collection, not a Bag or a Seq');
    const form = formOf(properties);
    if (!form) return { kind: 'structure', properties, about: isNamed ? object.value : undefined };
    const members = properties.filter(({ iri }) => placeOf(iri) > 0).sort((a, b) => placeOf(a.iri) - placeOf(b.iri));
    if (members.length + 1 < properties.length) throw refuse(`is a ${form} that has properties besides its items`);
    return list(
      form,
      members.map(({ value }) => value),
    );
  }
}

export function unholdable(cause: string): Error {
  return new Error(`XMP cannot hold this graph: ${cause}`);
}

export function nameOf({ termType, value }: Term): string {
  return termType === 'NamedNode' ? `<${value}>` : 'a node without a name';
}

function formOf(properties: Properties): ListForm | undefined {
  const types = properties.flatMap(({ iri, value }) => (iri === `${RDF}type` && 'text' in value ? value.text : []));
  return types.map((type) => LIST_FORMS.get(type)).find(Boolean);
}

function placeOf(iri: string): number {
  return iri.startsWith(`${RDF}_`) ? Number(iri.slice(RDF.length + 1)) : 0;
}
