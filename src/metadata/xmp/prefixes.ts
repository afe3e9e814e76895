import { RDF } from '../../rdf/iris.js';
import { isXmlName, joinNamespaces, splitIri, USUAL_PREFIXES } from '../namespaces.js';
import type { Namespaces } from '../value.js';
import { unholdable } from './graph.js';

/** Gives the namespaces of one document their prefixes as they are used, a different one each. */
export class Prefixes {
  readonly used = new Map([[RDF, 'rdf']]);
  readonly #wished: Namespaces;

  constructor(wished: Namespaces) {
    this.#wished = joinNamespaces(wished, USUAL_PREFIXES);
  }

  /** The XML name of a property. */
  nameOf(iri: string): string {
    const parts = splitIri(iri, this.#wished);
    if (!parts) throw unholdable(`the property <${iri}> does not end in an XML name`);
    const prefix = this.used.get(parts.namespace) ?? this.#choose(parts.namespace);
    this.used.set(parts.namespace, prefix);
    return `${prefix}:${parts.local}`;
  }

  #choose(namespace: string): string {
    const wish = this.#wished.get(namespace) ?? '';
    const stem = isXmlName(wish) && !/^xml/i.test(wish) ? wish : 'ns';
    const taken = ['x', ...this.used.values()];
    let prefix = stem;
    for (let number = 2; taken.includes(prefix); number++) prefix = stem + number;
    return prefix;
  }
}
