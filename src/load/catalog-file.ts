import { readFileSync } from 'node:fs';
import type { Catalog } from '../catalog/catalog.js';
import { writeAtomically } from '../system/atomic-file.js';
import { checksum } from './checksum.js';

// The file is {"checksum":"…","content":{key, catalog}}, laid out so that the content is checked before it is parsed.
const head = (sum: string) => `{"checksum":"${sum}","content":`;
const HEAD_LENGTH = head('00000000').length;

/** The catalog in a file, unless that is missing, damaged, or was written under another key. */
export function readCatalogFile(path: string, key: string): Catalog | undefined {
  try {
    const bytes = readFileSync(path);
    const content = bytes.subarray(HEAD_LENGTH, -1);
    if (bytes.toString('latin1', 0, HEAD_LENGTH) !== head(checksum(content))) return undefined;
    const stored: { key: string; catalog: Catalog } = JSON.parse(content.toString('latin1'));
    return stored.key === key ? stored.catalog : undefined;
  } catch {
    return undefined;
  }
}

export function writeCatalogFile(path: string, key: string, catalog: Catalog): void {
  // ASCII alone is quicker to decode and parse.
  const content = JSON.stringify({ key, catalog }).replace(
    /[\u0080-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  writeAtomically(path, `${head(checksum(Buffer.from(content)))}${content}}`);
}
