import type { Quad, Term } from 'n3';
import { localize, type Text } from '../../catalog/text.js';
import { localName, OWL, RDF, RDFS } from '../../rdf/iris.js';
import { readRdf } from '../../rdf/read-rdf.js';
import { DC, isXmlName, joinNamespaces, modernized, splitIri } from '../namespaces.js';
import type { Namespaces } from '../value.js';
import { Graph } from '../xmp/graph.js';
import { type Field, type Schema, slug } from './schema.js';

const IDENTIFYING = ['http://www.daml.org/2001/03/daml+oil#UnambiguousProperty', `${OWL}InverseFunctionalProperty`];
const PROPERTY_TYPES = [`${RDF}Property`, `${OWL}DatatypeProperty`, `${OWL}ObjectProperty`, ...IDENTIFYING];
const FORMS = new Map<string, Field['form']>([
  [`${RDF}Alt`, 'Alt'],
  [`${RDF}Seq`, 'Seq'],
  [`${RDF}Bag`, 'Bag'],
  [`${RDFS}Literal`, 'single'],
]);

/** Reads a schema in RdfPic's form, from RDF/XML or Turtle. Without `id`, it is named after its prefix or title. */
export function readSchema(bytes: Uint8Array, base: string, id?: string): Schema {
  const document = readRdf(bytes, { base });
  const graph = new Graph(document);
  const isProperty = (subject: Term): boolean => hasType(graph.about(subject), PROPERTY_TYPES);
  const properties = graph.subjects().filter((subject) => subject.termType === 'NamedNode' && isProperty(subject));
  if (properties.length === 0) throw new Error('it describes no rdf:Property, so it is not a schema');
  const head = graph.subjects().find((subject) => !isProperty(subject) && isProlog(graph.about(subject)));
  const prolog = head ? graph.about(head) : [];

  // rdf:ID names a property within the schema's own file, and dc:source says which namespace that stands for.
  const own = `${(head?.termType === 'NamedNode' ? head.value : base).replace(/#.*/, '')}#`;
  const source = objects(prolog, `${DC}source`)[0]
    ?.value.trim()
    .replace(/[^#/:]$/, '$&#');
  const placed = (iri: string): string => {
    const here = [own, `${base}#`].find((start) => iri.startsWith(start));
    return source && here ? source + iri.slice(here.length) : iri;
  };
  const namespace = source || partsOf(placed(properties[0]?.value ?? ''), document.namespaces).namespace;
  const title = textOf(objects(prolog, `${DC}title`));
  const name = id ?? chooseId(document.namespaces.get(namespace), localize(title, 'en'), base);
  const objectType = byLocalName(prolog, 'object-domain')?.value.trim();
  return {
    id: name,
    title: Object.keys(title).length > 0 ? title : { '': name },
    namespace,
    objectType: objectType ? placed(objectType) : undefined,
    fields: properties.map((subject) => {
      const iri = placed(subject.value);
      return readField(graph.about(subject), iri, name, partsOf(iri, document.namespaces).local);
    }),
    namespaces: joinNamespaces(document.namespaces, new Map([[namespace, name]])),
  };
}

function readField(statements: readonly Quad[], iri: string, schema: string, local: string): Field {
  const label = textOf(objects(statements, `${RDFS}label`));
  const invisible = byLocalName(statements, 'invisible');
  return {
    iri,
    name: `${schema}:${local}`,
    label: Object.keys(label).length > 0 ? label : { '': local },
    help: textOf(objects(statements, `${RDFS}comment`)),
    form: FORMS.get(objects(statements, `${RDFS}range`)[0]?.value ?? ''),
    preset: objects(statements, `${RDF}value`).flatMap(({ value }) => value.trim() || []),
    identifies: hasType(statements, IDENTIFYING),
    invisible: invisible !== undefined && invisible.value.trim() !== 'false',
  };
}

function isProlog(statements: readonly Quad[]): boolean {
  const stated = [...objects(statements, `${DC}title`), ...objects(statements, `${DC}source`)];
  return stated.length > 0 || byLocalName(statements, 'object-domain') !== undefined;
}

function chooseId(prefix: string | undefined, title: string | undefined, base: string): string {
  const wishes = [prefix ?? '', slug(title ?? ''), slug(localName(base).replace(/\.\w+$/, ''))];
  return wishes.find(isXmlName) ?? `schema-${wishes.at(-1)}`;
}

function partsOf(iri: string, declared: Namespaces): { namespace: string; local: string } {
  const parts = splitIri(iri, declared);
  if (!parts) throw new Error(`XMP cannot hold the property <${iri}>, which does not end in an XML name`);
  return parts;
}

function objects(statements: readonly Quad[], iri: string): Term[] {
  return statements.filter(({ predicate }) => modernized(predicate.value) === iri).map(({ object }) => object);
}

// RdfPic's help never gives the namespace of its two own terms.
function byLocalName(statements: readonly Quad[], name: string): Term | undefined {
  return statements.find(({ predicate }) => localName(predicate.value) === name)?.object;
}

function hasType(statements: readonly Quad[], types: readonly string[]): boolean {
  return objects(statements, `${RDF}type`).some(({ value }) => types.includes(value));
}

function textOf(terms: readonly Term[]): Text {
  const literals = terms.filter((term) => term.termType === 'Literal');
  return Object.fromEntries(literals.map(({ language, value }) => [language, value.trim().replace(/\s+/g, ' ')]));
}
