import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodePath, encodePath } from '../../src/system/path-bytes.js';
import { callsOf, declareOperation, installFake, installShout, sequence } from '../support/fakes.js';
import { unavailable } from '../support/programs.js';
import { jsonLines, SFLUX, sandbox } from '../support/sandbox.js';

const isLinux = !unavailable('a file system that takes any bytes in names', process.platform !== 'linux');
const AWKWARD = [
  'a b',
  'a\nb',
  `it's "x"`,
  '-rf',
  '--help',
  '%d',
  '[0]',
  'a:b',
  '@x',
  '$(id)',
  '😀',
  '.hidden',
  '{stem}',
  '*',
  '\\',
];
const LONGEST = ['x'.repeat(251), `${'x'.repeat(250)}y`, `${'é'.repeat(125)}x`];

async function shoutAll(paths, fake, flags = []) {
  const box = sandbox();
  installShout(box, fake);
  for (const [at, path] of paths.entries()) {
    mkdirSync(encodePath(box.path(path, '..')), { recursive: true });
    writeFileSync(encodePath(box.path(path)), `file ${at}`);
  }
  const input = encodePath(paths.join('\0'));
  const { stdout, stderr } = await box.sflux(['run', 'shout', '-0', ...flags], { input, encoding: 'buffer' });
  expect(Buffer.from(stderr).toString()).toBe('');
  const outputs = decodePath(Buffer.from(stdout)).split('\0').slice(0, -1);
  expect(outputs.map((path) => readFileSync(encodePath(box.path(path)), 'utf8'))).toEqual(
    paths.map((_, at) => `FILE ${at}`),
  );
  // Whatever the name, the program sees nothing that it could take for syntax.
  expect(
    callsOf(box).flatMap(({ args }) => args.filter((word) => !/^\/[\p{L}\p{M}\p{N} ./_+-]+$/u.test(word))),
  ).toEqual([]);
  return outputs;
}

test.each([false, true])('awkward names work as files and as folders (many at once: %s)', async (many) => {
  const stems = [...AWKWARD, ...(isLinux ? ['caf\udce9'] : [])];
  const outputs = await shoutAll(
    stems.map((stem) => `${stem}/${stem}.txt`),
    { many },
  );
  expect(outputs).toEqual(stems.map((stem) => `${stem}/${stem}-out.txt`));
});

test('the longest names are shortened to fit their suffix, and stay apart', async () => {
  const paths = LONGEST.map((stem) => `${'d'.repeat(255)}/${stem}.txt`);
  for (const output of await shoutAll(paths, { many: true })) expect(output).toMatch(/-out\.txt$/);
  expect(await shoutAll(paths, { many: true }, ['-d', 'out'])).toEqual(LONGEST.map((stem) => `out/${stem}.txt`));
});

test.skipIf(!isLinux)('any bytes work as a name', async () => {
  const name = fc
    .uint8Array({ min: 1, minLength: 1, maxLength: 12 })
    .map((bytes) => decodePath(Buffer.from(bytes)).replaceAll('/', '_'));
  const path = fc.tuple(name, name).map(([folder, stem]) => `d${folder}/${stem}.txt`);
  const paths = fc.uniqueArray(path, { minLength: 40, maxLength: 40 });
  await fc.assert(
    fc.asyncProperty(paths, async (some) => void (await shoutAll(some, { many: true }))),
    { seed: 3, numRuns: 3, endOnFailure: true },
  );
});

test.skipIf(!isLinux)('bytes that are not UTF-8 survive as arguments, and are lone surrogates in JSON', async () => {
  const box = sandbox();
  installShout(box);
  writeFileSync(encodePath(box.path('caf\udce9.txt')), 'hello');
  const script = `"$0" "$1" run shout --json $'caf\\xe9.txt' -d $'\\xff'`;
  const { stdout } = await box.exec('bash', ['-c', script, process.execPath, SFLUX]);
  expect(jsonLines(stdout)).toMatchObject([{ inputs: ['caf\udce9.txt'], outputs: ['\udcff/caf\udce9.txt'] }]);
  expect(readFileSync(encodePath(box.path('\udcff/caf\udce9.txt')), 'utf8')).toBe('HELLO');
});

test('a file whose extension misleads is handed over under the right one', async () => {
  const box = sandbox();
  installShout(box, { takes: 'application_pdf' });
  box.write('scan.jpg', '%PDF-1.4\n');
  expect((await box.sflux(['run', 'shout', 'scan.jpg'])).stdout).toBe('scan-out.pdf');
  expect(callsOf(box)[0].args[0]).toMatch(/\/scan\.pdf$/);
});

test.each(['[1]', 'plain'])('the document %s in an awkward folder finds its neighbours', async (stem) => {
  const box = sandbox();
  const source = `fs.writeFileSync(args[1], fs.readFileSync('near.txt') + fs.readFileSync(path.dirname(args[0]) + '/../up.txt', 'utf8'))`;
  installShout(box, { source, more: 'sx:inputMode "document"' });
  for (const [name, text] of [
    [`a:b/${stem}.txt`, 'text'],
    ['a:b/near.txt', 'near '],
    ['up.txt', 'up'],
  ])
    box.write(name, text);
  await box.sflux(['run', 'shout', `a:b/${stem}.txt`]);
  expect(box.read(`a:b/${stem}-out.txt`)).toBe('near up');
});

test('control characters are escaped in messages', async () => {
  const { stderr } = await sandbox().sflux(['run', 'imageFlip', 'a\x1b[2Jb\n.jpg']);
  expect(stderr).toMatch(/^error: cannot read a\\x1b\[2Jb\\n\.jpg\n/);
});

test('a value is one word, and cannot become an option', async () => {
  const box = sandbox();
  const parameters = sequence([{ raw: 'sx:name "title"' }, { raw: 'sx:name "bare"' }]);
  declareOperation(box, 'label', `sx:result "report" ; sx:parameters ${parameters}`);
  installFake(box, 'labeller', { operation: 'label', source: '', items: ['--title {title}', '{bare}', '{input}'] });
  box.write('a.txt', 'one');
  const title = `--x "y" $(id); {input} $& \n é`;
  await box.sflux(['run', 'label', '-p', `title=${title}`, 'a.txt']);
  expect((await box.sflux(['run', 'label', '-p', 'bare=--delete', 'a.txt'])).exitCode).toBe(2);
  expect(callsOf(box).map(({ args }) => args)).toEqual([['--title', title, box.path('a.txt')]]);
});

test('a dry run names gathered inputs once each, after the words that lead up to them', async () => {
  const box = sandbox();
  declareOperation(box, 'pack', 'ops:groupOperation true ; sx:suffix "-all"');
  installFake(box, 'packer', {
    operation: 'pack',
    source: '',
    items: ['--to {output} {input}'],
    more: 'sx:inputMode "gathered"',
  });
  for (const name of ['a.txt', 'b.txt']) box.write(name, 'text');
  expect((await box.sflux(['run', 'pack', '-n', 'a.txt', 'b.txt'])).stdout).toBe('packer --to a-all.txt a.txt b.txt');
});
