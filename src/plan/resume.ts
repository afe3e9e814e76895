import type { Operation } from '../catalog/operation.js';
import { childPath, splitPath } from '../system/paths.js';
import { folderOf } from './locations.js';
import { type FileEntry, pathOf, type Request } from './request.js';

/**
 * The entries of a resumed batch, without the results of its first attempt, which `*.jpg` or `find` now lists too.
 * An entry is one if it is named as the result of another entry. The list streams until the first that may be.
 */
export async function* withoutEarlierResults(
  entries: AsyncIterable<FileEntry>,
  { directory }: Request,
  operation: Operation | undefined,
  absolutize: (path: string) => string,
): AsyncGenerator<FileEntry> {
  const suffix = operation?.suffix ?? (operation ? `-${operation.id}` : '');
  const folder = directory === undefined ? undefined : absolutize(childPath(directory, '.'));
  const stemOf = (absolute: string): string => absolute.replace(/(?<=[^/])\.[^./]+$/, '');
  const resultOf = (stem: string): string =>
    folder === undefined ? stem + suffix : childPath(folder, splitPath(stem).name);
  const mayBeResult = (stem: string): boolean =>
    folder === undefined ? suffix !== '' && stem.endsWith(suffix) : folderOf(stem) === folder;

  const results = new Set<string>();
  const held: [FileEntry, string][] = [];
  for await (const entry of entries) {
    const stem = stemOf(absolutize(pathOf(entry)));
    if (resultOf(stem) !== stem) results.add(resultOf(stem));
    if (held.length > 0 || mayBeResult(stem)) held.push([entry, stem]);
    else yield entry;
  }
  for (const [entry, stem] of held) if (!results.has(stem)) yield entry;
}
