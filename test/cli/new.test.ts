import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { withPrograms } from '../support/recorder.js';

const folderOf = (box) => join(box.home, '.config/sflux/descriptors');
const create = (box, operation, ...rest) => box.sflux(['new', '--type', 'txt', '--operation', operation, ...rest]);

test('a command line becomes a valid descriptor, whose operation works at once', async () => {
  const box = withPrograms('tool');
  const { exitCode, stdout, stderr } = await create(box, 'Tidy up', `tool -x 'a <b> & "c"' {input} -o {output}`);
  expect({ exitCode, stdout }).toEqual({ exitCode: 0, stdout: join(folderOf(box), 'tool-tidyup.rdf') });
  expect(stderr).toContain('sflux run tidyUp FILE.txt');
  expect(await box.sflux(['check', stdout])).toMatchObject({ exitCode: 0, stdout: '' });
  expect(await box.started(['run', 'tidyUp', 'a.txt'])).toEqual([
    'tool',
    '-x',
    'a <b> & "c"',
    'a.txt',
    '-o',
    'a-tidyUp.txt',
  ]);
  expect(box.read('a-tidyUp.txt')).toBe(`made by ${box.bin}/tool`);
});

test('a placeholder is a required parameter, and an optional one drops out with its option', async () => {
  const box = withPrograms('tool');
  await create(box, 'tidy', '--', 'tool', '-w', '{width}', '-t', '{title?}', '--by={author?}', '{input}');
  const run = ['run', 'tidy', 'a.txt', '-p', 'width=3'];
  expect(await box.started(run)).toEqual(['tool', '-w', '3', 'a.txt']);
  expect(await box.started([...run, '-p', 'title=A b', '-p', 'author=C'])).toEqual([
    'tool',
    '-w',
    '3',
    '-t',
    'A b',
    '--by=C',
    'a.txt',
  ]);
  expect((await box.sflux(['run', 'tidy', 'a.txt'])).stderr).toContain('needs a value for width');
});

test('without an output the operation is a report', async () => {
  const box = withPrograms();
  await create(box, 'show', 'cat {input}');
  expect((await box.sflux(['run', 'show', 'a.txt'])).stdout).toBe('first');
  expect(box.list()).toEqual(['a.txt', 'b.txt']);
});

test('--group, --to and a redirection give one file of another type', async () => {
  const box = withPrograms();
  await create(box, 'gather', '--group', '--to', 'md', 'cat {input} > {output}');
  expect((await box.sflux(['run', 'gather', 'a.txt', 'b.txt'])).stdout).toBe('a.md');
  expect(box.read('a.md')).toBe('first\nsecond\n');
});

test('with --edits the program changes a copy', async () => {
  const box = withPrograms();
  box.program('stamp', "require('node:fs').appendFileSync(process.argv[2], process.env.MARK)");
  await create(box, 'stamp', '--edits', 'MARK=seen stamp {input}');
  await box.sflux(['run', 'stamp', 'a.txt']);
  expect([box.read('a.txt'), box.read('a-stamp.txt')]).toEqual(['first\n', 'first\nseen']);
});

test('a program that is added to a shipped operation is preferred, and the operation keeps its name', async () => {
  const box = withPrograms('tool');
  const { name } = await box.json(['info', 'textReplace']);
  await create(box, 'TEXTREPLACE', 'tool -s {search} -r {replacement} -l {limit?} {input} -o {output}');
  const run = ['run', 'textReplace', '-p', 'search=a', '-p', 'replacement=b'];
  expect((await box.started([...run, 'a.txt'])).slice(0, 6)).toEqual(['tool', '-s', 'a', '-r', 'b', 'a.txt']);
  expect((await box.started([...run, 'b.txt', '-p', 'limit=2'])).slice(5, 8)).toEqual(['-l', '2', 'b.txt']);
  expect((await box.json(['info', 'textReplace'])).name).toBe(name);
});

test('descriptors for one program add up to one application, apart from a shipped one of that name', async () => {
  const box = withPrograms('sflux-text');
  for (const operation of ['one', 'two']) await create(box, operation, 'sflux-text {input}');
  expect((await box.json(['info', 'sflux-text-user'])).operations).toEqual(['one', 'two']);
  expect(await box.sflux(['check', folderOf(box)])).toMatchObject({ exitCode: 0, stdout: '' });
});

test('a program with a path is found from any folder', async () => {
  const box = withPrograms('tool');
  await create(box, 'tidy', '../bin/tool {input}');
  await box.started(['run', 'tidy', box.path('a.txt')], { cwd: box.home, env: { PATH: '/nowhere' } });
  expect(box.calls()).toEqual([[join(box.bin, 'tool'), box.path('a.txt')]]);
});

test('a descriptor is replaced only with --force, and then still defines its operation', async () => {
  const box = withPrograms('tool', 'other');
  const { stdout: path } = await create(box, 'tidy', 'tool -1 {input} -o {output}');
  await create(box, 'tidy', 'other {input} -o {output}');
  const before = readFileSync(path, 'utf8');
  const again = ['Tidy', 'tool -2 {input} -o {output}'];
  expect(await create(box, ...again)).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('--force') });
  expect(readFileSync(path, 'utf8')).toBe(before);
  await create(box, ...again, '--force');
  expect(await box.started(['run', 'tidy', 'a.txt', '--app', 'tool'])).toEqual([
    'tool',
    '-2',
    'a.txt',
    '-o',
    'a-tidy.txt',
  ]);
  expect(await box.sflux(['check', folderOf(box)])).toMatchObject({ exitCode: 0, stdout: '' });
});

test('--dry-run prints a descriptor that works, and writes nothing', async () => {
  const box = withPrograms('tool');
  box.write('tool.rdf', (await create(box, 'tidy', '-n', 'tool {input}')).stdout);
  expect(existsSync(folderOf(box))).toBe(false);
  expect(await box.started(['run', 'tidy', 'a.txt', '--descriptors', 'tool.rdf'])).toEqual(['tool', 'a.txt']);
});

test('a program that is not installed is described all the same, with a warning', async () => {
  const box = withPrograms();
  const { stdout, stderr } = await create(box, 'tidy', '--json', 'not-here {input}');
  const { path, ...rest } = JSON.parse(stdout);
  expect(rest).toEqual({ application: 'not-here', operation: 'tidy', descriptor: readFileSync(path, 'utf8') });
  expect(stderr).toContain('warning: not-here is not installed');
});

test.each([
  [['tidy', 'tool'], 'has no {input}'],
  [['tidy', 'tool {input} {ouput}'], 'did you mean {output}?'],
  [['tidy', 'tool {input} | sort'], 'shell syntax: |'],
  [['tidy', 'sort', '-f', '{input}'], "cannot tell the program's options"],
  [['tidy', '--type', 'nosuchtype', 'tool {input}'], 'neither a media type nor a known extension'],
  [['tidy', '--to', 'md', 'tool {input}'], 'the command line makes none'],
  [['tidy', '--to', 'image/*', 'tool {input} {output}'], 'is a range'],
  [['tidy', 'tool \x01 {input}'], 'would not make a valid descriptor'],
  [['?', 'tool {input}'], 'cannot name an operation'],
  [['textReplace', 'tool {input}'], 'has no {output}'],
  [['textReplace', 'tool {input} {output}'], 'requires {search}'],
])('%j is a usage error, and nothing is written', async (args, message) => {
  const box = withPrograms('tool');
  expect(await create(box, ...args)).toMatchObject({
    exitCode: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
  expect(existsSync(folderOf(box))).toBe(false);
});

test('a missing option is named', async () => {
  const { exitCode, stderr } = await withPrograms().sflux(['new', '--type', 'txt', 'tool {input}']);
  expect({ exitCode, stderr }).toEqual({ exitCode: 2, stderr: expect.stringContaining('needs --operation') });
});

test.each([
  [['sed -i s/a/X/ {input}'], true],
  [['--edits', 'sed -i s/a/X/ {input}'], false],
  [['sed s/a/X/ {input} > {output}'], false],
  [['cp {input} {output}'], false],
])('whether %j is warned that the program gets the real file: %s', async (words, warns) => {
  const { exitCode, stderr } = await withPrograms().sflux(['new', '--type', 'txt', '--operation', 'se', ...words]);
  expect(exitCode).toBe(0);
  expect(/warning: .*gets the real file\n.*--edits/.test(stderr)).toBe(warns);
});
