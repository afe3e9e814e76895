import { localize } from '../../catalog/text.js';
import { abbreviate } from '../../metadata/namespaces.js';
import type { Schema } from '../../metadata/schemas/schema.js';
import {
  DEFAULT_LANGUAGE,
  isTranslated,
  languageOf,
  type Namespaces,
  textOf,
  unqualified,
  type Value,
  valuesOf,
} from '../../metadata/value.js';
import { spellLanguage } from '../../metadata/xmp/write-xml.js';
import { RDF } from '../../rdf/iris.js';

/** What a property is called. */
export type Namer = (iri: string) => string;

export function namer(schemas: readonly Schema[], namespaces: Namespaces): Namer {
  const fields = schemas.flatMap((schema) => schema.fields);
  return (iri) => fields.find((field) => field.iri === iri)?.name ?? abbreviate(iri, namespaces);
}

/** A value for people: an entry for each item, and for each translation unless `language` chooses one. */
export function entriesOf(value: Value, nameOf: Namer, language?: string): string[] {
  const bare = unqualified(value);
  if (isTranslated(bare) && bare.items.some(languageOf)) {
    const texts = translationsOf(bare.items);
    const fallback = texts[DEFAULT_LANGUAGE];
    if (language) {
      const kin = Object.entries(texts).filter(([tag]) => tag.split('-')[0] === language.split('-')[0]);
      return [localize(Object.fromEntries(kin), language) ?? fallback ?? Object.values(texts)[0] ?? ''];
    }
    const others = Object.entries(texts).filter(([tag]) => tag !== DEFAULT_LANGUAGE);
    return [
      ...(fallback === undefined ? [] : [fallback]),
      ...others.map(([tag, text]) => `[${spellLanguage(tag)}] ${text}`),
    ];
  }
  if (bare.kind === 'list') return bare.items.flatMap((item) => entriesOf(item, nameOf, language));
  if (bare.kind !== 'structure') return [bare.text];
  const fields = bare.properties.filter(({ iri }) => iri !== `${RDF}type`);
  const inner = (field: Value): string => {
    const text = entriesOf(field, nameOf, language).join('; ');
    return textOf(field) === undefined && !isTranslated(field) ? `(${text})` : text;
  };
  return [fields.map((field) => `${nameOf(field.iri)}=${inner(field.value)}`).join(', ')];
}

/** A value for programs: a string, an array, an object by language, or an object by property. */
export function valueJson(value: Value, nameOf: Namer): unknown {
  if (isTranslated(value) && value.items.some(languageOf)) {
    return Object.fromEntries(
      Object.entries(translationsOf(value.items)).map(([tag, text]) => [spellLanguage(tag), text]),
    );
  }
  if (value.kind === 'list') return value.items.map((item) => valueJson(item, nameOf));
  if (value.kind !== 'structure') return value.text;
  return Object.fromEntries(
    value.properties.map(({ iri }) => [nameOf(iri), valuesJson(valuesOf(value.properties, iri), nameOf)]),
  );
}

/** The same for a property's values, of which there should be one. */
export function valuesJson(values: readonly Value[], nameOf: Namer): unknown {
  const all = values.map((value) => valueJson(value, nameOf));
  return all.length > 1 ? all : (all[0] ?? null);
}

function translationsOf(items: readonly Value[]): Record<string, string> {
  return Object.fromEntries(items.map((item) => [languageOf(item) ?? DEFAULT_LANGUAGE, textOf(item) ?? '']));
}
