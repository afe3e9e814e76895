import { readFileSync } from 'node:fs';
import type { Application } from '../../catalog/application.js';
import type { Locator } from '../../resolve/programs.js';
import { digest } from '../../system/digest.js';
import { cacheFolder } from '../../system/folders.js';
import { isSealed } from '../../system/seal.js';
import type { CommandContext } from '../common-options.js';
import { hasColors } from '../output/colors.js';
import { STDOUT } from '../output/streams.js';
import type { Listing, Question } from './listing.js';

const KEPT_FILES = 64;

/** A program that a listing looked for, by its application's place in the catalog, and whether it was there. */
type Lookup = readonly [application: number, command: string | null, found: boolean];

interface Remembered {
  readonly key: string;
  readonly lookups: readonly Lookup[];
  readonly listing: Listing;
}

/**
 * The listing of an earlier call, if its catalog was the same and each program that it looked for is still there, or
 * still missing; else a new one. Making it is a quarter of what `ops` adds to Node's own start.
 */
export async function rememberedListing(context: CommandContext, question: Question): Promise<Listing> {
  const { catalog, catalogKey, language, locate, types } = context;
  const lineages = question.types.map((type) => types.ancestors(type));
  const asked = JSON.stringify([question, lineages, language, hasColors(STDOUT)]);
  const key = `${catalogKey} ${asked}`;
  // The key's length tells most search paths apart, and is quicker than a digest of all of it.
  const path = `${cacheFolder()}/listings/${digest(`${key.length} ${asked}`).toString(36)}`;
  const holds = (lookup: Lookup): boolean =>
    lookup[2] === Boolean(locate(catalog.applications[lookup[0]] as Application, { command: lookup[1] ?? undefined }));
  const earlier = read(path);
  if (earlier?.key === key && earlier.lookups.every(holds)) return earlier.listing;

  const lookups = new Map<string, Lookup>();
  const noting: Locator = (application, capability) => {
    const program = locate(application, capability);
    const lookup = [catalog.applications.indexOf(application), capability?.command ?? null, Boolean(program)] as const;
    lookups.set(lookup.join(), lookup);
    return program;
  };
  const listing = (await import('./listing.js')).listingOf({ ...context, locate: noting }, question);
  if (catalogKey !== undefined && takesDeclaredTypes(context)) {
    const remembered: Remembered = { key, lookups: [...lookups.values()], listing };
    (await import('../../system/cache-file.js')).storeInCache(path, JSON.stringify(remembered), KEPT_FILES);
  }
  return listing;
}

function read(path: string): Remembered | undefined {
  try {
    return isSealed(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined;
  } catch {
    return undefined;
  }
}

/** Any other type may be an alias in the system's database, whose changes the key would not show. */
function takesDeclaredTypes({ catalog, types }: CommandContext): boolean {
  const isDeclared = (type: string): boolean => type.endsWith('/*') || types.describe(type)?.name === type;
  const lists = new Set(catalog.applications.flatMap(({ capabilities }) => capabilities.map(({ takes }) => takes)));
  return [...new Set([...lists].flat())].every(isDeclared);
}
