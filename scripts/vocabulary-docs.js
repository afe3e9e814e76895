import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Store } from 'n3';
import { importSource } from './import-source.js';
import { table } from './markdown-table.js';

const root = join(import.meta.dirname, '..');
const FILES = { mm: 'mimetype.owl', ops: 'operation.owl', apps: 'applications.owl', sx: 'sflux.owl' };
const VALUES = {
  'xsd:string': 'text',
  'xsd:boolean': 'boolean',
  'xsd:integer': 'integer',
  'xsd:decimal': 'number',
  'xsd:anyURI': 'URL',
  'http://www.w3.org/2000/01/rdf-schema#Literal': 'text with `xml:lang`',
  'http://www.w3.org/2000/01/rdf-schema#Class': 'IRI',
};

const { readRdf } = await importSource('src/rdf/read-rdf.ts');
const { OWL, RDF, RDFS } = await importSource('src/rdf/iris.ts');
const { abbreviate, CLASSES, NAMESPACES } = await importSource('src/load/vocabulary.ts');

/** Enough for a first descriptor, by the class on which each stands. */
const FIRST_TERMS = {
  'ops:Operation': ['ops:name', 'sx:result', 'sx:parameters'],
  'apps:Application': ['apps:name', 'apps:execCommand', 'apps:canPerform'],
  'sx:Capability': ['apps:operation', 'apps:toMimeType', 'apps:parameters', 'sx:outputMode', 'sx:example'],
  'sx:Item': ['sx:value'],
};
const LIST = new Intl.ListFormat('en-GB');
const GENERATED = '<!-- Generated from descriptors/vocabulary/ by `npm run docs`. -->';

/** docs/vocabulary.md, from the OWL files. */
export function vocabularyPage() {
  const { properties } = readVocabulary();
  const rows = Object.entries(FIRST_TERMS).flatMap(([owner, names]) =>
    names.map((name) => {
      const [term, , meaning] = rowOf(properties.find((one) => one.name === name));
      return [term, `[${owner.split(':')[1]}](more-vocabulary.md${anchorOf(owner)})`, meaning];
    }),
  );
  return pageOf([
    '# Vocabulary',
    GENERATED,
    `These twelve terms are enough for most programs. An operation says what can be done, an application names a program, and
a capability joins the two with a command line, which is a list of items. [Describing a program](descriptors.md#a-pack) shows
them at work, and [More vocabulary](more-vocabulary.md) has the other terms.`,
    table(['Term', 'Stands on', 'Meaning'], rows),
  ]);
}

/** docs/more-vocabulary.md: every term that the first page leaves out. */
export function moreVocabularyPage() {
  const { ontologies, classes, properties } = readVocabulary();
  const namespaces = Object.entries(FILES).map(([prefix, file], at) => [
    `\`${prefix}:\``,
    `\`${NAMESPACES[prefix]}\``,
    `[${file}](../descriptors/vocabulary/${file})`,
    ontologies[at].comment,
  ]);
  // A term that stands on several classes is described once, and the later classes link to that place.
  const places = new Map(Object.values(FIRST_TERMS).flatMap((names) => names.map((name) => [name, 'vocabulary.md'])));
  const sections = classes
    .sort((a, b) => CLASSES.indexOf(a.name) - CLASSES.indexOf(b.name))
    .flatMap(({ name, comment }) => {
      const terms = properties.filter((one) => one.domains.includes(name));
      const links = terms
        .filter((one) => places.has(one.name))
        .map((one) => `[\`${one.name}\`](${places.get(one.name)})`);
      const fresh = terms.filter((one) => !places.has(one.name));
      for (const one of fresh) places.set(one.name, anchorOf(name));
      const others = `It takes ${LIST.format(fresh.length > 0 ? [...links, 'the terms below'] : links)}.`;
      return [
        `## ${name}`,
        links.length > 0 ? `${comment} ${others}` : comment,
        ...(fresh.length > 0 ? [table(['Property', 'Value', 'Meaning'], fresh.map(rowOf))] : []),
      ];
    });
  return pageOf([
    '# More vocabulary',
    GENERATED,
    'Every term that a descriptor can use, beyond [the first twelve](vocabulary.md).',
    table(['Prefix', 'Namespace', 'OWL', 'Contents'], namespaces),
    ...sections,
  ]);
}

function anchorOf(className) {
  return `#${className.replace(':', '').toLowerCase()}`;
}

function rowOf({ name, range, comment }) {
  return [`\`${name}\``, VALUES[range] ?? `\`${range}\``, comment];
}

function pageOf(blocks) {
  return `${blocks.join('\n\n')}\n`;
}

/** The ontologies, classes and properties of the OWL files, in the order in which they are written. */
export function readVocabulary() {
  const quads = Object.values(FILES)
    .map((name) => join(root, 'descriptors/vocabulary', name))
    .flatMap((file) => readRdf(readFileSync(file), { base: pathToFileURL(file).href }).statements)
    .map(({ quad }) => quad);
  const store = new Store(quads);
  const lists = store.extractLists();
  const one = (subject, property) => store.getObjects(subject, property, null)[0];
  const unite = (domain) => (domain ? (lists[one(domain, `${OWL}unionOf`)?.value] ?? [domain]) : []);
  const declared = (...kinds) =>
    quads
      .filter(({ subject, predicate }) => subject.termType === 'NamedNode' && predicate.value === `${RDF}type`)
      .filter(({ object }) => kinds.some((kind) => object.value === OWL + kind))
      .map(({ subject }) => ({
        name: abbreviate(subject.value),
        comment: one(subject, `${RDFS}comment`).value.replace(/\s+/g, ' '),
        domains: unite(one(subject, `${RDFS}domain`)).map(({ value }) => abbreviate(value)),
        range: abbreviate(one(subject, `${RDFS}range`)?.value ?? ''),
      }));
  return {
    ontologies: declared('Ontology'),
    classes: declared('Class'),
    properties: declared('ObjectProperty', 'DatatypeProperty'),
  };
}
