import { findSame, knownObjects, toEntries, withKnown } from '../../../metadata/edits/objects.js';
import { type Entries, type Preferences, updatePreferences, withHistory } from '../../../metadata/preferences.js';
import { type Field, isObjectSchema, type ObjectSchema, type Schema } from '../../../metadata/schemas/schema.js';
import type { Structure, Value } from '../../../metadata/value.js';

type Change = (current: Preferences) => Partial<Preferences>;

/** The preferences while the form is open. Its changes are saved as changes, so that two forms keep each other's. */
export class Memory {
  readonly #schemas: readonly Schema[];
  #preferences: Preferences;
  #unsaved: Change[] = [];

  constructor(preferences: Preferences, schemas: readonly Schema[]) {
    this.#preferences = preferences;
    this.#schemas = schemas;
  }

  get objects(): readonly Entries[] {
    return this.#preferences.objects;
  }

  history({ iri }: Field): readonly string[] {
    return this.#preferences.history[iri] ?? [];
  }

  /** The fields that carry their values to the next photo: those that were ticked, and those with a preset. */
  persistent(): Map<Field, readonly string[]> {
    const fields = this.#schemas.flatMap((schema) => (isObjectSchema(schema) ? [] : schema.fields));
    const carried = fields.filter((field) => !field.invisible && this.isPersistent(field));
    return new Map(carried.map((field) => [field, this.#preferences.persistent[field.iri] ?? field.preset]));
  }

  isPersistent({ iri, preset }: Field): boolean {
    const chosen = this.#preferences.persistent[iri];
    return chosen === undefined ? preset.length > 0 : chosen !== null;
  }

  persist({ iri }: Field, texts: readonly string[] | null): void {
    this.#change(({ persistent }) => ({ persistent: { ...persistent, [iri]: texts } }));
  }

  /** Gives the fields that are still persistent their earlier values. */
  restore(earlier: ReadonlyMap<Field, readonly string[]>): void {
    for (const [field, texts] of this.persistent()) {
      const before = earlier.get(field);
      if (before && before !== texts) this.persist(field, before);
    }
  }

  addHistory(entered: Entries): void {
    this.#change(({ history }) => ({ history: withHistory(history, entered) }));
  }

  /** Learns a photo's objects. What is known of one already stays, since the photo may be the older of the two. */
  meet(schema: ObjectSchema, objects: readonly Structure[]): void {
    const known = knownObjects(this.objects, schema);
    const strangers: Value[] = objects.filter((object) => !findSame(known, schema, object));
    if (strangers.length > 0) this.#change(({ objects }) => ({ objects: withKnown(objects, [schema], strangers) }));
  }

  swapObject(schema: ObjectSchema, leaving: Structure | undefined, entering: Structure | undefined): void {
    this.#change(({ objects }) => {
      const stored = objects.filter((entries) => knownObjects([entries], schema).length > 0);
      const known = knownObjects(stored, schema);
      const same = leaving && findSame(known, schema, leaving);
      if (!same) return { objects: withKnown(objects, [schema], entering ? [entering] : []) };
      const gone = stored[known.indexOf(same)];
      const replacement = entering ? [toEntries(schema, entering)] : [];
      return { objects: objects.flatMap((entries) => (entries === gone ? replacement : [entries])) };
    });
  }

  async save(): Promise<void> {
    if (this.#unsaved.length === 0) return;
    this.#preferences = await updatePreferences((stored) => this.#unsaved.reduce(changed, stored));
    this.#unsaved = [];
  }

  #change(change: Change): void {
    this.#preferences = changed(this.#preferences, change);
    this.#unsaved.push(change);
  }
}

function changed(preferences: Preferences, change: Change): Preferences {
  return { ...preferences, ...change(preferences) };
}
