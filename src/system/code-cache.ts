import { mkdirSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Script } from 'node:vm';
import { readCacheFile, storeInCache } from './cache-file.js';
import { cacheFolder } from './folders.js';

// The content of the file is a line of JSON with the key and each script's name and size, and then their bytecode.
const KEY = `${globalThis.SFLUX_BUILD} ${process.version} ${process.arch}`;
const KEPT_FILES = 48;

/** V8's bytecode for what a command ran before, so that it need not be compiled again. */
export class CodeCache {
  readonly #path: string;
  readonly #stored: Map<string, Buffer>;
  readonly #compiled = new Map<string, Script>();

  /**
   * Each command of a program runs other code, so each has its own file. It is saved when the process exits.
   * `commandOf` gives the command that the first plain word stands for.
   */
  constructor(program: string, commandOf = (word: string): string => word) {
    const word = process.argv.slice(2).find((one) => /^[a-z]{1,24}$/i.test(one));
    const command = word ? commandOf(word) : '';
    this.#path = `${cacheFolder()}/code/${program}.${command}`;
    this.#stored = readCode(this.#path);
    process.on('exit', () => this.#save());
  }

  /** The value of the script in this file. */
  evaluate(folder: string, filename: string): unknown {
    const source = readFileSync(`${folder}/${filename}`, 'utf8');
    const cachedData = this.#stored.get(filename);
    const script = new Script(source, { filename, cachedData });
    if (!cachedData || script.cachedDataRejected) this.#compiled.set(filename, script);
    return script.runInThisContext();
  }

  /** Called last, when the functions that the command needs have been compiled. */
  #save(): void {
    if (this.#compiled.size === 0) return;
    try {
      mkdirSync(dirname(this.#path), { recursive: true });
    } catch {
      // The cache cannot be written, so the work of serializing is spared.
      return;
    }
    for (const [name, script] of this.#compiled) this.#stored.set(name, script.createCachedData());
    const header = JSON.stringify([KEY, [...this.#stored].map(([name, code]) => [name, code.length])]);
    storeInCache(this.#path, Buffer.concat([Buffer.from(`${header}\n`), ...this.#stored.values()]), KEPT_FILES);
  }
}

function readCode(path: string): Map<string, Buffer> {
  const scripts = new Map<string, Buffer>();
  const content = readCacheFile(path);
  if (!content) return scripts;
  let end = content.indexOf('\n') + 1;
  const [key, sizes]: [string, [string, number][]] = JSON.parse(content.toString('utf8', 0, end));
  for (const [name, size] of key === KEY ? sizes : []) {
    scripts.set(name, content.subarray(end, end + size));
    end += size;
  }
  return scripts;
}
