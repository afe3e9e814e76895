import { chmodSync, linkSync, lstatSync, mkdirSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { callsOf, declareOperation, eventually, installFake, installShout, writeFiles } from '../support/fakes.js';
import { jsonLines, sandbox } from '../support/sandbox.js';

function withFiles(files, fake) {
  const box = sandbox();
  installShout(box, fake);
  writeFiles(box, files);
  return { box, shout: (...args) => box.sflux(['run', 'shout', ...args]) };
}

describe('an output never replaces an input, even with --force', () => {
  test.each([
    [['-o', 'a.txt', 'a.txt']],
    [['-o', 'sub/../a.txt', './a.txt']],
    [['-d', '.', 'a.txt']],
    [['-d', 'here', 'a.txt']],
    [['-o', 'a.txt', 'soft.txt']],
    [['-o', 'soft.txt', 'a.txt']],
    [['-o', 'hard.txt', 'a.txt']],
    [['-o', '{dir}/{stem}.{ext}', 'a.txt']],
  ])('%j', async (args) => {
    const { box, shout } = withFiles({ 'a.txt': 'precious', 'sub/b.txt': '' });
    symlinkSync('.', box.path('here'));
    symlinkSync('a.txt', box.path('soft.txt'));
    linkSync(box.path('a.txt'), box.path('hard.txt'));
    const { exitCode, stderr } = await shout('--force', ...args);
    expect([exitCode, stderr, callsOf(box)]).toEqual([1, expect.stringContaining('would replace an input'), []]);
    expect(['a.txt', 'soft.txt', 'hard.txt'].map(box.read)).toEqual(Array(3).fill('precious'));
  });
});

test.each([[[]], [['--force']], [['--skip-existing']]])(
  'two inputs with one stem do not share an output %j',
  async (flags) => {
    const { box, shout } = withFiles({ 'x/a.txt': 'first', 'y/a.txt': 'second' });
    const { exitCode, stderr } = await shout('-d', 'out', ...flags, 'x/a.txt', 'y/a.txt');
    expect([exitCode, box.read('out/a.txt')]).toEqual([1, 'FIRST']);
    expect(stderr).toContain('already the output for x/a.txt');
  },
);

test('an output that exists is kept, skipped or replaced as asked', async () => {
  const { box, shout } = withFiles({ 'a.txt': 'new', 'a-out.txt': 'old' });
  expect([(await shout('a.txt')).exitCode, box.read('a-out.txt')]).toEqual([1, 'old']);
  expect(await shout('a.txt', '--skip-existing')).toMatchObject({ exitCode: 0, stdout: 'a-out.txt' });
  expect([callsOf(box), box.read('a-out.txt')]).toEqual([[], 'old']);
  expect([(await shout('a.txt', '-f')).exitCode, box.read('a-out.txt')]).toEqual([0, 'NEW']);
});

test('a result is as private as its input, and a replaced file keeps its permissions', async () => {
  const { box, shout } = withFiles({ 'a.txt': 'secret', 'b.txt': 'new', 'b-out.txt': 'old' });
  chmodSync(box.path('a.txt'), 0o600);
  chmodSync(box.path('b-out.txt'), 0o660);
  await shout('--force', 'a.txt', 'b.txt');
  expect(['a-out.txt', 'b-out.txt'].map((name) => statSync(box.path(name)).mode & 0o777)).toEqual([0o600, 0o660]);
});

test.each([
  [[], ['a-out.txt', 'a.txt', 'b.txt', 'own-out.txt'], 'a-out.txt b-out.txt own-out-out.txt'],
  [['-d', 'out'], ['out/a.txt', 'a.txt', 'b.txt'], 'out/a.txt out/b.txt'],
])('a resumed batch %j does not take its earlier results as inputs', async (flags, names, outputs) => {
  const { shout } = withFiles(Object.fromEntries(names.map((name) => [name, 'text'])));
  expect(await shout('--skip-existing', ...flags, ...names)).toMatchObject({
    exitCode: 0,
    stdout: outputs.replaceAll(' ', '\n'),
  });
});

test('--force keeps the old output when the program fails', async () => {
  const { box, shout } = withFiles({ 'a.txt': 'fail', 'a-out.txt': 'old' });
  expect([(await shout('a.txt', '-f')).exitCode, box.read('a-out.txt')]).toEqual([1, 'old']);
});

test('a file that another run makes meanwhile is not replaced', async () => {
  const { box, shout } = withFiles({ 'a.txt': 'await flag', 'b.txt': 'quick' });
  const slow = shout('a.txt', '-o', 'same.txt');
  await eventually(() => callsOf(box).length > 0);
  await shout('b.txt', '-o', 'same.txt');
  writeFileSync(`${box.home}/flag`, '');
  expect([(await slow).exitCode, box.read('same.txt')]).toEqual([1, 'QUICK']);
});

test('a dangling link at the destination is not written through', async () => {
  const { box, shout } = withFiles({ 'a.txt': 'one' });
  symlinkSync('elsewhere.txt', box.path('a-out.txt'));
  expect([(await shout('a.txt')).exitCode, box.list()]).toEqual([1, ['a-out.txt', 'a.txt']]);
});

test('a program that edits its input gets a copy', async () => {
  const source = `fs.copyFileSync(args[0], args[0] + '_original'); fs.appendFileSync(args[0], ' edited')`;
  const { box, shout } = withFiles({ 'a.txt': 'one' }, { source, items: ['{input}'], more: 'sx:inputMode "copy"' });
  expect((await shout('a.txt', '-n')).stdout).toBe('cp a.txt a-out.txt && shouter a-out.txt');
  await shout('a.txt');
  expect(box.list().map(box.read)).toEqual(['one edited', 'one']);
});

describe('several result files', () => {
  const source = `for (let page = 1; page <= 10; page++) fs.writeFileSync(args[1].replace('.txt', '-' + page + '.txt'), 'page ' + page)`;

  test('are published as one folder, numbered so that they sort', async () => {
    const { box, shout } = withFiles({ 'a.txt': 'one' }, { source });
    expect((await shout('a.txt')).stdout).toBe('a-out');
    expect(box.list('a-out')).toHaveLength(10);
    expect([box.read('a-out/a-out-01.txt'), box.read('a-out/a-out-10.txt')]).toEqual(['page 1', 'page 10']);
    expect(jsonLines((await shout('a.txt', '--skip-existing', '--json')).stdout)).toMatchObject([
      { status: 'skipped', outputs: ['a-out'] },
    ]);
  });

  test('are not skipped for a folder of other files', async () => {
    const { shout } = withFiles({ 'a.txt': 'one', 'a-out/a-out-1.png': '', 'a-out/a-out-2.png': '' }, { source });
    expect(await shout('a.txt', '--skip-existing')).toMatchObject({ exitCode: 1, stdout: '' });
  });

  test("never replace a folder's contents, nor an input", async () => {
    const { box, shout } = withFiles({ 'a.txt': 'one', 'a-out/mine.txt': 'mine' }, { source });
    expect([(await shout('a.txt', '--force')).exitCode, (await shout('a.txt', '--in-place')).exitCode]).toEqual([1, 1]);
    expect([box.list(), box.read('a.txt')]).toEqual([['a-out', 'a-out/mine.txt', 'a.txt'], 'one']);
  });
});

describe('--in-place', () => {
  const source = `fs.writeFileSync(args[1], fs.readFileSync(args[0]) + '!')`;

  test('does each file once however it is spelled, through links, and keeps its permissions', async () => {
    const { box, shout } = withFiles({ 'real/a.txt': 'one' }, { source });
    chmodSync(box.path('real/a.txt'), 0o640);
    symlinkSync('real/a.txt', box.path('link.txt'));
    const { stdout } = await shout('--in-place', 'link.txt', 'real/a.txt', box.path('real/../real/a.txt'));
    expect([stdout, box.read('real/a.txt')]).toEqual(['link.txt', 'one!']);
    expect(lstatSync(box.path('link.txt')).isSymbolicLink()).toBe(true);
    expect(statSync(box.path('real/a.txt')).mode & 0o777).toBe(0o640);
  });

  test('leaves the input whole when the program fails', async () => {
    const { box, shout } = withFiles({ 'a.txt': 'fail' });
    expect([(await shout('--in-place', 'a.txt')).exitCode, box.list(), box.read('a.txt')]).toEqual([
      1,
      ['a.txt'],
      'fail',
    ]);
  });

  test('does not replace a file with nothing, which is a warning elsewhere', async () => {
    const { box, shout } = withFiles({ 'a.txt': 'one' }, { source: `fs.writeFileSync(args[1], '\\n')` });
    expect([(await shout('--in-place', 'a.txt')).exitCode, box.read('a.txt')]).toEqual([1, 'one']);
    expect(await shout('a.txt')).toMatchObject({ exitCode: 0, stderr: 'warning: a.txt\n  the result is empty' });
  });

  test('needs --force after a warning of a loss', async () => {
    const fake = { source: `${source}; console.error('dropped the tags')`, more: 'sx:warningMatch "dropped"' };
    const { box, shout } = withFiles({ 'a.txt': 'one' }, fake);
    expect([(await shout('--in-place', 'a.txt')).stderr, box.read('a.txt')]).toEqual([
      expect.stringContaining('| dropped the tags'),
      'one',
    ]);
    expect([(await shout('--in-place', '--force', 'a.txt')).exitCode, box.read('a.txt')]).toEqual([0, 'one!']);
  });

  test('does not discard a change that was made meanwhile', async () => {
    const { box, shout } = withFiles({ 'a.txt': 'await flag' });
    const run = shout('--in-place', 'a.txt');
    await eventually(() => box.list().some((name) => /^\.sflux.*a\.txt$/.test(name)));
    box.write('a.txt', 'a newer draft');
    writeFileSync(`${box.home}/flag`, '');
    expect([(await run).exitCode, box.read('a.txt')]).toEqual([1, 'a newer draft']);
  });
});

test('a folder that was made for a run that failed does not stay', async () => {
  const { box, shout } = withFiles({ 'a.txt': 'fail' });
  await shout('-d', 'new/deeper', 'a.txt');
  expect(box.list()).toEqual(['a.txt']);
});

test('an operation with no result gets the real file', async () => {
  const box = sandbox();
  declareOperation(box, 'view', 'sx:result "none"');
  installFake(box, 'viewer', { operation: 'view', source: '', items: ['{input}'] });
  mkdirSync(box.path('odd: [1]'));
  await box.sflux(['run', 'view', ...writeFiles(box, { 'odd: [1]/-a%d.txt': 'one' })]);
  expect(callsOf(box)[0].args).toEqual([box.path('odd: [1]/-a%d.txt')]);
});
