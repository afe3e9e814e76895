import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { callsOf, eventually, installShout, writeFiles } from '../support/fakes.js';
import { jsonLines, ROOT, SFLUX, sandbox } from '../support/sandbox.js';

const NAMES = ['a b.txt', 'café.txt'];

function texts(names = NAMES) {
  const box = sandbox();
  installShout(box, { many: true });
  for (const name of names) box.write(name, 'hello');
  return box;
}

async function inputsOf(box, input, ...flags) {
  const { stdout, stderr } = await box.sflux(['run', 'shout', '-n', '--json', ...flags], { input });
  expect(stderr).toBe('');
  return jsonLines(stdout).map(({ inputs }) => inputs[0].replace(`${box.cwd}/`, ''));
}

describe('a list gives the same files when it has', () => {
  const lines = (end) => NAMES.map((name) => name + end).join('');
  test.each([
    ['CRLF', () => lines('\r\n')],
    ['CR', () => lines('\r')],
    ['CR, and more than 64 KiB', () => lines('\r').repeat(5000)],
    ['no final newline', () => NAMES.join('\n')],
    ['blank lines', () => `\n  \n${lines('\n\r\n')}`],
    ['padding', () => NAMES.map((name) => `  ${name}\t\n`).join('')],
    ['a BOM', () => `\ufeff${lines('\n')}`],
    ['UTF-16LE', () => Buffer.from(`\ufeff${lines('\r\n')}`, 'utf16le')],
    ['UTF-16BE', () => Buffer.from(`\ufeff${lines('\r\n')}`, 'utf16le').swap16()],
    ['UTF-16 without a BOM', () => Buffer.from(lines('\n'), 'utf16le')],
    ['Latin-1', () => Buffer.from(lines('\n'), 'latin1')],
    ['decomposed accents', () => lines('\n').normalize('NFD')],
    ['quotes', () => NAMES.map((name) => `"${name}"\r\n`).join('')],
    ['file URIs', (box) => NAMES.map((name) => `${pathToFileURL(box.path(name))}\r\n`).join('')],
    ['a path twice', () => `${lines('\n')}./${NAMES[0]}\n`],
  ])('%s', async (_, list) => {
    const box = texts();
    expect((await inputsOf(box, list(box))).map((name) => name.normalize())).toEqual(NAMES);
  });
});

test('a file that really has the odd name wins', async () => {
  const odd = ['\ufeffa.txt', '"a.txt"', 'a.txt\r', ' a.txt', 'file:/a.txt'];
  expect(await inputsOf(texts(['a.txt', ...odd]), `${odd.join('\n')}\n`)).toEqual(odd);
});

test('arguments, a piped list and saved lists keep their order', async () => {
  const box = texts(['1.txt', '2.txt', '3.txt', '4.txt']);
  box.write('saved', '4.txt\n');
  const inputs = await inputsOf(box, '2.txt\n', '1.txt', '-', '3.txt', '--files-from', 'saved');
  expect(inputs).toEqual(['1.txt', '2.txt', '3.txt', '4.txt']);
});

test('a piped list is left alone when files are named', async () => {
  expect(await inputsOf(texts(), 'café.txt\n', 'a b.txt')).toEqual(['a b.txt']);
});

test.each([['ops'], ['type'], ['run', 'shout', '-n'], ['convert', '--to', 'txt']])(
  '%s reads a saved NUL-separated list',
  async (...command) => {
    const box = texts(['two\nlines.txt']);
    box.write('saved', 'two\nlines.txt\0');
    const { stdout, exitCode } = await box.sflux([...command, '--json', '-0', '--files-from', 'saved']);
    expect([exitCode, stdout]).toEqual([0, expect.stringContaining('"two\\nlines.txt"')]);
  },
);

test('a path with a newline goes down a pipe only under -0', async () => {
  const box = texts(['a\nb.txt', 'c\nd.txt', 'e.txt']);
  const lined = await box.sflux(['run', 'shout', 'a\nb.txt', 'e.txt']);
  expect(lined).toMatchObject({
    exitCode: 0,
    stdout: 'e-out.txt',
    stderr: expect.stringMatching(/a\\nb-out.txt.*newline/),
  });
  expect(box.read('a\nb-out.txt')).toBe('HELLO');
  expect((await box.sflux(['run', 'shout', '-0', 'c\nd.txt'])).stdout).toBe('c\nd-out.txt\0');
});

test.each(['', '\n\r\n', '\ufeff'])('the empty list %j does nothing', async (input) => {
  const box = texts([]);
  for (const operation of ['shout', 'imageConcatenation']) {
    expect(await box.sflux(['run', operation, '-d', 'out'], { input })).toMatchObject({ exitCode: 0, stderr: '' });
  }
  expect(box.list()).toEqual([]);
});

test.each([
  ['a photo', { inputFile: `${ROOT}/examples/a.jpg`, stdin: undefined }, [], /binary content/],
  ['a photo under -0', { inputFile: `${ROOT}/examples/a.jpg`, stdin: undefined }, ['-0'], /binary content/],
  ['a PDF', { input: '%PDF-1.4\n1 0 obj\n' }, [], /binary content/],
  ['NULs without -0', { input: 'a b.txt\0café.txt\0' }, [], /NUL-separated\n {2}try: the same with -0/],
  ['lines under -0', { input: 'a b.txt\ncafé.txt\n' }, ['-0'], /try: the same without -0/],
  ['an endless line', { input: 'x'.repeat(70_000) }, [], /64 KiB/],
  ['a list that is missing', {}, ['--files-from', 'absent'], /cannot read the list absent/],
])('%s is refused in one message', async (_, options, flags, message) => {
  const box = texts();
  const { exitCode, stderr } = await box.sflux(['run', 'shout', ...flags], options);
  expect(stderr).toMatch(message);
  expect([exitCode, stderr.match(/^error:/gm).length, callsOf(box)]).toEqual([2, 1, []]);
});

test('work starts before the list ends, and the run does not take its own outputs', async () => {
  const box = texts(['a.txt', 'b.txt']);
  const run = box.sflux(['run', 'shout'], { stdin: 'pipe' });
  run.stdin.write('./a.txt\n');
  await eventually(() => existsSync(box.path('a-out.txt')));
  run.stdin.end('./a-out.txt\n./.sflux-tmp-x/1/b.txt\n./b.txt\n');
  expect(await run).toMatchObject({ exitCode: 0, stdout: './a-out.txt\n./b-out.txt' });
});

test('a run that may replace files reads the whole list first', async () => {
  const box = texts([]);
  writeFiles(box, { 'a.txt': 'first', 'a-out.txt': 'precious' });
  const script = `(echo a.txt; sleep 1; echo a-out.txt) | "$0" "$1" run shout --force`;
  const { exitCode, stderr } = await box.exec('sh', ['-c', script, process.execPath, SFLUX]);
  expect([exitCode, box.read('a-out.txt'), box.read('a-out-out.txt')]).toEqual([1, 'precious', 'PRECIOUS']);
  expect(stderr).toContain('would replace an input');
});

test('a program never reads the list', async () => {
  const box = texts(['a.txt', 'b.txt']);
  installShout(box, { source: `fs.writeFileSync(args[1], 'read: ' + fs.readFileSync(0))` });
  const run = box.sflux(['run', 'shout'], { stdin: 'pipe' });
  run.stdin.write('a.txt\n');
  await eventually(() => callsOf(box).length > 0);
  run.stdin.end('b.txt\n');
  await run;
  expect([box.read('a-out.txt'), box.read('b-out.txt')]).toEqual(['read: ', 'read: ']);
});

test('--fail-fast does not wait for a list that is still open', async () => {
  const run = texts().sflux(['run', 'shout', '--fail-fast'], { stdin: 'pipe' });
  run.stdin.write('absent.txt\n');
  expect((await run).exitCode).toBe(1);
});

test.each([['ops'], ['run', 'shout', '-n'], ['run', 'shout']])(
  '%s ends quietly when its reader has gone',
  async (...command) => {
    const box = texts();
    const run = box.sflux(command, { stdin: 'pipe' });
    run.stdout.destroy();
    run.stdin.end(NAMES.join('\n'));
    expect((await run).stderr).toBe('');
    expect(box.list().filter((name) => name.startsWith('.'))).toEqual([]);
  },
);
