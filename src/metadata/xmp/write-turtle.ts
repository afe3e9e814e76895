import { DataFactory, type Quad_Object, Writer } from 'n3';
import { RDF } from '../../rdf/iris.js';
import { joinNamespaces } from '../namespaces.js';
import type { Description, Properties, Value } from '../value.js';
import { Prefixes } from './prefixes.js';

const { namedNode, literal } = DataFactory;

/** Descriptions as Turtle, with lists and structures nested where they are used. */
export function writeTurtle(descriptions: readonly Description[]): string {
  const prefixes = new Prefixes(joinNamespaces(...descriptions.map(({ namespaces }) => namespaces)));
  const declare = (value: Value): void => {
    if (value.kind === 'list') value.items.forEach(declare);
    for (const property of value.kind === 'structure' ? value.properties : []) {
      prefixes.nameOf(property.iri);
      declare(property.value);
    }
  };
  for (const { properties } of descriptions) declare({ kind: 'structure', properties });
  const writer = new Writer({ prefixes: Object.fromEntries([...prefixes.used].map(([iri, prefix]) => [prefix, iri])) });

  function state(about: string, properties: Properties): void {
    const pairs = pairsOf(properties);
    for (const { predicate, object } of pairs) writer.addQuad(link(about), predicate, object);
  }

  function pairsOf(properties: Properties): { predicate: ReturnType<typeof link>; object: Quad_Object }[] {
    return properties.map(({ iri, value }) => ({ predicate: link(iri), object: termOf(value) }));
  }

  function termOf(value: Value): Quad_Object {
    if (value.kind === 'text') return literal(value.text, value.datatype ? link(value.datatype) : value.language);
    if (value.kind === 'link') return link(value.text);
    if (value.kind === 'list') {
      const members = value.items.map((item, at) => ({ iri: `${RDF}_${at + 1}`, value: item }));
      return writer.blank(
        pairsOf([{ iri: `${RDF}type`, value: { kind: 'link', text: RDF + value.form } }, ...members]),
      );
    }
    if (value.about === undefined) return writer.blank(pairsOf(value.properties));
    state(value.about, value.properties);
    return link(value.about);
  }

  for (const { about, properties } of descriptions) state(about, properties);
  let text = '';
  // Without a stream, the writer answers at once.
  writer.end((_, result: string) => (text = result));
  return text;
}

// XMP lets a link hold characters that Turtle does not.
function link(iri: string): ReturnType<typeof namedNode> {
  return namedNode(iri.replace(/[\s<>"{}|^`\\]/g, encodeURIComponent));
}
