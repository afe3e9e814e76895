import { isStaged } from '../../plan/locations.js';
import type { Context } from '../../resolve/context.js';
import { explain } from '../../system/error.js';
import { realPath } from '../../system/paths.js';
import { withLocks } from '../locks.js';
import { joinNamespaces } from '../namespaces.js';
import type { Schema } from '../schemas/schema.js';
import { list, literal, meaningOf, type Namespaces, type Properties, type Value, valuesOf } from '../value.js';
import { writePacket } from '../xmp/write-packet.js';
import { type Blocks, type Failure, readBlocks } from './blocks.js';
import { inChunks, type Paths } from './chunks.js';
import { checkWritable, type Insertion, insert } from './insert.js';
import { editable, type Photo, readPhoto } from './photo.js';

/** Gives a photo's properties as they should be. Those that it leaves alone are the same objects. */
export type Edit = (properties: Properties, photo: Photo) => Properties;

export interface UpdateOptions {
  readonly dryRun?: boolean | undefined;
  readonly signal?: AbortSignal | undefined;
}

export interface Updated {
  readonly path: string;
  /** `skipped`: it was as wanted already. */
  readonly status: 'done' | 'skipped' | 'planned';
  readonly changes: readonly Change[];
  readonly namespaces: Namespaces;
}

export interface Change {
  readonly iri: string;
  readonly before: readonly Value[];
  readonly after: readonly Value[];
}

/** What is to become of one file; without an insertion, nothing. */
export type Intention = Pick<Updated, 'changes' | 'namespaces'> & { readonly insertion?: Insertion };

const FILES_AT_ONCE = 400;

/** Reads each photo, edits its properties and writes its packet. `namespaces` suggests prefixes for new ones. */
export function updatePhotos(
  context: Context,
  paths: Paths,
  edit: Edit,
  options: UpdateOptions & { readonly schemas: readonly Schema[]; readonly namespaces?: Namespaces | undefined },
): AsyncGenerator<Updated | Failure> {
  const { schemas } = options;
  const suggested = joinNamespaces(...schemas.map(({ namespaces }) => namespaces), options.namespaces ?? new Map());
  return updateFiles(context, paths, options, (blocks) => {
    const photo = readPhoto(blocks, schemas);
    if ('error' in photo) throw photo.error;
    const before = editable(photo);
    const after = edit(before, photo);
    const properties = forPacket(after, photo);
    const namespaces = joinNamespaces(photo.namespaces, suggested);
    if (changesBetween(photo.xmp.properties, properties).length === 0) return { changes: [], namespaces };
    if (photo.objection) throw new Error(photo.objection);
    const packet = writePacket({ about: photo.xmp.about, properties, namespaces }, photo.input.type);
    return { changes: changesBetween(before, after), namespaces, insertion: { input: photo.input, packet } };
  });
}

/** Takes each file once, however it is spelled, from reading it to replacing it, while other writers wait. */
export async function* updateFiles(
  context: Context,
  paths: Paths,
  { dryRun, signal }: UpdateOptions,
  intend: (blocks: Blocks) => Intention,
): AsyncGenerator<Updated | Failure> {
  function prepare(blocks: Blocks | Failure): (Intention & { readonly path: string }) | Failure {
    if ('error' in blocks) return blocks;
    const { path } = blocks;
    try {
      const intention = intend(blocks);
      if (intention.insertion) checkWritable(path);
      return { path, ...intention };
    } catch (error) {
      return { path, error: explain(error, `cannot write to ${path}`) };
    }
  }

  async function update(chunk: readonly string[]): Promise<(Updated | Failure)[]> {
    const prepared: ReturnType<typeof prepare>[] = [];
    for await (const blocks of readBlocks(context, chunk, { signal })) prepared.push(prepare(blocks));
    const insertions = prepared.flatMap((one) => ('insertion' in one && one.insertion) || []);
    const failures = await insert(context, dryRun ? [] : insertions, signal);
    return prepared.map((one) => {
      if ('error' in one) return one;
      const { insertion, ...updated } = one;
      const error = failures.get(one.path);
      if (error) return { path: one.path, error };
      if (!insertion) return { ...updated, status: 'skipped' };
      return { ...updated, status: dryRun ? 'planned' : 'done' };
    });
  }

  const seen = new Set<string>();
  function isNew(path: string): boolean {
    const file = fileOf(path);
    if (isStaged(path) || seen.has(file)) return false;
    seen.add(file);
    return true;
  }
  for await (const listed of inChunks(paths, FILES_AT_ONCE, signal)) {
    const chunk = listed.filter(isNew);
    yield* await withLocks(dryRun ? [] : chunk.map(fileOf), () => update(chunk), signal);
  }
}

/** The comment is never rewritten. What it says stays out of the packet until it is edited; an empty value hides it. */
function forPacket(properties: Properties, { comment }: Photo): Properties {
  const removed = comment.filter(({ iri }) => valuesOf(properties, iri).length === 0);
  const masks = removed.map(({ iri, value }) => ({
    iri,
    value: value.kind === 'list' ? list(value.form, []) : literal(''),
  }));
  return [...properties.filter((property) => !comment.includes(property)), ...masks];
}

function changesBetween(earlier: Properties, later: Properties): Change[] {
  return [...new Set([...earlier, ...later].map(({ iri }) => iri))]
    .map((iri) => ({ iri, before: valuesOf(earlier, iri), after: valuesOf(later, iri) }))
    .filter(({ before, after }) => before.map(meaningOf).join() !== after.map(meaningOf).join());
}

function fileOf(path: string): string {
  try {
    return realPath(path);
  } catch {
    // Reading it will say what is wrong.
    return path;
  }
}
