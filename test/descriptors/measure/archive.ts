import { lstatSync, mkdtempSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { decodePath, encodePath } from '../../../src/system/path-bytes.js';

/** What is below a folder, by path: a file's text (after `executable: ` if it is), `-> target`, or an empty `folder`. */
export function treeOf(folder, prefix = '') {
  const entries = readdirSync(encodePath(folder), 'buffer').flatMap((bytes) => {
    const name = prefix + decodePath(bytes);
    const path = join(folder, decodePath(bytes));
    const stats = lstatSync(encodePath(path));
    if (stats.isSymbolicLink()) return [[name, `-> ${readlinkSync(encodePath(path))}`]];
    if (stats.isFile()) return [[name, (stats.mode & 0o100 ? 'executable: ' : '') + readFileSync(encodePath(path))]];
    const inner = Object.entries(treeOf(path, `${name}/`));
    return inner.length > 0 ? inner : [[name, 'folder']];
  });
  return Object.fromEntries(entries);
}

/** Unpacks an archive with a command that takes it as its last word, and gives the folder. */
export async function unpacked(box, [program, ...words], archive) {
  const cwd = mkdtempSync(join(box.tmp, 'unpacked'));
  const { exitCode, stderr } = await box.exec(program, [...words, archive], { cwd });
  expect(exitCode, stderr).toBe(0);
  return cwd;
}
