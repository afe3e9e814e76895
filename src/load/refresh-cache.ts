import { storeInCache } from '../system/cache-file.js';
import { catalogFile } from './catalog-file.js';
import { packCatalog } from './packed-catalog.js';
import { type DescriptorFile, isShipped } from './search-path.js';
import { precompiledFor } from './shipped-catalog.js';

/** Each list of descriptors has its own file. */
const KEPT_FILES = 16;

/** Gets the packed catalog the slow way, and stores it in `cache` under `key` if that is possible. */
export async function refreshCache(files: readonly DescriptorFile[], cache: string, key: string): Promise<Buffer> {
  const packed = await compile(files);
  storeInCache(cache, catalogFile(key, packed), KEPT_FILES);
  return packed;
}

/** Parses no more than the catalog that the build compiled leaves to be parsed. */
async function compile(files: readonly DescriptorFile[]): Promise<Buffer> {
  const precompiled = files.every(({ path }) => isShipped(path)) && precompiledFor(files);
  return precompiled || packCatalog(await (await import('./compile-catalog.js')).compileCatalog(files));
}
