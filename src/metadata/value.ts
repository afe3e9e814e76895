import { RDF } from '../rdf/iris.js';

/** The XMP data model (ISO 16684-1, 6.3). A value with qualifiers is a structure that has an `rdf:value`. */
export type Value = Literal | Link | List | Structure;

export interface Literal {
  readonly kind: 'text';
  readonly text: string;
  /** In lower case. */
  readonly language?: string | undefined;
  readonly datatype?: string | undefined;
}

export interface Link {
  readonly kind: 'link';
  readonly text: string;
}

export interface List {
  readonly kind: 'list';
  readonly form: ListForm;
  readonly items: readonly Value[];
}

export interface Structure {
  readonly kind: 'structure';
  readonly properties: Properties;
  readonly about?: string | undefined;
}

export type ListForm = 'Alt' | 'Seq' | 'Bag';

export interface Property {
  readonly iri: string;
  readonly value: Value;
}

export type Properties = readonly Property[];

/** The prefix of each namespace. */
export type Namespaces = ReadonlyMap<string, string>;

/** All that is said of one photo. */
export interface Description {
  readonly about: string;
  readonly properties: Properties;
  readonly namespaces: Namespaces;
}

export const DEFAULT_LANGUAGE = 'x-default';

export function literal(text: string, language?: string): Literal {
  return language ? { kind: 'text', text, language } : { kind: 'text', text };
}

export function list(form: ListForm, items: readonly Value[]): List {
  return { kind: 'list', form, items };
}

export function valuesOf(properties: Properties, iri: string): Value[] {
  return properties.filter((property) => property.iri === iri).map(({ value }) => value);
}

/** The items of a property's list, or its only value. */
export function itemsOf(properties: Properties, iri: string): Value[] {
  return valuesOf(properties, iri).flatMap((value) => (value.kind === 'list' ? value.items : [value]));
}

/** Replaces a property where it stands, or removes it. */
export function withValue(properties: Properties, iri: string, value: Value | undefined): Properties {
  const at = properties.findIndex((property) => property.iri === iri);
  const others = properties.filter((property) => property.iri !== iri);
  return value ? others.toSpliced(at < 0 ? others.length : at, 0, { iri, value }) : others;
}

/** A value without its qualifiers. */
export function unqualified(value: Value): Value {
  return (value.kind === 'structure' && valuesOf(value.properties, `${RDF}value`)[0]) || value;
}

export function textOf(value: Value): string | undefined {
  const bare = unqualified(value);
  return 'text' in bare ? bare.text : undefined;
}

export function languageOf(value: Value): string | undefined {
  const bare = unqualified(value);
  return bare.kind === 'text' ? bare.language : undefined;
}

/** Every text in a value, however deep. */
export function textsIn(value: Value): string[] {
  const bare = unqualified(value);
  if ('text' in bare) return [bare.text];
  if (bare.kind === 'list') return bare.items.flatMap(textsIn);
  return bare.properties.flatMap(({ iri, value }) => (iri === `${RDF}type` ? [] : textsIn(value)));
}

export function isEmpty(value: Value): boolean {
  return textsIn(value).every((text) => text === '');
}

/** An `rdf:Alt` of one text in several languages. */
export function isTranslated(value: Value): value is List & { readonly form: 'Alt' } {
  return value.kind === 'list' && value.form === 'Alt' && value.items.every((item) => textOf(item) !== undefined);
}

/** The same for values that mean the same. */
export function meaningOf(value: Value): string {
  if (value.kind === 'list') return `${value.form}[${value.items.map(meaningOf)}]`;
  if (value.kind === 'structure') {
    const fields = value.properties.map(({ iri, value }) => JSON.stringify(iri) + meaningOf(value));
    return `${JSON.stringify(value.about ?? null)}{${fields.sort()}}`;
  }
  return JSON.stringify(value.kind === 'text' ? [value.text, value.language, value.datatype] : value.text);
}

/** Whether both say the same, in whatever order. */
export function sameMeaning(a: Properties, b: Properties): boolean {
  return meaningOf({ kind: 'structure', properties: a }) === meaningOf({ kind: 'structure', properties: b });
}

/** An accent may be typed as one character or as two. */
export function sameText(a: string | undefined, b: string): boolean {
  return a?.normalize() === b.normalize();
}
