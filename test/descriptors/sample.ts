import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

// Each file in samples/ exports `{name: {type, make(path, samplePath)}}`.
const families = import.meta.glob('./samples/*.ts', { eager: true, import: 'default' });
const samples = new Map();
for (const [name, sample] of Object.values(families).flatMap((family) => Object.entries(family))) {
  if (samples.has(name)) throw new Error(`two samples are called ${name}`);
  samples.set(name, sample);
}

const made = new Map();
let folder = '';
afterAll(() => folder && rmSync(folder, { recursive: true, force: true }));

export function sampleType(name) {
  if (!samples.has(name)) throw new Error(`no sample is called ${name}`);
  return samples.get(name).type;
}

/** The path of a sample, which is generated on first use. Copy it before anything may change it. */
export function samplePath(name) {
  sampleType(name);
  folder ||= mkdtempSync(join(tmpdir(), 'sflux_samples_'));
  const path = join(folder, name);
  if (!made.has(name))
    made.set(
      name,
      Promise.resolve(samples.get(name).make(path, samplePath)).then(() => path),
    );
  return made.get(name);
}
