import {
  copyFileSync,
  cpSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { lacks } from '../support/programs.js';
import { jsonLines, ROOT, SFLUX, sandbox } from '../support/sandbox.js';

// Releases 0.1.0 to 0.3.0 wrote the files in stored/. Those of later releases may join them, and none may go.
const stored = (name) => join(import.meta.dirname, 'stored', name);
const storedJson = (name) => JSON.parse(readFileSync(stored(name), 'utf8'));

function withStoredFiles() {
  const box = sandbox();
  const preferences = join(box.home, '.config/sflux/metadata.json');
  mkdirSync(join(preferences, '..'), { recursive: true });
  copyFileSync(stored('metadata.json'), preferences);
  copyFileSync(stored('tagged.jpg'), box.path('tagged.jpg'));
  const json = async (...words) => {
    const { stdout, stderr, exitCode } = await box.sflux([...words, '--json']);
    expect({ exitCode, stderr }).toEqual({ exitCode: 0, stderr: '' });
    return JSON.parse(stdout);
  };
  return { ...box, json, preferences: () => JSON.parse(readFileSync(preferences, 'utf8')) };
}

test('a descriptor from sflux new passes the check, and runs its program with the same words', async () => {
  const box = withStoredFiles();
  box.describe('fold-textfold.rdf', readFileSync(stored('fold-textfold.rdf')));
  box.program('fold', "console.log(process.argv.slice(2).map((word) => word.split('/').pop()).join(' '));");
  box.write('a.txt', 'text\n');
  expect((await box.json('check', stored('fold-textfold.rdf'))).findings).toEqual([]);
  expect(await box.json('run', 'textFold', '-p', 'width=7', '-o', 'b.txt', 'a.txt')).toMatchObject({ status: 'done' });
  expect(box.read('b.txt')).toBe('-w 7 a.txt\n');
});

test('a recipe passes the check, and runs its steps with their values', async () => {
  const box = withStoredFiles();
  box.describe('recipe-blog.rdf', readFileSync(stored('recipe-blog.rdf')));
  expect((await box.json('check', stored('recipe-blog.rdf'))).findings).toEqual([]);
  expect((await box.json('blog', 'tagged.jpg')).outputs).toEqual(['tagged-blog.webp']);
  const { format, width, xmp } = await sharp(box.path('tagged-blog.webp')).metadata();
  const original = await sharp(box.path('tagged.jpg')).metadata();
  expect({ format, width, xmp }).toEqual({ format: 'webp', width: Math.min(120, original.width), xmp: undefined });
});

test('metadata.json keeps all that it holds when sflux writes it again', async () => {
  const box = withStoredFiles();
  const { schemas } = await box.json('meta', 'schemas');
  expect(schemas.find(({ id }) => id === 'technical').enabled).toBe(false);
  expect((await box.sflux(['meta', 'schemas', 'on', 'technical'])).exitCode).toBe(0);
  const { version: _, ...held } = storedJson('metadata.json');
  expect(box.preferences()).toMatchObject({ ...held, off: [] });
});

describe.skipIf(lacks('exiftool'))('with ExifTool', () => {
  const propertiesOf = async (box, file) => (await box.json('meta', 'show', file)).properties;
  const { properties, ...photo } = storedJson('shown.json');
  const containing = (wanted) => expect.arrayContaining(wanted.map((one) => expect.objectContaining(one)));

  test('a tagged photo shows every property as it did, also after another is set', async () => {
    const box = withStoredFiles();
    expect(await box.json('meta', 'show', 'tagged.jpg')).toMatchObject({
      ...photo,
      properties: containing(properties),
    });
    await box.json('meta', 'set', '-p', 'dc:source=Album', 'tagged.jpg');
    expect(await propertiesOf(box, 'tagged.jpg')).toEqual(containing([...properties, { value: 'Album' }]));
  });

  test('a person in metadata.json is still known by name', async () => {
    const box = withStoredFiles();
    copyFileSync(join(ROOT, 'examples/a.jpg'), box.path('a.jpg'));
    await box.json('meta', 'add', '-p', 'foaf:name=Ada Lovelace', 'a.jpg');
    expect(await propertiesOf(box, 'a.jpg')).toEqual(containing([{ value: properties.at(-1).value }]));
  });
});

test('a history of version 1 is listed and undone, by id too', async () => {
  const box = withStoredFiles();
  // Its runs were made in another folder, and more than 30 days ago.
  for (const [at, name] of readdirSync(stored('history')).sort().entries()) {
    const run = join(box.home, '.local/state/sflux/history', name.replace(/^\d+/, String(Date.now() * 1000 + at)));
    cpSync(stored(`history/${name}`), run, { recursive: true });
    writeFileSync(join(run, 'journal'), readFileSync(join(run, 'journal'), 'utf8').replaceAll('/tmp/fx/work', box.cwd));
  }
  box.write('a.txt', 'old\r\n');
  box.write('out/t.json', readFileSync(stored('history-result.json')));
  const { runs } = await box.json('undo', '--list');
  expect(runs).toMatchObject([
    { title: 'convert', made: 1 },
    { title: 'textLineEndings', replaced: 1 },
  ]);
  expect((await box.sflux(['undo', runs[1].id])).stdout).toBe('restored a.txt');
  expect((await box.sflux(['undo'])).stdout).toBe('removed out/t.json');
  const { mode, mtime } = statSync(box.path('a.txt'));
  expect([box.read('a.txt'), mode & 0o777, mtime.toISOString()]).toEqual(['old\n', 0o640, '2020-01-01T00:00:00.000Z']);
  expect(box.list()).toEqual(['a.txt', 'tagged.jpg']);
});

test.skipIf(lacks('bwrap'))('a record of version 1 tells --update its own results, and what is done', async () => {
  const box = sandbox();
  cpSync(stored('updates'), join(box.home, '.local/state/sflux/updates'), { recursive: true });
  const dated = (name, text, time) => utimesSync(box.write(name, text), 0, (time + 0.5) / 1000);
  dated('in/a.txt', 'one\r\n', 1577836800000);
  dated('in/unix-a.txt', 'one\n', 1798210107393);
  // Only the record shows that this input has changed, since its size and date have not.
  dated('in/b.txt', 'new\r\n', 1577836800000);
  dated('in/unix-b.txt', 'two\n', 1798210107439);
  // The record goes by full paths, and was made in /mnt.
  const there = ['--dev-bind', '/', '/', '--bind', box.cwd, '/mnt', '--chdir', '/mnt', process.execPath, SFLUX];
  const words = ['run', 'textLineEndings', '-r', 'in', '-o', '{dir}/unix-{stem}.txt', '--update', '--json', '-j1'];
  const { stdout } = await box.exec('bwrap', [...there, ...words]);
  expect(Object.fromEntries(jsonLines(stdout).map(({ inputs, status }) => [inputs, status]))).toEqual({
    'in/a.txt': 'skipped',
    'in/b.txt': 'done',
  });
  expect(box.read('in/unix-b.txt')).toBe('new\n');
});

describe('menus of version 1', () => {
  const menus = storedJson('menus.json');

  function withMenus() {
    const box = sandbox();
    box.env.PATH = box.bin;
    for (const [name, text] of Object.entries(menus)) box.write(`../home/${name}`, text);
    const files = () => box.list('../home').filter((name) => statSync(join(box.home, name)).isFile());
    return { ...box, texts: () => files().map((name) => box.read(`../home/${name}`)) };
  }

  test('are written again with the same managers, and the same pinned and hidden jobs', async () => {
    const box = withMenus();
    const { managers } = JSON.parse((await box.sflux(['desktop', 'status', '--json'])).stdout);
    expect(managers.filter(({ installed, stale }) => installed && stale)).toHaveLength(6);
    expect((await box.sflux(['desktop', 'install'])).exitCode).toBe(0);
    const { programs: _, version: __, ...chosen } = JSON.parse(menus['.config/sflux/menu.json']);
    expect(JSON.parse(box.read('../home/.config/sflux/menu.json'))).toMatchObject(chosen);
    expect(box.texts().filter((text) => text.includes('/home/user/'))).toEqual([]);
    expect(box.read('../home/.config/Thunar/uca.xml').match(/run\W+image(Flip|Rotation)/g)).toEqual(['run imageFlip']);
  });

  test('are removed whole', async () => {
    const box = withMenus();
    expect((await box.sflux(['desktop', 'remove'])).exitCode).toBe(0);
    expect(box.texts().filter((text) => text.includes('sflux-menu'))).toEqual([]);
  });
});
