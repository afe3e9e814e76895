import { mkdirSync, openSync, readSync } from 'node:fs';
import { dirname } from 'node:path';
import { Script } from 'node:vm';
import { cacheFolder } from '../../system/folders.js';
import { isSealed, writeSealed } from '../../system/seal.js';

// The file is a padded line of JSON with the key and each chunk's name and size, and then their bytecode.
const HEADER_BYTES = 8192;
const KEY = `${globalThis.SFLUX_BUILD} ${process.version} ${process.arch}`;

/** Gives one chunk's bytecode. Most calls need few of those that their command has ever loaded. */
type ReadCode = () => Buffer | undefined;

/** V8's bytecode for what a command ran before, so that it need not be compiled again. */
export class CodeCache {
  readonly #path: string;
  readonly #stored: Map<string, ReadCode>;
  readonly #compiled = new Map<string, Script>();

  constructor(command = '') {
    // Three letters tell the commands apart, and keep mistyped ones from adding many files.
    this.#path = `${cacheFolder()}/code/${command.slice(0, 3) || 'sflux'}`;
    this.#stored = openCode(this.#path);
  }

  compile(source: string, filename: string): Script {
    const cachedData = this.#stored.get(filename)?.();
    const script = new Script(source, { filename, cachedData });
    if (!cachedData || script.cachedDataRejected) this.#compiled.set(filename, script);
    return script;
  }

  /** Called last, when the functions that the command needs have been compiled. */
  save(): void {
    if (this.#compiled.size === 0) return;
    try {
      // An unwritable cache fails here, before the work of serializing.
      mkdirSync(dirname(this.#path), { recursive: true });
      for (const [name, script] of this.#compiled) this.#stored.set(name, () => script.createCachedData());
      const pieces = [...this.#stored].flatMap(([name, read]) => {
        const code = read();
        return code ? [{ name, code }] : [];
      });
      const header = JSON.stringify([KEY, pieces.map(({ name, code }) => [name, code.length])]);
      const content = Buffer.concat([Buffer.from(header.padEnd(HEADER_BYTES)), ...pieces.map(({ code }) => code)]);
      writeSealed(this.#path, content);
    } catch {
      // An unwritable cache costs time only.
    }
  }
}

/** The file stays open, so that another run can replace it meanwhile. */
function openCode(path: string): Map<string, ReadCode> {
  const readers = new Map<string, ReadCode>();
  try {
    // Damaged bytecode would crash V8.
    if (!isSealed(path)) return readers;
    const file = openSync(path, 'r');
    const [key, sizes]: [string, [string, number][]] = JSON.parse(String(readPiece(file, 0, HEADER_BYTES)));
    if (key !== KEY) return readers;
    let end = HEADER_BYTES;
    for (const [name, size] of sizes) {
      const start = end;
      readers.set(name, () => readPiece(file, start, size));
      end += size;
    }
  } catch {
    // There is none yet.
  }
  return readers;
}

function readPiece(file: number, start: number, size: number): Buffer | undefined {
  const piece = Buffer.allocUnsafeSlow(size);
  try {
    return readSync(file, piece, 0, size, start) === size ? piece : undefined;
  } catch {
    return undefined;
  }
}
