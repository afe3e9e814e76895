import { readdirSync, type Stats, statSync } from 'node:fs';
import { join, normalize, relative, resolve } from 'node:path';
import { reasonOf, SfluxError } from '../system/error.js';
import { configFolder, dataFolders, packageRoot } from '../system/folders.js';
import { decodePath, fsPath } from '../system/path-bytes.js';

export interface DescriptorFile {
  /** Absolute. */
  readonly path: string;
  /** Counts the search-path entries that hold a descriptor, from 0. */
  readonly entry: number;
  readonly size: number;
  /** Changes whenever the file does, and is the same by whichever path it is reached. */
  readonly stamp: string;
  /** Why it cannot be read. */
  readonly fault?: string;
}

const SHIPPED = ['mimetypes', 'facts', 'operations', 'glossary', 'applications', 'verification'].map((name) =>
  join(packageRoot, 'descriptors', name),
);

/** Every descriptor on the search path, most important first. `given` are files and folders that must exist. */
export function findDescriptors(given: readonly string[] = []): DescriptorFile[] {
  for (const path of given) mustExist(path);
  // In PATH an empty entry is the current folder. Here it must not be: a downloaded folder could then choose programs.
  const variable = (process.env.SFLUX_PATH ?? '').split(':').filter((path) => !/^\.\/?$/.test(normalize(path)));
  const standard = [userFolder(), ...dataFolders().map((folder) => `${folder}/sflux/descriptors`)];
  const roots = [...[...given, ...variable].map((path) => resolve(path)), ...standard];
  return listEntries([...roots.map((root) => [root]), SHIPPED]);
}

export function shippedDescriptors(): DescriptorFile[] {
  return listEntries([SHIPPED]);
}

/** The descriptors in these files and folders, as one entry. */
export function descriptorsIn(paths: readonly string[]): DescriptorFile[] {
  return listEntries([paths.map((path) => resolve(path))]);
}

/** The folder for the user's own descriptors. */
export function userFolder(): string {
  return `${configFolder()}/descriptors`;
}

export function isShipped(path: string): boolean {
  return SHIPPED.some((folder) => path.startsWith(`${folder}/`));
}

/** A folder that `file` names, relative to sflux's own if the file is shipped: the compiled catalog moves with it. */
export function portableFolder(file: string, folder: string): string {
  return isShipped(file) ? relative(packageRoot, folder) || '.' : folder;
}

function mustExist(path: string): void {
  try {
    statSync(fsPath(path));
  } catch (error) {
    const hints = ['name an .rdf or .ttl file, or a folder of them'];
    throw new SfluxError('usage', `cannot read descriptors from ${path || "''"}`, {
      details: [reasonOf(error)],
      hints,
    });
  }
}

function listEntries(entries: readonly (readonly string[])[]): DescriptorFile[] {
  const files: DescriptorFile[] = [];
  // By inode, so that a file on the path twice counts once and a link to a folder above it ends.
  const seen = new Set<string>();

  function visit(path: string, entry: number, isRoot: boolean): void {
    const wanted = isRoot || /\.(rdf|ttl)$/i.test(path);
    let stats: Stats | undefined;
    try {
      stats = statSync(fsPath(path), { throwIfNoEntry: !isRoot });
      const identity = stats?.ino ? `${stats.dev}:${stats.ino}` : path;
      if (!stats || seen.has(identity)) return;
      if (stats.isDirectory()) {
        seen.add(identity);
        for (const name of visibleNames(path)) visit(`${path}/${name}`, entry, false);
      } else if (wanted) {
        if (!stats.isFile()) throw new Error('not a regular file');
        seen.add(identity);
        files.push({
          path,
          entry,
          size: stats.size,
          stamp: `${identity} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`,
        });
      }
    } catch (error) {
      // A standard folder that cannot even be looked at is as good as absent.
      if (!stats && (isRoot || !wanted)) return;
      files.push({ path, entry, size: 0, stamp: `${path} ${reasonOf(error)}`, fault: reasonOf(error) });
    }
  }

  for (const roots of entries) {
    const entry = (files.at(-1)?.entry ?? -1) + 1;
    for (const root of roots) visit(root, entry, true);
  }
  return files;
}

function visibleNames(folder: string): string[] {
  const names = readdirSync(fsPath(folder));
  const exact = names.some((name) => name.includes('\ufffd'))
    ? readdirSync(fsPath(folder), 'buffer').map(decodePath)
    : names;
  // A dot sorts first, so that image.rdf is read, and its operations listed, before image-special.rdf.
  const keys = exact.filter((name) => !name.startsWith('.')).map((name) => name.replaceAll('.', '\0'));
  return keys.sort().map((key) => key.replaceAll('\0', '.'));
}
