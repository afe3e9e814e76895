import type { Term } from 'n3';
import { RDF } from '../../rdf/iris.js';
import { DEPICTS, modernized } from '../namespaces.js';
import { type Field, fieldFor, isObjectSchema, type ObjectSchema, type Schema } from '../schemas/schema.js';
import {
  DEFAULT_LANGUAGE,
  isTranslated,
  itemsOf,
  languageOf,
  list,
  type Properties,
  textOf,
  type Value,
  valuesOf,
} from '../value.js';
import type { Graph } from '../xmp/graph.js';
import { schemaOf } from './objects.js';
import { withDefaults } from './values.js';

/** What plain RDF says of a photo, in XMP's forms. A subject that is an object of a schema is one in the photo. */
export function describePhoto(graph: Graph, subjects: readonly Term[], schemas: readonly Schema[]): Properties {
  const stated = subjects.flatMap((subject): Properties => {
    const properties = graph.propertiesOf(subject).map(({ iri, value }) => ({ iri: modernized(iri), value }));
    return objectSchemaOf(graph, subject, schemas)
      ? [{ iri: DEPICTS, value: { kind: 'structure', properties } }]
      : properties;
  });
  return shaped(stated, schemas);
}

export function objectSchemaOf(graph: Graph, subject: Term, schemas: readonly Schema[]): ObjectSchema | undefined {
  const types = graph
    .about(subject)
    .flatMap(({ predicate, object }) => (predicate.value === `${RDF}type` ? object.value : []));
  return schemas.filter(isObjectSchema).find(({ objectType }) => types.includes(objectType));
}

/** RDF repeats a property where XMP has a list, and tags a text where XMP has alternatives. */
function shaped(properties: Properties, schemas: readonly Schema[]): Properties {
  return [...new Set(properties.map(({ iri }) => iri))].map((iri) => {
    const values = valuesOf(properties, iri).map(withShapedFields);
    const items = itemsOf(
      values.map((value) => ({ iri, value })),
      iri,
    );
    const hasObjects = iri === DEPICTS && items.some((item) => schemaOf(schemas, item));
    return { iri, value: inForm(values, items, hasObjects ? 'Bag' : fieldFor(schemas, iri)?.form) };
  });
}

function withShapedFields(value: Value): Value {
  if (value.kind === 'structure') return { ...value, properties: withDefaults(shaped(value.properties, [])) };
  if (value.kind !== 'list') return value;
  const items = value.items.map(withShapedFields);
  return list(value.form, items);
}

function inForm(values: readonly Value[], items: readonly Value[], form: Field['form']): Value {
  const [only] = values.length === 1 ? values : [];
  const languages = new Set(items.map((item) => languageOf(item) ?? DEFAULT_LANGUAGE));
  const translates = languages.size === items.length && items.every((item) => textOf(item) !== undefined);
  if (form === 'Bag' || form === 'Seq') return list(form, only?.kind === 'list' ? items : items.map(withoutLanguage));
  const looksTranslated = !only || (isTranslated(only) && items.some(languageOf));
  if (translates && (form === 'Alt' || looksTranslated)) return list('Alt', items.map(withLanguage));
  return only ?? list('Bag', items);
}

function withLanguage(value: Value): Value {
  return value.kind === 'text' ? { ...value, language: value.language ?? DEFAULT_LANGUAGE } : value;
}

// RdfPic tagged every value with the form's language. Other programs read no keyword or name that has a tag.
function withoutLanguage(value: Value): Value {
  return value.kind === 'text' ? { ...value, language: undefined } : value;
}
