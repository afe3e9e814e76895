import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { PAGES } from '../../scripts/docs.js';
import { ROOT } from '../support/sandbox.js';

test.each(Object.keys(PAGES))('%s is what `npm run docs` writes', async (path) => {
  expect(readFileSync(join(ROOT, path), 'utf8')).toBe(await PAGES[path]());
});
