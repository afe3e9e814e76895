import { copyFileSync } from 'node:fs';
import { sandbox } from '../support/sandbox.js';
import { samplePath } from './sample.js';

/** A sandbox that holds a copy of each sample. */
export async function boxWith(...names) {
  const box = sandbox();
  for (const name of names) copyFileSync(await samplePath(name), box.path(name));
  return box;
}
