import { readFileSync } from 'node:fs';
import { CodeCache } from './code-cache.js';

// The build splits the command into chunks, and packs those that most calls need into one file. This loads them,
// since Node's own loader takes longer over forty files than `sflux ops` takes over its work, and keeps no bytecode.

type Chunk = (module: { exports: unknown }, require: (name: string) => unknown, dirname: string) => void;

const chunks = new Map<string, Chunk>();
const modules = new Map<string, { exports: unknown }>();
const cache = new CodeCache(process.argv.slice(2).find((word) => /^[a-z]{1,12}$/.test(word)));

function load(name: string): unknown {
  if (!name.startsWith('./')) return require(name);
  let module = modules.get(name);
  if (!module) {
    if (!chunks.has(name)) unpack(name);
    module = { exports: {} };
    modules.set(name, module);
    chunks.get(name)?.(module, load, __dirname);
  }
  return module.exports;
}

function unpack(name: string): void {
  const path = `${__dirname}/${name}`;
  const pack: Record<string, Chunk> = cache.compile(readFileSync(path, 'utf8'), name).runInThisContext();
  for (const entry of Object.entries(pack)) chunks.set(...entry);
}

process.on('exit', () => cache.save());
load('./main.js');
