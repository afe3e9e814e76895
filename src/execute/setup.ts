import { chmodSync, statSync, writeFileSync } from 'node:fs';
import { type Item, mentions } from '../catalog/template.js';
import { listLines, type Scope, scopesOf } from '../plan/arguments.js';
import { withExtension } from '../plan/file-name.js';
import { folderOf } from '../plan/locations.js';
import { fsPath } from '../system/path-bytes.js';
import { childPath, realPath } from '../system/paths.js';
import { copyWithTimes, gather } from './gather.js';
import { plainStem } from './plain-name.js';
import type { Area } from './staging.js';
import type { Bench, Task } from './task.js';

/** A task with its files in place. */
export interface Setup {
  readonly task: Task;
  /** Where the program writes; absent when all that it gives is what it prints. */
  readonly area: Area | undefined;
  readonly outputName: string;
  /** One for each input. */
  readonly scopes: readonly Scope[];
  readonly cwd: string | undefined;
  /** The state of each copy that the program may edit, by name. */
  readonly copies: ReadonlyMap<string, string>;
  /** The user's own path for each path that the program was given. */
  readonly spellings: ReadonlyMap<string, string>;
}

/** Makes the folders, links and copies that the command line `items` needs for a task. */
export async function setUp(bench: Bench, task: Task, items: readonly Item[], area: Area | undefined): Promise<Setup> {
  const { step, inputs, attachments } = task;
  const { inputMode, outputMode } = step.capability;
  const newFolder = (): string => bench.lease(undefined).plain;
  const stem = plainStem(task.stem);
  const outputName = withExtension(stem, task.extension);
  const folder = area?.plain ?? '';

  const shared = new Map<string, string>();
  for (const [name, file] of attachments) shared.set(name, await bench.handover.attachmentFor(step, file, newFolder));
  shared.set('outputDir', folder).set('outputStem', childPath(folder, stem)).set('ext', task.extension);
  shared.set('output', step.operation.result === 'folder' ? folder : childPath(folder, outputName));
  if (mentions([...items, { words: Object.values(step.capability.environment), conditions: [] }], 'scratch')) {
    shared.set('scratch', bench.scratch());
  }
  const list = mentions(items, 'inputList') ? childPath(newFolder(), 'list.txt') : undefined;
  if (list) shared.set('inputList', list);

  const copies = new Map<string, string>();
  const paths: string[] = [];
  let cwd: string | undefined;
  if (inputMode === 'gathered') {
    const place = bench.lease(task.folder);
    gather(
      inputs.map(({ absolute }) => absolute),
      place.real,
    );
    cwd = place.plain;
    paths.push('.');
  } else {
    for (const [at, input] of inputs.entries()) {
      const source = await bench.handover.pathFor(step, input, newFolder);
      if (inputMode !== 'copy' || !area) {
        paths.push(source);
        continue;
      }
      const name = `${at > 0 ? `${at}-` : ''}${bench.handover.plainName({ ...input, stem })}`;
      copies.set(name, makeCopy(source, childPath(area.real, name)));
      paths.push(childPath(area.plain, name));
    }
    if (inputMode === 'document') cwd = folderOf(paths[0] ?? '');
  }

  const operands = paths.map((path, at) => ({ path, type: inputs[at]?.type ?? '', delimiter: inputs[at]?.delimiter }));
  const scopes = scopesOf(step, operands, shared);
  if (list) writeFileSync(list, `${listLines(step, scopes).join('\n')}\n`);
  const spellings = new Map(
    paths.flatMap((path, at) => (path === '.' ? [] : [[path, inputs[at]?.path ?? path] as const])),
  );
  for (const [name, { path }] of attachments) spellings.set(shared.get(name) ?? path, path);
  return { task, area, outputName, scopes, cwd: outputMode === 'cwd' ? folder : cwd, copies, spellings };
}

/** Changes whenever the file is written to or replaced. */
export function stateOf(path: string): string {
  const stats = statSync(fsPath(path), { throwIfNoEntry: false });
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeMs}` : 'absent';
}

// The copy keeps the input's time, so that any write shows, however soon it comes.
function makeCopy(source: string, copy: string): string {
  copyWithTimes(realPath(source), copy);
  chmodSync(fsPath(copy), (statSync(fsPath(copy)).mode & 0o777) | 0o200);
  return stateOf(copy);
}
