import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeDocument } from '../rdf/decode.js';
import { writeAtomically } from '../system/atomic-file.js';
import { errorCode, explain, reasonOf, SfluxError } from '../system/error.js';
import { configFolder } from '../system/folders.js';
import { exists, realPath } from '../system/paths.js';
import { hasUnknownEncoding } from './encoding.js';
import { withLocks } from './locks.js';

/** Texts by the IRI of their property. */
export type Entries = Readonly<Record<string, readonly string[]>>;

/** What `sflux meta` remembers between calls. */
export interface Preferences {
  /** The ids of the schemas that are switched off. */
  readonly off: readonly string[];
  /** Where each added schema came from, which its relative IRIs depend on. */
  readonly origins: Readonly<Record<string, string>>;
  /** The values that the form carries from photo to photo. Null lets go of a schema's preset. */
  readonly persistent: Readonly<Record<string, readonly string[] | null>>;
  /** Earlier values, the latest first. */
  readonly history: Entries;
  /** People and other objects, each with its `rdf:type`. */
  readonly objects: readonly Entries[];
}

const VERSION = 1;
const MOST_REMEMBERED = 50;
const DEFAULTS: Preferences = { off: [], origins: {}, persistent: {}, history: {}, objects: [] };

type Check = (value: unknown) => boolean;
const isText: Check = (value) => typeof value === 'string';
const listOf =
  (check: Check): Check =>
  (value) =>
    Array.isArray(value) && value.every(check);
const recordOf =
  (check: Check): Check =>
  (value) =>
    isRecord(value) && Object.values(value).every(check);
const SHAPES: Record<keyof Preferences, Check> = {
  off: listOf(isText),
  origins: recordOf(isText),
  persistent: recordOf((value) => value === null || listOf(isText)(value)),
  history: recordOf(listOf(isText)),
  objects: listOf(recordOf(listOf(isText))),
};

/** A file that is damaged is reported, and the defaults stand in for it. */
export function loadPreferences(warn: (problem: SfluxError) => void): Preferences {
  const file = preferencesFile();
  try {
    const bytes = readFileSync(file);
    if (hasUnknownEncoding(bytes)) throw new Error('it is not in UTF-8');
    const stored: unknown = JSON.parse(decodeDocument(bytes).text);
    if (!isRecord(stored) || typeof stored.version !== 'number') throw new Error('it has no version');
    if (stored.version > VERSION) {
      const details = [`it has format ${stored.version}, and this sflux knows only ${VERSION}`];
      throw new SfluxError('failed', `cannot read ${file}`, { details, hints: ['a newer sflux'] });
    }
    const [wrong] = Object.entries(SHAPES).find(([key, fits]) => key in stored && !fits(stored[key])) ?? [];
    if (wrong) throw new Error(`"${wrong}" has the wrong form`);
    return { ...DEFAULTS, ...stored };
  } catch (error) {
    if (error instanceof SfluxError) throw error;
    if (!['ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? '')) {
      warn(new SfluxError('failed', `the preferences in ${file} are ignored`, { details: [reasonOf(error)] }));
    }
    return DEFAULTS;
  }
}

/** Changes the preferences as they are now, so that what another sflux saved meanwhile stays. */
export function updatePreferences(change: (current: Preferences) => Partial<Preferences>): Promise<Preferences> {
  const file = preferencesFile();
  return withLocks([file], async () => {
    try {
      const current = loadPreferences(() => copyFileSync(file, `${file}.damaged`));
      const next = { version: VERSION, ...current, ...change(current) };
      // Those who keep their settings in a repository link to them.
      writeAtomically(exists(file) ? realPath(file) : file, `${JSON.stringify(next, null, 2)}\n`, { flush: true });
      return next;
    } catch (error) {
      throw explain(error, `cannot save the preferences in ${file}`);
    }
  });
}

/** A history with more values at its front. */
export function withHistory(history: Entries, entered: Entries): Entries {
  const longer = Object.entries(entered).map(([iri, texts]) => {
    const distinct = new Set([...texts, ...(history[iri] ?? [])].filter(Boolean));
    return [iri, [...distinct].slice(0, MOST_REMEMBERED)];
  });
  return { ...history, ...Object.fromEntries(longer) };
}

function preferencesFile(): string {
  return join(configFolder(), 'metadata.json');
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
