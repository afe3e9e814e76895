import { expect, test } from 'vitest';
import { jobLine } from '../../src/cli/batch/progress.js';
import { sizeChange } from '../../src/cli/batch/report.js';
import { callsOf, declareOperation, installFake, installShout, sequence, writeFiles } from '../support/fakes.js';
import { lacks } from '../support/programs.js';
import { jsonLines, sandbox } from '../support/sandbox.js';
import { openTerminal } from '../support/terminal.js';

test('a known message is put in plain words, whatever noise follows it, and --verbose shows the raw lines', async () => {
  const box = sandbox();
  const source =
    "console.error('E42: no ink (black)'); for (let n = 0; n < 20; n++) console.error('noise'); process.exit(1)";
  const about =
    'sx:knownMessage [ sx:match "no ink \\\\((.*)\\\\)" ; sx:cause "the $1 ink is empty" ; sx:hint "a refill" ]';
  installShout(box, { source, about });
  box.write('a.txt', 'one');
  const plain = await box.sflux(['run', 'shout', 'a.txt']);
  expect(plain.stderr).toBe(
    'error: shout failed on a.txt\n  shouter exited with status 1\n  the black ink is empty\n  try: a refill',
  );
  const { stderr } = await box.sflux(['run', 'shout', '--verbose', 'a.txt']);
  expect(stderr).toMatch(
    /a.txt: shout by shouter.*\nshouter starts: shouter \/.*\nshouter \| E42: no ink.*status 1 after [\d.]+ s/s,
  );
});

test('a secret reaches its program by word, file and standard input, and is shown nowhere', async () => {
  const box = sandbox();
  declareOperation(
    box,
    'lock',
    `sx:result "file" ; sx:parameters ${sequence([{ raw: 'sx:name "key" ; sx:secret true' }])}`,
  );
  const source = `console.error('using ' + args[1]);
    fs.writeFileSync(args[4], [args[1], fs.readFileSync(args[2]), fs.statSync(args[2]).mode & 0o77, fs.readFileSync(0)].join())`;
  installFake(box, 'locker', {
    operation: 'lock',
    source,
    items: ['-k {key} {key.file}', '{input} {output}'],
    more: 'sx:stdin "{key}"',
  });
  box.write('a.txt', 'one');
  for (const flags of [['-n'], ['--verbose', '--json', '--history']]) {
    const { all } = await box.sflux(['run', 'lock', '-p', 'key=hunter2', 'a.txt', ...flags], { all: true });
    expect([all.includes('***'), all.includes('hunter2')]).toEqual([true, false]);
  }
  expect(box.read('a-lock.txt')).toBe('hunter2,hunter2,0,hunter2\n');
  expect((await box.exec('grep', ['-rl', 'hunter2', `${box.home}/.local`, box.tmp])).exitCode).toBe(1);
});

test('a capability whose feature is missing counts as not installed, and the probe is run once', async () => {
  const box = sandbox();
  const feature = (name) => `[ sx:name "${name}" ; sx:probe "--features" ; sx:probeMatch "${name}" ]`;
  const about = `sx:feature ${feature('libloud')}, ${feature('libother')}`;
  installShout(box, { source: "console.log('libquiet')", about, more: 'sx:needsFeature [ sx:name "libloud" ]' });
  box.write('a.txt', 'one');
  const run = await box.sflux(['run', 'shout', 'a.txt']);
  expect(run).toMatchObject({ exitCode: 3, stderr: expect.stringContaining('lacks libloud\n') });
  expect((await box.sflux(['ops', 'a.txt'])).stdout).not.toContain('shout');
  expect(callsOf(box).map(({ args }) => args)).toEqual([['--features']]);
});

test('reports share a call if there is a line for each file, and can be given their names', async () => {
  const box = sandbox();
  declareOperation(box, 'first', 'sx:result "report"');
  const source = "for (const file of args) console.log(fs.readFileSync(file, 'utf8'))";
  installFake(box, 'reader', { operation: 'first', source, items: ['{input}'], batch: ['{input}'] });
  const files = writeFiles(box, { 'a.txt': 'one', 'b.txt': 'two' });
  expect((await box.sflux(['run', 'first', '-j1', '--with-names', ...files])).stdout).toBe('a.txt: one\nb.txt: two');
  expect(callsOf(box)).toHaveLength(1);
  box.write('a.txt', 'one\nmore');
  const { stdout } = await box.sflux(['run', 'first', '-j1', '--json', ...files]);
  expect(jsonLines(stdout).map(({ report }) => report)).toEqual(['one\nmore\n', 'two\n']);
});

test.skipIf(lacks('tmux'))('a terminal shows how far one job is, and then the change in size', async () => {
  const box = sandbox();
  const source = `console.log('done=20'); setTimeout(() => console.log('done=50'), 100);
    const timer = setInterval(() => {
      if (!fs.existsSync(process.env.HOME + '/go')) return;
      fs.writeFileSync(args[1], 'x'.repeat(1100));
      clearInterval(timer);
    }, 20);`;
  installShout(box, { source, about: 'sx:progress [ sx:match "^done=(.*)" ; sx:total "200" ]' });
  box.write('long.txt', 'x'.repeat(4200));
  const terminal = await openTerminal(box, 'sflux run shout long.txt');
  await terminal.waitFor(/long\.txt \[####-+\] 25%, .* left/);
  box.write('../home/go', '');
  await terminal.waitFor('4.2 kB → 1.1 kB (−74%)');
  expect(await terminal.ended()).toMatchObject({ status: 0 });
});

test('the lines of progress and size are as the manual shows them', () => {
  expect(jobLine('trip/clip.mp4', 0.4, 0.05)).toBe('clip.mp4 [######----------] 40%, 12 s left');
  expect([sizeChange(4_200_000, 1_100_000), sizeChange(999_999, 2e9)]).toEqual([
    '4.2 MB → 1.1 MB (−74%)',
    '1.0 MB → 2.0 GB (+199900%)',
  ]);
});
