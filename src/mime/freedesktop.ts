import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { dataFolders } from '../system/folders.js';

/** Every copy of one file of the freedesktop database, most important first. One that cannot be read is left out. */
export function readDatabaseFiles(name: string): Buffer[] {
  return dataFolders().flatMap((folder) => {
    const path = join(folder, 'mime', name);
    try {
      return existsSync(path) ? [readFileSync(path)] : [];
    } catch {
      return [];
    }
  });
}

/** The `aliases` or `subclasses` file: for each type, the types that its lines name. */
export function readRelation(name: 'aliases' | 'subclasses'): Map<string, string[]> {
  const relation = new Map<string, string[]>();
  for (const line of readDatabaseFiles(name).join('\n').toLowerCase().split('\n')) {
    const [from, to] = line.split(' ');
    if (from && to) relation.set(from, [...(relation.get(from) ?? []), to]);
  }
  return relation;
}
