import { cpSync } from 'node:fs';
import { expect } from 'vitest';
import { sandbox } from '../support/sandbox.js';
import { samplePath } from './sample.js';

/** A sandbox that holds copies of the samples. */
export async function sandboxWith(...names) {
  const box = sandbox();
  for (const name of names) cpSync(await samplePath(name), box.path(name), { recursive: true, verbatimSymlinks: true });
  return box;
}

/** Runs an operation that must fail, say why, and leave nothing behind. */
export async function expectRefusal(application, { operation, inputs, values = {}, to, says, status = 1 }) {
  const box = await sandboxWith(...inputs);
  const before = box.list();
  const words = [...Object.entries(values).flatMap((pair) => ['-p', pair.join('=')]), ...(to ? ['--to', to] : [])];
  const { exitCode, stderr } = await box.sflux(['run', operation, '--app', application, ...words, ...inputs]);
  expect(exitCode, stderr).toBe(status);
  expect(stderr).toMatch(says);
  expect(box.list()).toEqual(before);
}
