import {
  chmodSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { execa } from 'execa';
import { inject, onTestFinished } from 'vitest';
import { hashOf, KEPT } from './kept.js';

export const ROOT = join(import.meta.dirname, '../..');
export const SFLUX = join(ROOT, 'bin/sflux.js');

/** Sandboxes share sflux's cache, which saves each a first start. A test of the cache sets XDG_CACHE_HOME to ''. */
const CACHE = join(KEPT, `cache-${hashOf(ROOT)}`);

/**
 * A working folder with a home of its own, removed when the test ends.
 * In concurrent tests, pass the `onTestFinished` of the test's context.
 */
export function sandbox(whenFinished = onTestFinished) {
  const base = realpathSync(mkdtempSync(join(tmpdir(), 'sflux_test_')));
  whenFinished(() => rmSync(base, { recursive: true, force: true }));
  const [cwd, home, bin, tmp] = ['work', 'home', 'bin', 'tmp'].map((name) => join(base, name));
  for (const folder of [cwd, home, bin, tmp]) mkdirSync(folder);
  const env = { PATH: `${bin}:${process.env.PATH}`, HOME: home, TMPDIR: tmp, LANG: 'C.UTF-8', XDG_CACHE_HOME: CACHE };
  const shared = {};
  const path = (...parts) => join(cwd, ...parts);

  /** Starts a program here. It never rejects, and standard input is /dev/null unless `input` or `stdin` is given. */
  const exec = (program, args, options = {}) =>
    execa(program, args, {
      cwd,
      reject: false,
      extendEnv: false,
      ...('input' in options ? {} : { stdin: 'ignore' }),
      ...options,
      env: { ...env, ...options.env },
    });

  return {
    cwd,
    home,
    bin,
    tmp,
    env,
    path,
    exec,
    sflux: (args, options = {}) => exec(process.execPath, [SFLUX, ...args], options),
    read: (name) => readFileSync(path(name), 'utf8'),
    /** Every name below a folder, hidden ones too, sorted. */
    list: (folder = '.') => readdirSync(path(folder), { recursive: true }).sort(),
    write: (name, content) => put(path(name), content),
    /** Installs a descriptor in the user's own folder. */
    describe: (name, content) => put(join(home, '.config/sflux/descriptors', name), content),
    /** Puts a descriptor on SFLUX_PATH. Sandboxes that have the same ones share a folder, so sflux compiles it once. */
    share(name, content) {
      shared[name] = content;
      env.SFLUX_PATH = join(inject('scratch'), `descriptors-${process.pid}`, hashOf(JSON.stringify(shared)));
      if (!existsSync(env.SFLUX_PATH))
        for (const [one, text] of Object.entries(shared)) put(join(env.SFLUX_PATH, one), text);
    },
    /** Puts a fake program, written in CommonJS, on PATH. */
    program(name, source) {
      chmodSync(put(join(bin, name), `#!${process.execPath}\n${source}\n`), 0o755);
    },
  };
}

export function jsonLines(text) {
  return text
    .split('\n')
    .filter(Boolean)
    .map((line) => JSON.parse(line));
}

function put(file, content) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, content);
  return file;
}
