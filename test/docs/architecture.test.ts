import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/sandbox.js';

const page = readFileSync(join(ROOT, 'docs/architecture.md'), 'utf8');
const FOLDERS = [...page.matchAll(/^\| `(\w+)\/` \|/gm)].map(([, folder]) => folder);

const folderOf = (path) => path.split('/')[0];
const SOURCES = readdirSync(join(ROOT, 'src'), { recursive: true })
  .filter((path) => path.includes('/') && path.endsWith('.ts'))
  .map((path) => ({ path, text: readFileSync(join(ROOT, 'src', path), 'utf8') }));

test('the table of folders names each folder of the source', () => {
  expect(new Set(FOLDERS)).toEqual(new Set(SOURCES.map(({ path }) => folderOf(path))));
});

test('a folder imports only those above it in the table', () => {
  const imports = SOURCES.flatMap(({ path, text }) =>
    [...text.matchAll(/(?:from |import\(?\s*)'(\.[^']*)'/g)].map(([, name]) => [path, join(dirname(path), name)]),
  );
  const isAllowed = ([from, to]) => FOLDERS.slice(0, FOLDERS.indexOf(folderOf(from)) + 1).includes(folderOf(to));
  expect(imports).not.toEqual([]);
  expect(imports.filter((pair) => !isAllowed(pair))).toEqual([]);
});

test('only the command and the bundled programs print or exit', () => {
  const speakers = SOURCES.filter(({ text }) => /\bconsole\.\w|\bprocess\.(stdout|stderr|exit)/.test(text));
  expect(new Set(speakers.map(({ path }) => folderOf(path)))).toEqual(new Set(['cli', 'tools']));
});
