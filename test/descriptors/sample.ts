import { chmodSync, lstatSync, mkdtempSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';
import { once } from '../../src/system/once.js';
import { keep, recall, sourceHash } from '../support/kept.js';

// Each file in samples/ exports `{name: {type, make(path, samplePath)}}`.
const families = import.meta.glob('./samples/*.ts', { eager: true, import: 'default' });
const samples = new Map();
for (const [file, family] of Object.entries(families)) {
  const version = once(() => sourceHash(join(import.meta.dirname, file)));
  for (const [name, sample] of Object.entries(family)) {
    if (samples.has(name)) throw new Error(`two samples are called ${name}`);
    samples.set(name, { ...sample, version });
  }
}

/** For each sample that has been asked for: the version of its maker, and of the makers of what it was made from. */
const made = new Map();
let folder = '';

export function sampleType(name) {
  if (!samples.has(name)) throw new Error(`no sample is called ${name}`);
  return samples.get(name).type;
}

/** The path of a sample, which is generated on first use. Copy it before anything may change it. */
export function samplePath(name) {
  sampleType(name);
  folder ||= mkdtempSync(join(inject('scratch'), 'samples_'));
  const path = join(folder, name);
  if (!made.has(name)) made.set(name, restore(name, path) ?? make(name, path));
  return made.get(name).then(() => path);
}

function keyOf(name) {
  return `sample ${name} ${samples.get(name).version()}`;
}

function restore(name, path) {
  const { versions, bytes, mode, mtime } = recall(keyOf(name)) ?? {};
  if (!versions || Object.entries(versions).some(([one, version]) => samples.get(one)?.version() !== version)) return;
  writeFileSync(path, bytes);
  chmodSync(path, mode);
  utimesSync(path, mtime, mtime);
  return Promise.resolve(versions);
}

async function make(name, path) {
  const versions = { [name]: samples.get(name).version() };
  const before = readdirSync(folder);
  await samples.get(name).make(path, async (other) => {
    const otherPath = await samplePath(other);
    Object.assign(versions, await made.get(other));
    return otherPath;
  });
  // A maker that writes other samples too must run whenever one of those is needed.
  const madeOthers = readdirSync(folder).some((one) => samples.has(one) && !made.has(one) && !before.includes(one));
  const stats = lstatSync(path, { throwIfNoEntry: false });
  if (stats?.isFile() && !madeOthers) {
    keep(keyOf(name), { versions, bytes: readFileSync(path), mode: stats.mode, mtime: stats.mtime });
  }
  return versions;
}
