import { existsSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { callsOf, eventually, installShout, SHOUT, writeFiles } from '../support/fakes.js';
import { jsonLines, ROOT, sandbox } from '../support/sandbox.js';

const WRITE = 'fs.writeFileSync(output, text.toUpperCase());';

/** `after` is what the program does once a result is written. */
function announcing({ after = "fs.writeSync(1, output + '\\n');", ...fake } = {}) {
  const box = sandbox();
  installShout(box, { many: true, source: SHOUT.replace(WRITE, WRITE + after), about: 'sx:announces true', ...fake });
  return box;
}

const inputsOf = ({ args }) => args.filter((_, at) => at % 2 === 0).map((path) => path.split('/').at(-1));

test('an announced result is published and printed while its program goes on', async () => {
  const box = announcing();
  const run = box.sflux(['run', 'shout', '-j1', ...writeFiles(box, { 'a.txt': 'one', 'b.txt': 'await go' })]);
  let printed = '';
  run.stdout.on('data', (text) => {
    printed += text;
  });
  await eventually(() => printed === 'a-out.txt\n');
  expect([box.read('a-out.txt'), existsSync(box.path('b-out.txt'))]).toEqual(['ONE', false]);
  writeFileSync(`${box.home}/go`, '');
  expect(await run).toMatchObject({ exitCode: 0, stdout: 'a-out.txt\nb-out.txt' });
  expect(callsOf(box).map(inputsOf)).toEqual([['a.txt', 'b.txt']]);
});

test('an interruption keeps what was announced, and nothing of the file in progress', async () => {
  const box = announcing();
  const run = box.sflux(['run', 'shout', '-j1', ...writeFiles(box, { 'a.txt': 'one', 'b.txt': 'hang' })]);
  await eventually(() => existsSync(box.path('a-out.txt')));
  run.kill('SIGTERM');
  expect((await run).exitCode).toBe(143);
  expect([box.list(), box.read('a-out.txt')]).toEqual([['a-out.txt', 'a.txt', 'b.txt'], 'ONE']);
});

test('when the call then fails, a file that was replaced in place is not done again', async () => {
  const box = announcing();
  const files = writeFiles(box, { 'a.txt': 'one', 'b.txt': 'two', 'c.txt': 'fail', 'd.txt': 'four' });
  const { stdout } = await box.sflux(['run', 'shout', '-j1', '--in-place', '--json', ...files]);
  expect(jsonLines(stdout).map(({ status }) => status)).toEqual(['done', 'done', 'failed', 'done']);
  expect(files.map(box.read)).toEqual(['ONE', 'TWO', 'fail', 'FOUR']);
  expect(callsOf(box).map(inputsOf)).toEqual([files, ['c.txt'], ['d.txt']]);
});

test('after a failure the first file left is tried alone, and the others together', async () => {
  const box = announcing();
  const files = writeFiles(box, { 'a.txt': 'fail', 'b.txt': 'two', 'c.txt': 'three', 'd.txt': 'four' });
  await box.sflux(['run', 'shout', '-j1', ...files]);
  expect(callsOf(box).map(inputsOf)).toEqual([files, ['a.txt'], files.slice(1)]);
});

test.each([
  [[], 40],
  [['--fail-fast'], 8],
])('with %j the first call takes %d of 40 files', async (flags, count) => {
  const box = announcing();
  const files = writeFiles(box, Object.fromEntries(Array.from({ length: 40 }, (_, at) => [`${at}.txt`, 'text'])));
  await box.sflux(['run', 'shout', '-j1', ...flags, ...files]);
  expect(inputsOf(callsOf(box)[0])).toEqual(files.slice(0, count));
});

test.each([
  ['the descriptor does not promise it', { about: '' }],
  ['it is on the error output', { after: "fs.writeSync(2, output + '\\n');" }],
  ['it is only part of a line', { after: "fs.writeSync(1, 'writing ' + output + '\\n');" }],
  ['a later message could be a warning', { more: 'sx:warningMatch "lost"' }],
  ['the exit code could be a warning', { more: 'sx:successCodes "0 3"' }],
])('an output path is no announcement when %s', async (_, fake) => {
  const box = announcing(fake);
  await box.sflux(['run', 'shout', '-j1', ...writeFiles(box, { 'a.txt': 'one', 'b.txt': 'fail' })]);
  expect(callsOf(box).map(inputsOf)).toEqual([['a.txt', 'b.txt'], ['a.txt'], ['b.txt']]);
});

test('a result that is announced but missing fails', async () => {
  const box = announcing({ after: "if (text === 'lie') fs.rmSync(output); fs.writeSync(1, output + '\\n');" });
  const run = await box.sflux(['run', 'shout', '-j1', ...writeFiles(box, { 'a.txt': 'lie', 'b.txt': 'two' })]);
  expect(run).toMatchObject({ exitCode: 1, stdout: 'b-out.txt', stderr: expect.stringContaining('wrote no output') });
  expect(box.list()).toEqual(['a.txt', 'b-out.txt', 'b.txt']);
});

test('a bundled program announces each result of a many-files call, up to the first failure', async () => {
  const box = sandbox();
  writeFiles(box, { 'a.txt': 'one\n', 'b.txt': 'two\n' });
  const pairs = ['a', 'b', 'absent'].flatMap((stem) => [`${stem}.txt`, '-o', `${stem}.out`]);
  const program = `${ROOT}/bin/sflux-text`;
  const result = await box.exec(process.execPath, [program, 'replace', '--search=o', '--replacement=0', ...pairs]);
  expect(result).toMatchObject({ exitCode: 1, stdout: 'a.out\nb.out' });
});
