import type { Text } from '../../catalog/text.js';
import type { ListForm, Namespaces } from '../value.js';

/** A set of properties with their labels, from which forms and listings are made. */
export interface Schema {
  /** What users type before the colon. */
  readonly id: string;
  readonly title: Text;
  readonly namespace: string;
  /** With it, the fields describe objects of this type in a photo, such as people, and not the photo itself. */
  readonly objectType: string | undefined;
  readonly fields: readonly Field[];
  /** The prefixes that its file declares. */
  readonly namespaces: Namespaces;
}

export type ObjectSchema = Schema & { readonly objectType: string };

export interface InstalledSchema extends Schema {
  readonly file: string;
  readonly shipped: boolean;
  readonly enabled: boolean;
}

export interface Field {
  readonly iri: string;
  /** As it is typed: `dc:title`. */
  readonly name: string;
  readonly label: Text;
  readonly help: Text;
  /** How XMP holds its values; absent when the schema leaves that open. */
  readonly form: ListForm | 'single' | undefined;
  readonly preset: readonly string[];
  /** Two objects with the same value for it are the same object. */
  readonly identifies: boolean;
  readonly invisible: boolean;
}

export function isObjectSchema<T extends Schema>(schema: T): schema is T & ObjectSchema {
  return schema.objectType !== undefined;
}

/** The field for a property of the photo itself. */
export function fieldFor(schemas: readonly Schema[], iri: string): Field | undefined {
  return schemas.flatMap((schema) => (isObjectSchema(schema) ? [] : schema.fields)).find((field) => field.iri === iri);
}

/** A field for a property that no schema describes. */
export function looseField(iri: string, name: string): Field {
  return { iri, name, label: {}, help: {}, form: undefined, preset: [], identifies: false, invisible: false };
}

export function slug(title: string): string {
  return title
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, '-')
    .replace(/^-|-$/g, '');
}
