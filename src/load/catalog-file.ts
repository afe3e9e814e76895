import { readFileSync } from 'node:fs';
import type { Catalog } from '../catalog/catalog.js';
import { writeAtomically } from '../system/atomic-file.js';
import { packCatalog, unpackCatalog } from './packed-catalog.js';

// The file is a line with the key, then the packed catalog.

/** The catalog in a file, unless that is missing, cut short, or was written under another key. */
export function readCatalogFile(path: string, key: string): Catalog | undefined {
  try {
    const [bytes, head] = [readFileSync(path), keyLine(key)];
    return head.equals(bytes.subarray(0, head.length)) ? unpackCatalog(bytes.subarray(head.length)) : undefined;
  } catch {
    return undefined;
  }
}

export function writeCatalogFile(path: string, key: string, catalog: Catalog): void {
  writeAtomically(path, Buffer.concat([keyLine(key), packCatalog(catalog)]), { flush: true });
}

function keyLine(key: string): Buffer {
  return Buffer.from(`${JSON.stringify(key)}\n`);
}
