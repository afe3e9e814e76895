import { mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Script } from 'node:vm';
import { writeAtomically } from '../../system/atomic-file.js';
import { cacheFolder } from '../../system/folders.js';
import { isSealed, seal } from '../../system/seal.js';

const KEY = `${globalThis.SFLUX_BUILD} ${process.version} ${process.arch}`;

/** V8's bytecode for what a command ran the last time, so that it need not be compiled again. */
export class CodeCache {
  readonly #path: string;
  readonly #stored: Map<string, Buffer>;
  readonly #compiled = new Map<string, Script>();

  constructor(command = '') {
    // Three letters tell the commands apart, and keep mistyped ones from adding many files.
    this.#path = `${cacheFolder()}/code/${command.slice(0, 3) || 'sflux'}`;
    this.#stored = readCode(this.#path);
  }

  compile(source: string, filename: string): Script {
    const cachedData = this.#stored.get(filename);
    const script = new Script(source, { filename, cachedData });
    if (!cachedData || script.cachedDataRejected) this.#compiled.set(filename, script);
    return script;
  }

  /** Called last, when the functions that the command needs have been compiled. */
  save(): void {
    if (this.#compiled.size === 0) return;
    try {
      mkdirSync(dirname(this.#path), { recursive: true });
      for (const [name, script] of this.#compiled) this.#stored.set(name, script.createCachedData());
      const sizes = [...this.#stored].map(([name, code]) => [name, code.length]);
      const content = Buffer.concat([Buffer.from(`${JSON.stringify([KEY, sizes])}\n`), ...this.#stored.values()]);
      writeAtomically(this.#path, content, { flush: true });
      seal(this.#path);
    } catch {
      // An unwritable cache costs time only.
    }
  }
}

function readCode(path: string): Map<string, Buffer> {
  const code = new Map<string, Buffer>();
  try {
    // Damaged bytecode would crash V8.
    if (!isSealed(path)) return code;
    const bytes = readFileSync(path);
    let at = bytes.indexOf('\n') + 1;
    const [key, sizes]: [string, [string, number][]] = JSON.parse(bytes.toString('latin1', 0, at));
    if (key !== KEY) return code;
    for (const [name, size] of sizes) {
      code.set(name, bytes.subarray(at, at + size));
      at += size;
    }
  } catch {
    // There is none yet.
  }
  return code;
}
