import { createReadStream, createWriteStream, mkdirSync, mkdtempSync, symlinkSync } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { TypeRegistry } from '../mime/registry.js';
import { withExtension } from '../plan/file-name.js';
import type { Input } from '../plan/job.js';
import { folderOf, isStaged } from '../plan/locations.js';
import type { Step } from '../resolve/candidates.js';
import { fsPath, hasRawBytes } from '../system/path-bytes.js';
import { childPath, exists, listFolder, splitPath } from '../system/paths.js';
import { readHead } from '../system/read-head.js';
import { isPlain, plainStem } from './plain-name.js';
import { type Staging, temporaryFolder } from './staging.js';

/** How far up a linked document can still reach with `../`. */
const MIRRORED_LEVELS = 3;

/** Gives programs their inputs under names that they cannot misread. */
export class Handover {
  readonly #types: TypeRegistry;
  readonly #staging: Staging;
  readonly #mirrors = new Map<string, string>();

  constructor(types: TypeRegistry, staging: Staging) {
    this.#types = types;
    this.#staging = staging;
  }

  /** The path that the step's program gets for an input. `newFolder` makes a place for a link or a copy. */
  async pathFor({ operation, capability }: Step, input: Input, newFolder: () => string): Promise<string> {
    if (operation.result === 'none') return hasRawBytes(input.absolute) ? this.#lastingLink(input) : input.absolute;
    const recode = capability.utf8 === true && needsRecoding(input);
    if (capability.inputMode !== 'document' && !recode) return this.#linkFor(input, newFolder);
    if (!recode && isPlain(input.absolute) && !input.misnamed) return input.absolute;
    const { name: own } = splitPath(input.absolute);
    // Some programs refuse a neighbour that is itself a link, so where the name will do, the folder is linked whole.
    if (!recode && isPlain(`/${own}`) && !input.misnamed && !hasRawBytes(input.absolute)) {
      return childPath(this.#mirror(folderOf(input.absolute), true), own);
    }

    const folder = capability.inputMode === 'document' ? this.#mirror(folderOf(input.absolute)) : newFolder();
    const name = this.plainName(input);
    const path = childPath(folder, exists(childPath(folder, name)) ? `${this.#staging.uniqueName()}-${name}` : name);
    if (recode) await writeAsUtf8(input, path);
    else symlinkSync(fsPath(input.absolute), path);
    return path;
  }

  /** The same for a file that a parameter names. */
  async attachmentFor({ capability }: Step, file: Input, newFolder: () => string): Promise<string> {
    if (!capability.utf8 || !needsRecoding(file)) return this.#linkFor(file, newFolder);
    const path = childPath(newFolder(), this.plainName(file));
    await writeAsUtf8(file, path);
    return path;
  }

  #linkFor(input: Input, newFolder: () => string): string {
    if (isPlain(input.absolute) && !input.misnamed) return input.absolute;
    const path = childPath(newFolder(), this.plainName(input));
    symlinkSync(fsPath(input.absolute), path);
    return path;
  }

  plainName({ stem, extension, misnamed, type }: Input): string {
    return withExtension(plainStem(stem), misnamed ? (this.#types.extensions(type)[0] ?? '') : extension);
  }

  // A viewer may open the file long after sflux has ended.
  #lastingLink(input: Input): string {
    return this.#linkFor(input, () => mkdtempSync(childPath(temporaryFolder(), 'sflux-link-')));
  }

  /** A plain folder with a link to each neighbour, inside folders that do the same for its parents. */
  #mirror(folder: string, linkedWhole = false): string {
    const key = `${linkedWhole} ${folder}`;
    let mirror = this.#mirrors.get(key);
    if (mirror !== undefined) return mirror;
    const levels = [folder];
    while (levels.length <= MIRRORED_LEVELS && levels[0] !== '/') levels.unshift(folderOf(levels[0] ?? '/'));
    mirror = this.#staging.temporary().plain;
    for (const level of levels) {
      mirror = childPath(mirror, `${this.#staging.uniqueName()}-${plainStem(splitPath(level).name)}`);
      if (linkedWhole && level === folder) {
        symlinkSync(folder, mirror);
        break;
      }
      mkdirSync(mirror);
      for (const name of neighboursIn(level))
        symlinkSync(fsPath(childPath(level, name)), fsPath(childPath(mirror, name)));
    }
    this.#mirrors.set(key, mirror);
    return mirror;
  }
}

function neighboursIn(folder: string): string[] {
  try {
    return listFolder(folder).filter((name) => !isStaged(name));
  } catch {
    // A parent that may be passed through but not listed.
    return [];
  }
}

function needsRecoding({ absolute, charset = 'us-ascii' }: Input): boolean {
  return charset === 'utf-8' ? readHead(absolute, 3).toString() === '\ufeff' : charset !== 'us-ascii';
}

async function writeAsUtf8({ absolute, charset = '' }: Input, path: string): Promise<void> {
  const { default: iconv } = await import('iconv-lite');
  if (!iconv.encodingExists(charset)) throw new Error(`its encoding, ${charset}, is not supported`);
  await pipeline(
    createReadStream(fsPath(absolute)),
    iconv.decodeStream(charset),
    createWriteStream(path, { flags: 'wx' }),
  );
}
