import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, sandbox } from '../support/sandbox.js';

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
  const imports = SOURCES.flatMap(importsOf);
  const isAllowed = ({ from, to }) => FOLDERS.slice(0, FOLDERS.indexOf(folderOf(from)) + 1).includes(folderOf(to));
  expect(imports).not.toEqual([]);
  expect(imports.filter((one) => !isAllowed(one))).toEqual([]);
});

test('only the command and the bundled programs print or exit', () => {
  const speakers = SOURCES.filter(({ text }) => /\bconsole\.\w|\bprocess\.(stdout|stderr|exit)/.test(text));
  expect(new Set(speakers.map(({ path }) => folderOf(path)))).toEqual(new Set(['cli', 'tools']));
});

test('the code of sflux meta is reached only through the lazy imports of its command', () => {
  const isMeta = (path) => /^(metadata|cli\/meta)\//.test(path);
  const ways = SOURCES.filter(({ path }) => !isMeta(path)).flatMap(({ path, text }) =>
    importsOf({ path, text }).flatMap(({ to, isLazy }) => (isMeta(to) ? [`${path}${isLazy ? ', lazily' : ''}`] : [])),
  );
  expect(new Set(ways)).toEqual(new Set(['cli/commands/meta.ts, lazily']));
});

test.each([
  [['meta', 'schemas'], true],
  [['ops', 'a.txt'], false],
  [['run', 'textLineEndings', '-n', 'a.txt'], false],
  [['type', 'a.txt'], false],
  [['--help'], false],
])('whether the built %j loads the code of sflux meta: %s', async (words, loads) => {
  const box = sandbox();
  box.write('a.txt', 'text\n');
  // Only src/metadata/namespaces.ts has this word.
  const spy = box.write(
    'spy.cjs',
    `const fs = require('node:fs'), read = fs.readFileSync;
    fs.readFileSync = (...args) => {
      const content = read(...args);
      if (content.includes('Iptc4xmp' + 'Ext')) fs.writeFileSync('loaded', '');
      return content;
    };`,
  );
  const { exitCode } = await box.sflux(words, { env: { NODE_OPTIONS: `--require ${spy}` } });
  expect({ exitCode, loads: box.list().includes('loaded') }).toEqual({ exitCode: 0, loads });
});

function importsOf({ path, text }) {
  const found = [...text.matchAll(/(from |import |import\(\s*)'(\.[^']*)'/g)];
  return found.map(([, start, name]) => ({ from: path, to: join(dirname(path), name), isLazy: start.includes('(') }));
}
