import type { Catalog } from '../catalog/catalog.js';
import { storeInCache } from '../system/cache-file.js';
import { catalogFile, readCatalogFile, type StoredCatalog } from './catalog-file.js';
import { packCatalog } from './packed-catalog.js';
import { type DescriptorFile, isShipped } from './search-path.js';
import { SHIPPED_CATALOG, shippedKey } from './shipped-catalog.js';

/** Each list of descriptors has its own file. */
const KEPT_FILES = 16;

/** Gets the catalog the slow way, and stores it in `cache` under `key` if that is possible. */
export async function refreshCache(files: readonly DescriptorFile[], cache: string, key: string): Promise<Catalog> {
  const { catalog, packed } = await catalogOf(files);
  storeInCache(cache, catalogFile(key, packed), KEPT_FILES);
  return catalog;
}

/** Parses no more than the catalog that the build compiled leaves to be parsed. */
async function catalogOf(files: readonly DescriptorFile[]): Promise<StoredCatalog> {
  const last = files.filter(({ path, entry }) => entry === files.at(-1)?.entry && isShipped(path));
  const shipped = readCatalogFile(SHIPPED_CATALOG, shippedKey(last));
  if (shipped && last.length === files.length) return shipped;
  const catalog = shipped
    ? await (await import('./extend-catalog.js')).extendCatalog(shipped.catalog, files)
    : await (await import('./compile-catalog.js')).compileCatalog(files);
  return { catalog, packed: packCatalog(catalog) };
}
