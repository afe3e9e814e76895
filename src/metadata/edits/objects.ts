import { RDF } from '../../rdf/iris.js';
import { DEPICTS } from '../namespaces.js';
import type { Entries } from '../preferences.js';
import { isObjectSchema, type ObjectSchema, type Schema } from '../schemas/schema.js';
import {
  isEmpty,
  itemsOf,
  list,
  type Properties,
  type Structure,
  textsIn,
  type Value,
  valuesOf,
  withValue,
} from '../value.js';
import { setTexts } from './values.js';

const TYPE = `${RDF}type`;

/** The schema that a value is an object of. */
export function schemaOf<T extends Schema>(schemas: readonly T[], value: Value): (T & ObjectSchema) | undefined {
  const types = value.kind === 'structure' ? valuesOf(value.properties, TYPE).flatMap(textsIn) : [];
  return schemas.filter(isObjectSchema).find(({ objectType }) => types.includes(objectType));
}

/** A photo's objects of one schema, such as the people in it. */
export function objectsIn(properties: Properties, schema: ObjectSchema): Structure[] {
  return itemsOf(properties, DEPICTS).filter((item): item is Structure => schemaOf([schema], item) !== undefined);
}

/** Replaces the objects of one schema, and leaves the others where they are. */
export function withObjects(properties: Properties, schema: ObjectSchema, objects: readonly Structure[]): Properties {
  const before = itemsOf(properties, DEPICTS);
  const queue = [...objects];
  const items = [...before.flatMap((item) => (schemaOf([schema], item) ? (queue.shift() ?? []) : item)), ...queue];
  if (items.length === before.length && items.every((item, at) => item === before[at])) return properties;
  return withValue(properties, DEPICTS, items.length > 0 ? list('Bag', items) : undefined);
}

/** Adds an object to a list, or its properties to the one there that is the same object. */
export function joinObject(objects: readonly Structure[], schema: ObjectSchema, object: Structure): Structure[] {
  const same = findSame(objects, schema, object);
  if (!same) return [...objects, object];
  const others = same.properties.filter(({ iri }) => valuesOf(object.properties, iri).length === 0);
  return objects.map((one) => (one === same ? { ...same, properties: [...object.properties, ...others] } : one));
}

/**
 * The one that shares an unambiguous value with `object`. Where one of the two has none, it is the only one that
 * agrees with it in all that they both say, so that a name can stand for a person who is known.
 */
export function findSame(
  objects: readonly Structure[],
  schema: ObjectSchema,
  object: Structure,
): Structure | undefined {
  const keys = schema.fields.filter(({ identifies }) => identifies).map(({ iri }) => iri);
  const own = identitiesOf(object, keys);
  const identified = objects.find((other) => identitiesOf(other, keys).some((one) => own.includes(one)));
  if (identified) return identified;
  const fields = schema.fields.map(({ iri }) => iri);
  const agreeing = objects.filter((other) => {
    const shared = fields
      .map((iri) => [object, other].map((one) => identitiesOf(one, [iri]).join()))
      .filter((pair) => pair.every(Boolean));
    return (
      shared.length > 0 &&
      shared.every(([a, b]) => a === b) &&
      (own.length === 0 || identitiesOf(other, keys).length === 0)
    );
  });
  return agreeing.length === 1 ? agreeing[0] : undefined;
}

/** The same for texts that stand for one value: an address with or without `mailto:`, in any letter case. */
export function comparable(text: string): string {
  return /^\S+@\S+$/.test(text) ? text.toLowerCase().replace(/^mailto:/, '') : text.normalize();
}

export function toObject(schema: ObjectSchema, entries: Entries): Structure {
  const typed: Properties = [{ iri: TYPE, value: { kind: 'link', text: schema.objectType } }];
  const given = schema.fields.filter(({ iri }) => entries[iri]?.some(Boolean));
  const properties = given.reduce((all, field) => {
    const texts = entries[field.iri] ?? [];
    return setTexts(all, texts.length > 1 ? { ...field, form: 'Bag' } : field, texts);
  }, typed);
  return { kind: 'structure', properties };
}

export function toEntries(schema: ObjectSchema, { properties }: Structure): Entries {
  const entries = schema.fields.map(
    ({ iri }) => [iri, [...new Set(valuesOf(properties, iri).flatMap(textsIn))]] as const,
  );
  return { [TYPE]: [schema.objectType], ...Object.fromEntries(entries.filter(([, texts]) => texts.length > 0)) };
}

export function hasFields({ properties }: Structure): boolean {
  return !isEmpty({ kind: 'structure', properties });
}

/** The remembered objects of one schema. */
export function knownObjects(known: readonly Entries[], schema: ObjectSchema): Structure[] {
  return known
    .filter((entries) => entries[TYPE]?.includes(schema.objectType))
    .map((entries) => toObject(schema, entries));
}

/** The remembered objects with more. Of one that is known already, what is said now wins. */
export function withKnown(
  known: readonly Entries[],
  schemas: readonly Schema[],
  values: readonly Value[],
): readonly Entries[] {
  return schemas.filter(isObjectSchema).reduce((all, schema) => {
    const fresh = values
      .filter((value): value is Structure => schemaOf([schema], value) !== undefined)
      .filter(hasFields);
    if (fresh.length === 0) return all;
    const joined = fresh.reduce((objects, object) => joinObject(objects, schema, object), knownObjects(all, schema));
    const others = all.filter((entries) => !entries[TYPE]?.includes(schema.objectType));
    return [...others, ...joined.map((object) => toEntries(schema, object))];
  }, known);
}

function identitiesOf({ properties }: Structure, iris: readonly string[]): string[] {
  return iris.flatMap((iri) =>
    valuesOf(properties, iri)
      .flatMap(textsIn)
      .filter(Boolean)
      .map((text) => `${iri} ${comparable(text)}`),
  );
}
