import type { Catalog } from '../catalog/catalog.js';
import { digest } from '../system/digest.js';
import { cacheFolder } from '../system/folders.js';
import { isSealed } from '../system/seal.js';
import { readCatalogFile } from './catalog-file.js';
import { findDescriptors } from './search-path.js';

export interface LoadOptions {
  /** Files and folders that are searched before all others. */
  readonly descriptors?: readonly string[];
}

interface OpenCatalog {
  readonly catalog: Catalog;
  /** Changes whenever the catalog may. Without one, nothing that follows from the catalog can be cached. */
  readonly key?: string;
}

/** What the descriptors on the search path say. They are parsed only when one has changed since the last call. */
export async function loadCatalog(options: LoadOptions = {}): Promise<Catalog> {
  return JSON.parse(JSON.stringify((await openCatalog(options)).catalog));
}

/** The same for one call of the command, which uses little of it: each part is parsed when it is first read. */
export async function openCatalog({ descriptors }: LoadOptions): Promise<OpenCatalog> {
  const files = findDescriptors(descriptors);
  // Sources that run unbuilt have no id to tell their versions apart, so they never cache.
  const build = globalThis.SFLUX_BUILD;
  if (build === undefined) return { catalog: await (await import('./compile-catalog.js')).compileCatalog(files) };

  const names = files.map(({ entry, path }) => `${entry} ${path}`).join('\0');
  const key = `${build}\0${names}\0${files.map(({ stamp }) => stamp).join()}`;
  // A file for each search path. Its start and its length tell most apart, and the key does the rest.
  const cache = `${cacheFolder()}/catalogs/${digest(`${names.length} ${names.slice(0, 300)}`).toString(36)}`;
  const cached = isSealed(cache) ? readCatalogFile(cache, key)?.catalog : undefined;
  return { catalog: cached ?? (await (await import('./refresh-cache.js')).refreshCache(files, cache, key)), key };
}

declare global {
  /** The id of this build, which the bundler fills in. */
  var SFLUX_BUILD: string | undefined;
}
