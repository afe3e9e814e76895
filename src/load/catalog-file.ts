import { readFileSync } from 'node:fs';
import type { Catalog } from '../catalog/catalog.js';
import { unpackCatalog } from './packed-catalog.js';

// The file is a line with the key, then the packed catalog.

export interface StoredCatalog {
  readonly catalog: Catalog;
  readonly packed: Buffer;
}

/** The catalog in a file, unless that is missing, cut short, or was written under another key. */
export function readCatalogFile(path: string, key: string): StoredCatalog | undefined {
  try {
    const [bytes, head] = [readFileSync(path), keyLine(key)];
    const packed = bytes.subarray(head.length);
    return head.equals(bytes.subarray(0, head.length)) ? { catalog: unpackCatalog(packed), packed } : undefined;
  } catch {
    return undefined;
  }
}

export function catalogFile(key: string, packed: Buffer): Buffer {
  return Buffer.concat([keyLine(key), packed]);
}

function keyLine(key: string): Buffer {
  return Buffer.from(`${JSON.stringify(key)}\n`);
}
