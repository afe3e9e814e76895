import { createReadStream, lstatSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { open } from 'node:fs/promises';
import type { Input, Job, Place } from '../plan/job.js';
import { identityOf, type Ledger } from '../plan/ledger.js';
import { folderOf } from '../plan/locations.js';
import type { OutputStream, Request } from '../plan/request.js';
import { earlierPages, folderFor, OutputExists } from '../plan/vacancy.js';
import { errorCode, explain, SfluxError } from '../system/error.js';
import { fsPath } from '../system/path-bytes.js';
import { childPath, exists } from '../system/paths.js';
import { readHead } from '../system/read-head.js';
import type { Ending } from './outcome.js';
import { inheritPermissions, setPermissions } from './permissions.js';
import { placeIfVacant } from './place-file.js';
import type { Product } from './task.js';

const BLANK_BYTES = 1024;

/** Moves staged results to their destinations. Whatever has its final name is whole. */
export class Publisher {
  readonly #ledger: Ledger;
  readonly #stream: OutputStream | undefined;
  readonly #skipExisting: boolean;
  readonly #force: boolean;
  /** The files that this run may not replace, being its own: two names can be one where letter case does not count. */
  readonly #own = new Set<string>();

  constructor(ledger: Ledger, { output, skipExisting = false, force = false }: Request) {
    this.#ledger = ledger;
    this.#stream = typeof output === 'object' ? output : undefined;
    this.#skipExisting = skipExisting;
    this.#force = force;
  }

  async publish({ destination, inputs }: Job, product: Product): Promise<Ending> {
    const { report } = product;
    const only = onlyFile(product);
    const isEmptied = isBlank(only) && !isBlank(inputs[0].absolute);
    const warning = [product.warning, isEmptied && 'the result is empty'].filter(Boolean).join('\n');
    if (
      (isEmptied || product.isPartial) &&
      !this.#force &&
      'replaces' in destination &&
      destination.replaces === 'input'
    ) {
      const details = ['something would be lost:', ...warning.split('\n').map((line) => `| ${line}`)];
      const hints = ['-o PATH or -d DIR to keep the original', '--force to replace it all the same'];
      throw new SfluxError('failed', `cannot replace ${destination.path} in place`, { details, hints });
    }
    const done = { status: 'done', ...(warning && { warning }) } as const;
    if (destination.kind === 'stream') await this.#send(only, inputs[0]);
    if (!('absolute' in destination)) return { ...done, outputs: [], ...(report && { report }) };
    try {
      const file = report ? save(product, report) : only;
      const path = await this.#place(product, destination.kind === 'file' ? file : undefined, destination, inputs);
      return { ...done, outputs: [path] };
    } catch (error) {
      // Another run got there first.
      if (this.#skipExisting && error instanceof OutputExists) return { status: 'skipped', outputs: [error.path] };
      throw explain(error, `cannot write ${destination.path}`);
    }
  }

  /** Places `file`, or without one the product's whole folder. */
  async #place(product: Product, file: string | undefined, place: Place, inputs: Job['inputs']): Promise<string> {
    setPermissions(file ?? product.folder, inputs, file === undefined);
    if (file === undefined) {
      if (place.replaces === 'input') throw severalResults(`cannot replace ${place.path} in place`);
      const folder = folderFor(place);
      if (folder !== place && place.replaces === 'nothing' && exists(folder.absolute) && !earlierPages(place)) {
        const details = ['the result is several files, and the name for their folder is taken'];
        throw new SfluxError('failed', `cannot write ${folder.path}`, {
          details,
          hints: ['-o PATH or -d DIR to write somewhere else'],
        });
      }
      return this.#placeFolder(product, folder);
    }
    const identity = place.replaces === 'file' ? identityOf(file, lstatSync) : undefined;
    if (place.replaces === 'input') await replaceInput(file, place, inputs[0]);
    else if (!(await placeIfVacant(file, place.absolute))) await this.#replace(file, place);
    if (identity) this.#own.add(identity);
    return place.path;
  }

  async #replace(file: string, place: Place): Promise<void> {
    if (place.replaces === 'nothing') throw new OutputExists(place);
    await sync(file);
    const old = lstatSync(fsPath(place.absolute), { throwIfNoEntry: false });
    if (old?.isFile()) inheritPermissions(file, old);
    if (this.#own.has(identityOf(place.absolute, lstatSync) ?? '')) {
      throw new SfluxError('failed', `cannot write ${place.path}`, {
        details: ['it is the output of another job of this run'],
      });
    }
    renameSync(fsPath(file), fsPath(place.absolute));
  }

  #placeFolder({ folder }: Product, place: Place): string {
    if (place.replaces === 'nothing' && exists(place.absolute)) throw new OutputExists(place);
    try {
      // A rename replaces no folder that holds anything.
      renameSync(fsPath(folder), fsPath(place.absolute));
    } catch (error) {
      throw ['ENOTEMPTY', 'EEXIST', 'ENOTDIR'].includes(errorCode(error) ?? '') ? new OutputExists(place) : error;
    }
    this.#ledger.addFreshFolder(place.absolute);
    return place.path;
  }

  async #send(file: string | undefined, input: Input): Promise<void> {
    if (file === undefined) throw severalResults(`cannot write the result for ${input.path} to standard output`);
    for await (const chunk of createReadStream(fsPath(file))) {
      await new Promise<void>((resolve, reject) =>
        this.#stream?.write(chunk, (error) => (error ? reject(error) : resolve())),
      );
    }
  }
}

async function replaceInput(file: string, { path, absolute }: Place, input: Input): Promise<void> {
  await sync(file);
  inheritPermissions(file, statSync(fsPath(absolute)));
  const { size, mtimeMs } = statSync(fsPath(absolute));
  if (size !== input.size || mtimeMs !== input.modified) {
    const details = ['something else changed it while the job ran, and that change would be lost'];
    throw new SfluxError('failed', `cannot replace ${path} in place`, { details, hints: ['the same again'] });
  }
  renameSync(fsPath(file), fsPath(absolute));
  // Not every file system can sync a folder; the file is whole either way.
  await sync(folderOf(absolute)).catch(() => {});
}

async function sync(path: string): Promise<void> {
  const handle = await open(fsPath(path), 'r');
  await handle.sync().finally(() => handle.close());
}

function save({ folder }: Product, report: Uint8Array): string {
  const path = childPath(folder, 'report');
  writeFileSync(fsPath(path), report);
  return path;
}

/** Whether a file holds nothing but line or page ends. */
function isBlank(file: string | undefined): boolean {
  const head = file === undefined ? undefined : readHead(file, BLANK_BYTES);
  return head !== undefined && head.length < BLANK_BYTES && head.toString().trim() === '';
}

function onlyFile({ folder, names }: Product): string | undefined {
  const path = childPath(folder, names[0] ?? '');
  return names.length === 1 && lstatSync(fsPath(path)).isFile() ? path : undefined;
}

function severalResults(title: string): SfluxError {
  return new SfluxError('failed', title, { details: ['the result is several files'], hints: ['-d DIR'] });
}
