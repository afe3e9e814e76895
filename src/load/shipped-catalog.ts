import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checksum } from '../system/cache-file.js';
import { packageRoot } from '../system/folders.js';
import { readCatalogFile } from './catalog-file.js';
import { type DescriptorFile, isShipped } from './search-path.js';

/** The catalog of the shipped descriptors, compiled by the build. */
export const SHIPPED_CATALOG: string = join(packageRoot, 'dist/catalog');

/** The shipped files at the end of a search path. One that a user has put earlier on it is not among them. */
export function shippedEndOf(files: readonly DescriptorFile[]): DescriptorFile[] {
  return files.filter(({ path, entry }) => entry === files.at(-1)?.entry && isShipped(path));
}

/** The packed catalog that the build has compiled, if it is that of the last entry of `files`. */
export function precompiledFor(files: readonly DescriptorFile[]): Buffer | undefined {
  return readCatalogFile(SHIPPED_CATALOG, shippedKey(shippedEndOf(files)));
}

/** By name and content, since installing a package moves its files and resets their times. */
export function shippedKey(files: readonly DescriptorFile[]): string {
  const names = files.map(({ path, size }) => `${path.slice(packageRoot.length)} ${size}`);
  const sum = files.reduce((before, { path }) => checksum(contentOf(path), before), 0);
  return [globalThis.SFLUX_BUILD, ...names, sum].join('\n');
}

function contentOf(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch {
    return Buffer.alloc(0);
  }
}
