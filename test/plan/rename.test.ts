import {
  existsSync,
  linkSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import sharp from 'sharp';
import { describe, expect, onTestFinished, test } from 'vitest';
import { open } from '../../src/index.js';
import { decodePath, encodePath } from '../../src/system/path-bytes.js';
import { declareOperation, installFake } from '../support/fakes.js';
import { jsonLines, sandbox } from '../support/sandbox.js';

/** A folder of files that hold their own first names, unless an entry is `[name, content]`. */
function folderOf(...entries) {
  const box = sandbox();
  for (const entry of entries) {
    const [name, content = name] = [entry].flat();
    utimesSync(box.write(name, content), 1e9, 1e9);
  }
  const contents = (root = box.cwd) =>
    Object.fromEntries(
      readdirSync(root, { recursive: true })
        .filter((name) => statSync(`${root}/${name}`).isFile())
        .map((name) => [name, readFileSync(`${root}/${name}`, 'latin1')]),
    );
  const sflux = (line, options) => box.sflux(line.split(' '), options);
  return { box, contents, sflux, rename: (line, options) => sflux(`rename --history ${line}`, options) };
}

const photo = (date) =>
  sharp({ create: { width: 8, height: 6, channels: 3, background: 'red' } })
    .withExif({ IFD2: { DateTimeOriginal: date } })
    .jpeg()
    .toBuffer();

test('a card is sorted by date with its companions, and one undo puts everything back', async () => {
  const companions = ['A.CR2', 'A.MOV', 'A.JPG.xmp', 'A.xmp'].map((name) => `DCIM/${name}`);
  const { box, contents, sflux, rename } = folderOf(
    ['DCIM/A.JPG', await photo('2024:03:01 10:00:00')],
    ['DCIM/B.JPG', await photo('2023:12:31 23:59:59')],
    ...companions,
  );
  const before = contents();
  const lines = jsonLines((await rename('-r DCIM -o P/{date:YYYY/MM}/{date}-{n:3}.{ext} --json')).stdout);
  expect(lines.map(({ status, operation }) => [status, operation])).toEqual(Array(6).fill(['done', 'fileRenaming']));
  expect(contents()).toEqual({
    ...Object.fromEntries(
      ['JPG', 'CR2', 'MOV', 'JPG.xmp', 'xmp'].map((end) => [
        `P/2024/03/2024-03-01-001.${end}`,
        before[`DCIM/A.${end}`],
      ]),
    ),
    'P/2023/12/2023-12-31-002.JPG': before['DCIM/B.JPG'],
  });
  expect((await sflux('undo')).exitCode).toBe(0);
  expect([contents(), existsSync(box.path('P'))]).toEqual([before, false]);
});

test('a film takes its own subtitles along, listed or not', async () => {
  const { contents, rename } = folderOf('a.mkv', 'a.en.srt', 'a.2.mkv', 'a.2.srt', 'a.txt');
  await rename('a.mkv -o b.mkv');
  expect(contents()).toEqual({
    'b.mkv': 'a.mkv',
    'b.en.srt': 'a.en.srt',
    'a.2.mkv': 'a.2.mkv',
    'a.2.srt': 'a.2.srt',
    'a.txt': 'a.txt',
  });
});

describe.each([
  ['a swap', '2 1', { 1: '2', 2: '1', 3: '3' }],
  ['a cycle', '3 1 2', { 1: '3', 2: '1', 3: '2' }],
])('%s', (_, order, after) => {
  test('works, as does its dry run, and is undone', async () => {
    const [real, shown] = [folderOf('1', '2', '3'), folderOf('1', '2', '3')];
    await real.rename(`${order} -o {n}`);
    await shown.box.exec('sh', ['-ec', (await shown.rename(`${order} -o {n} -n`)).stdout]);
    expect([real.contents(), shown.contents()]).toEqual([after, after]);
    expect((await real.sflux('undo -n')).exitCode).toBe(0);
    await real.sflux('undo');
    expect(real.contents()).toEqual({ 1: '1', 2: '2', 3: '3' });
  });
});

test('a collision stops the batch before any move, and each policy has its own way out', async () => {
  const files = ['a-1', 'b-1', 'b', 'c-1', ['c', 'c-1']];
  const line = 'a-1 b-1 c-1 --search=-1 --replacement=';
  const { contents, rename, sflux } = folderOf(...files);
  const before = contents();
  expect(await rename(line)).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('cannot rename b-1 to b') });
  expect(contents()).toEqual(before);
  for (const [policy, own] of Object.entries({
    skip: { b: 'b', 'b-1': 'b-1' },
    number: { b: 'b', 'b-2': 'b-1' },
    replace: { b: 'b-1' },
  })) {
    await rename(`${line} --on-conflict ${policy}`);
    // The bytes of c-1 are at its destination already.
    expect(contents()).toEqual({ a: 'a-1', c: 'c-1', 'c-1': 'c-1', ...own });
    await sflux('undo');
    expect(contents()).toEqual(before);
  }
});

test('no file of the batch replaces another, even by force', async () => {
  const { contents, rename } = folderOf('a', 'b');
  expect((await rename('a b -o c --force')).exitCode).toBe(1);
  expect((await rename('a b -o b --force')).exitCode).toBe(1);
  expect(contents()).toEqual({ a: 'a', b: 'b' });
});

test('copying a card again adds only what is new', async () => {
  const { box, contents, rename } = folderOf('card/b', 'card/c');
  await rename('-r card --copy -o all/x --on-conflict number');
  box.write('card/a', 'card/a');
  await rename('-r card --copy -o all/x --on-conflict number');
  expect(contents(box.path('all'))).toEqual({ x: 'card/b', 'x-2': 'card/c', 'x-3': 'card/a' });
  expect([box.list('card').length, statSync(box.path('all/x')).mtimeMs]).toEqual([3, 1e12]);
});

test('a name may change in case alone, and keeps bytes that are not UTF-8', async () => {
  const { box, rename, sflux } = folderOf();
  writeFileSync(encodePath(box.path('caf\udce9.txt')), '');
  const names = () => readdirSync(box.cwd, 'buffer').map(decodePath);
  await rename('-r . --search caf --replacement CAF');
  expect(names()).toEqual(['CAF\udce9.txt']);
  await sflux('undo');
  expect(names()).toEqual(['caf\udce9.txt']);
});

test('only an extension that is surely wrong is corrected', async () => {
  const jpeg = await photo('2024:03:01 10:00:00');
  const { box, rename } = folderOf(['a.png', jpeg], 'a.png.xmp', ['b', jpeg], ['c.JPEG', jpeg], 'README', 'd.conf');
  await rename('-r . --fix-extension');
  expect(box.list()).toEqual(['README', 'a.jpg', 'a.jpg.xmp', 'b.jpg', 'c.JPEG', 'd.conf']);
});

test('undo leaves a file whose old name is taken, and a hard link that is not its own', async () => {
  const { box, contents, rename, sflux } = folderOf('a', 'b');
  linkSync(box.path('b'), box.path('link'));
  await rename('a b -o {stem}{stem}');
  box.write('a', 'new');
  expect(await sflux('undo')).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('has its old name') });
  expect(contents()).toEqual({ a: 'new', aa: 'a', b: 'b', link: 'b' });
});

test('within folders, rename stays inside them, and moves only in place', async () => {
  const { box, contents } = folderOf('in/a');
  const sflux = await open({ within: [box.path('in')] });
  const request = { operation: 'rename', files: [box.path('in/a')], output: box.path('in/b') };
  await expect(sflux.run(request)).rejects.toMatchObject({ kind: 'usage' });
  const [outside] = await sflux.run({ ...request, inPlace: true, output: box.path('b') });
  await sflux.run({ ...request, inPlace: true });
  expect([outside.error.code, contents()]).toEqual(['outside', { 'in/b': 'in/a' }]);
});

describe('after KILL', () => {
  /** Ends sflux as it is about to change a name for the nth time. */
  const KILLER = `const fs = require('node:fs');
    let left = Number(process.env.KILL_AT);
    for (const name of ['linkSync', 'unlinkSync']) {
      const real = fs[name];
      fs[name] = (...args) => (--left === 0 ? process.kill(process.pid, 'SIGKILL') : real(...args));
    }
    require('node:module').syncBuiltinESMExports();`;
  const killedAt = (box, at) => {
    writeFileSync(`${box.home}/killer.cjs`, KILLER);
    return { env: { NODE_OPTIONS: `--require ${box.home}/killer.cjs`, KILL_AT: String(at) } };
  };

  test.each([2, 3, 4, 5, 6])('at moment %i of a swap, no file is lost and undo restores the names', async (at) => {
    const { box, contents, rename, sflux } = folderOf('1', '2');
    expect((await rename('2 1 -o {n}', killedAt(box, at))).signal).toBe('SIGKILL');
    expect(new Set(Object.values(contents()))).toEqual(new Set(['1', '2']));
    await sflux('undo');
    expect(contents()).toEqual({ 1: '1', 2: '2' });
  });

  const isApart = (box) => existsSync('/dev/shm') && statSync('/dev/shm').dev !== statSync(box.cwd).dev;

  test.runIf(isApart({ cwd: process.env.TMPDIR ?? '/tmp' })).each([2, 3, 4])(
    'at moment %i of a move to another file system, the same holds',
    async (at) => {
      const { box, contents, rename, sflux } = folderOf('a', 'b');
      const far = mkdtempSync('/dev/shm/sflux_test_');
      onTestFinished(() => rmSync(far, { recursive: true }));
      const named = (all) => Object.entries(all).filter(([name]) => !name.startsWith('.'));
      await rename(`a b -d ${far}`, killedAt(box, at));
      expect(Object.fromEntries([...named(contents()), ...named(contents(far))])).toEqual({ a: 'a', b: 'b' });
      await sflux('undo');
      expect([contents(), named(contents(far))]).toEqual([{ a: 'a', b: 'b' }, []]);
    },
  );
});

test.each([
  ['a verb', 'mine', 'sx:verb "rename"'],
  ['an operation', 'rename', ''],
])("%s of the user's own that is called rename wins, and check says so", async (_, id, verb) => {
  const { box, sflux } = folderOf('a.txt');
  declareOperation(box, id, ['sx:result "report"', verb].filter(Boolean).join(' ; '));
  installFake(box, 'teller', { operation: id, source: "console.log('mine')", items: ['{input}'] });
  expect((await sflux('rename a.txt')).stdout).toBe('mine');
  expect((await sflux(`check ${box.env.SFLUX_PATH}`)).stdout).toMatch(
    /rename now also stands for .* fileRenaming, and yours wins/,
  );
});

test.each([
  ['a', 'needs a value for template'],
  ['a --search a', 'needs a value for replacement'],
  ['a --search a --replacement x/y', 'cannot hold a slash'],
  ['a -o b --update', '--update does not go with rename'],
  ['a -o b --then compress', 'cannot be a step of a chain'],
])('rename %s is refused', async (line, words) => {
  expect(await folderOf('a').rename(line)).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(words) });
});
