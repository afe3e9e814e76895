import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import {
  callsOf,
  declareOperation,
  eventually,
  installFake,
  installShout,
  processState,
  SHOUT,
  sequence,
  writeFiles,
} from '../support/fakes.js';
import { jsonLines, sandbox } from '../support/sandbox.js';

function withFiles(files, fake) {
  const box = sandbox();
  installShout(box, fake);
  const names = writeFiles(box, files);
  return { box, names, shout: (...flags) => box.sflux(['run', 'shout', ...flags, ...names]) };
}

const statuses = ({ stdout }) => jsonLines(stdout).map(({ status }) => status);
const grandchildOf = (box) => Number(readFileSync(`${box.home}/grandchild`, { encoding: 'utf8', flag: 'a+' }));

describe.each([
  ['one by one', false],
  ['many at once', true],
])('%s', (_, many) => {
  test('a file that fails halfway or gives nothing fails alone, with its own error', async () => {
    const files = { 'a.txt': 'one', 'b.txt': 'fail', 'c.txt': 'three', 'd.txt': 'nothing', 'e.txt': 'five' };
    const { box, names, shout } = withFiles(files, { many });
    const { exitCode, stdout, stderr } = await shout('-j1');
    expect([exitCode, stdout]).toEqual([1, 'a-out.txt\nc-out.txt\ne-out.txt']);
    expect(stderr).toBe(
      [
        'error: shout failed on b.txt',
        '  shouter exited with status 7',
        '  | cannot shout b.txt',
        'error: shout failed on d.txt',
        '  shouter reported success, but wrote no output',
        '3 done, 2 failed',
      ].join('\n'),
    );
    expect(box.list()).toEqual([...names, ...stdout.split('\n')].sort());
    expect(stdout.split('\n').map(box.read)).toEqual(['ONE', 'THREE', 'FIVE']);
  });

  test('--timeout stops a program that ignores TERM, with its children', async () => {
    const { box, shout } = withFiles({ 'a.txt': 'stubborn', 'b.txt': 'two' }, { many });
    const { exitCode, stdout, stderr } = await shout('-j1', '--timeout', '5');
    expect([exitCode, stdout, box.list()]).toEqual([1, 'b-out.txt', ['a.txt', 'b-out.txt', 'b.txt']]);
    expect(stderr).toContain('timed out after 5 s');
    await eventually(() =>
      [grandchildOf(box), ...callsOf(box).map(({ pid }) => pid)].every((pid) => !processState(pid)),
    );
  });

  test('--fail-fast keeps what came before the failure, and does nothing after it', async () => {
    const { box, shout } = withFiles({ 'a.txt': 'one', 'b.txt': 'fail', 'c.txt': 'three' }, { many });
    expect(statuses(await shout('-j1', '--fail-fast', '--json'))).toEqual(['done', 'failed']);
    expect(box.list()).toEqual(['a-out.txt', 'a.txt', 'b.txt', 'c.txt']);
  });

  test('results print in the order of the list, whichever job ends first', async () => {
    const { shout } = withFiles({ 'a.txt': 'await flag', 'b.txt': 'release flag' }, { many });
    expect((await shout('-j2')).stdout).toBe('a-out.txt\nb-out.txt');
  });
});

test('a batch is shared evenly among few processes', async () => {
  const files = Object.fromEntries(Array.from({ length: 60 }, (_, at) => [`${at}.txt`, `text ${at}`]));
  const { box, names, shout } = withFiles(files, { many: true });
  await shout('-j3', '-d', 'out');
  expect(callsOf(box).length).toBeLessThan(10);
  expect(Math.max(...callsOf(box).map(({ args }) => args.length / 2))).toBeLessThanOrEqual(30);
  expect(names.map((name) => box.read(`out/${name}`))).toEqual(names.map((name) => files[name].toUpperCase()));
});

test('the first results of a long batch appear before the rest is done', async () => {
  const files = Object.fromEntries(
    Array.from({ length: 60 }, (_, at) => [`${at}.txt`, at === 30 ? 'await flag' : 'text']),
  );
  const { box, shout } = withFiles(files, { many: true });
  const run = shout('-j1');
  await eventually(() => existsSync(box.path('0-out.txt')));
  run.kill('SIGINT');
  expect((await run).exitCode).toBe(130);
});

test('a batch of long paths is split to fit the command line', async () => {
  const folder = Array(3).fill('f'.repeat(170)).join('/');
  const { box, names } = withFiles(
    Object.fromEntries(Array.from({ length: 400 }, (_, at) => [`${folder}/${at}.txt`, 'text'])),
    { many: true },
  );
  expect((await box.sflux(['run', 'shout', '-j1'], { input: names.join('\n') })).stdout.split('\n')).toHaveLength(400);
  expect(Math.max(...callsOf(box).map(({ args }) => args.join(' ').length))).toBeLessThan(256 * 1024);
});

test('a group that is too long for the system is refused in words', async () => {
  const box = sandbox();
  declareOperation(box, 'join', 'ops:groupOperation true');
  installFake(box, 'joiner', { operation: 'join', source: '', items: ['{input}', '{output}'] });
  const name = `${Array(3).fill('f'.repeat(170)).join('/')}/a.txt`;
  box.write(name, 'text');
  const { exitCode, stderr } = await box.sflux(['run', 'join'], { input: `${name}\n`.repeat(13_000) });
  expect([exitCode, stderr]).toEqual([1, expect.stringContaining('command line is too long')]);
});

test('results in one folder are matched to their inputs, even when stems are alike', async () => {
  const source = `for (const input of args.slice(1)) fs.copyFileSync(input, path.join(args[0], path.basename(input)))`;
  const items = ['{outputDir}', '{input}'];
  const files = {
    'a.txt': '1',
    'a-1.txt': '2',
    'a.b.txt': '3',
    'x/a.txt': '4',
    'b.txt': '5',
    'c?.txt': '6',
    'c*.txt': '7',
  };
  const { box, shout } = withFiles(files, { source, items, batch: items });
  expect((await shout('-j1')).stdout.split('\n').map(box.read)).toEqual(Object.values(files));
  expect(callsOf(box).length).toBeLessThan(7);
});

test('what a program leaves running is ended with it', async () => {
  const { box, shout } = withFiles({ 'a.txt': 'parent' });
  expect((await shout()).exitCode).toBe(0);
  await eventually(() => !processState(grandchildOf(box)));
});

test('of a flood on the error output, the last lines are shown', async () => {
  const source = `const line = Buffer.from('noise '.repeat(10000) + '\\n');
    (async () => {
      for (let i = 0; i < 3000; i++) if (!process.stderr.write(line)) await require('node:events').once(process.stderr, 'drain');
      console.error('the real cause');
      process.exitCode = 1;
    })();`;
  const { stderr } = await withFiles({ 'a.txt': 'one' }, { source }).shout();
  expect(stderr).toMatch(/\| the real cause$/);
  expect(stderr.length).toBeLessThan(4000);
});

test('an exit code that the descriptor accepts is a success with a warning', async () => {
  const source = `${SHOUT}; console.error('mended the file'); process.exit(3)`;
  const { box, shout } = withFiles({ 'a.txt': 'one' }, { source, more: 'sx:successCodes "0 3"' });
  expect(await shout()).toMatchObject({ exitCode: 0, stderr: 'warning: a.txt\n  mended the file' });
  expect(box.read('a-out.txt')).toBe('ONE');
});

test('a failure names the other candidates, and only --fallback tries them', async () => {
  const { box, shout } = withFiles({ 'a.txt': 'fail' }, { more: 'sx:priority 2' });
  installFake(box, 'absent', { operation: 'shout', more: 'sx:priority 3' });
  installFake(box, 'spare', { operation: 'shout', source: `fs.writeFileSync(args[1], 'spare')` });
  expect(await shout()).toMatchObject({
    exitCode: 1,
    stderr: expect.stringContaining('--fallback, to go on to spare'),
  });
  expect(jsonLines((await shout('--fallback', '--json')).stdout)).toMatchObject([
    { status: 'done', application: 'spare' },
  ]);
  expect(box.read('a-out.txt')).toBe('spare');
});

test('reports of jobs that run side by side do not interleave', async () => {
  const box = sandbox();
  declareOperation(box, 'tell', 'sx:result "report"');
  const source = `let left = 20; const timer = setInterval(() => left-- ? console.log(fs.readFileSync(args[0], 'utf8')) : clearInterval(timer), 5)`;
  installFake(box, 'teller', { operation: 'tell', source, items: ['{input}'] });
  const { stdout } = await box.sflux(['run', 'tell', '-j2', ...writeFiles(box, { 'a.txt': 'a', 'b.txt': 'b' })]);
  expect(`${stdout}\n`).toBe('a\n'.repeat(20) + 'b\n'.repeat(20));
});

test.each([
  [['photo.bin', 'other.bin'], 3],
  [['photo.bin', 'a.txt'], 1],
  [['photo.bin', 'absent.txt'], 1],
])('the batch %j exits with %i', async (files, status) => {
  const { box } = withFiles({ 'a.txt': 'one', 'photo.bin': '\0\x01\x02\x03', 'other.bin': '\0\x01\x02\x03' });
  expect((await box.sflux(['run', 'shout', ...files])).exitCode).toBe(status);
});

describe('signals', () => {
  async function midway() {
    const { box, shout } = withFiles({ 'a.txt': 'one', 'b.txt': 'stubborn', 'c.txt': 'three' });
    const run = shout('-j1');
    await eventually(() => grandchildOf(box) > 0);
    return { box, shout, run, programs: [callsOf(box)[1].pid, grandchildOf(box)] };
  }

  test.each([
    ['SIGINT', 130],
    ['SIGTERM', 143],
    ['SIGHUP', 129],
  ])('%s stops the batch and its programs, and leaves only whole files', async (signal, status) => {
    const { box, run, programs } = await midway();
    process.kill(run.pid, signal);
    expect(await run).toMatchObject({ exitCode: status, stdout: 'a-out.txt' });
    expect([box.list(), readdirSync(box.tmp)]).toEqual([['a-out.txt', 'a.txt', 'b.txt', 'c.txt'], []]);
    await eventually(() => programs.every((pid) => !processState(pid)));
  });

  test('after a signal, every file that was replaced is printed and counted, also behind one that was not', async () => {
    const files = { 'a.txt': 'hang', 'b.txt': 'two', 'c.txt': 'three', 'd.txt': 'hang' };
    const { box, shout } = withFiles(files);
    const run = shout('-j2', '--in-place');
    await eventually(() => callsOf(box).length === 4);
    run.kill('SIGTERM');
    expect(await run).toMatchObject({ exitCode: 143, stdout: 'b.txt\nc.txt', stderr: '2 done; interrupted' });
    expect(Object.keys(files).map(box.read)).toEqual(['hang', 'TWO', 'THREE', 'hang']);
  });

  test('a reader that has stalled does not hold up the end', async () => {
    const { box } = withFiles({ 'a.txt': 'one' }, { items: ['{input} {output}', 'word '.repeat(100_000)], source: '' });
    const run = box.sflux(['run', 'shout', '--json', 'a.txt'], { buffer: false });
    await once(run.stdout, 'readable');
    run.kill('SIGTERM');
    expect((await once(run, 'exit'))[0]).toBe(143);
    run.stdout.destroy();
  });

  test('after KILL no final name is partial, and the next run clears the staging and resumes', async () => {
    const { box, shout, run, programs } = await midway();
    run.kill('SIGKILL');
    await run;
    process.kill(-programs[0], 'SIGKILL');
    expect(existsSync(box.path('b-out.txt'))).toBe(false);
    expect(box.list().some((name) => name.startsWith('.'))).toBe(true);
    box.write('b.txt', 'two');
    expect(statuses(await shout('--skip-existing', '--json'))).toEqual(['skipped', 'done', 'done']);
    expect(box.list()).toEqual(['a-out.txt', 'a.txt', 'b-out.txt', 'b.txt', 'c-out.txt', 'c.txt']);
  });

  test("a live run's staging is not cleared", async () => {
    const { box, shout } = withFiles({ 'a.txt': 'await flag' });
    const run = shout();
    await eventually(() => callsOf(box).length > 0);
    await box.sflux(['run', 'shout', ...writeFiles(box, { 'b.txt': 'release flag' })]);
    expect([(await run).exitCode, box.read('a-out.txt')]).toEqual([0, 'AWAIT FLAG']);
  });

  test('suspending and resuming reach the programs', async () => {
    const { run, programs } = await midway();
    const states = () => [run.pid, ...programs].map(processState);
    process.kill(run.pid, 'SIGTSTP');
    await eventually(() => states().every((state) => state === 'T'));
    process.kill(run.pid, 'SIGCONT');
    await eventually(() => states().every((state) => state && state !== 'T'));
    process.kill(run.pid, 'SIGTERM');
    await run;
  });
});

test('a message that the descriptor knows is a failure or a warning, however much follows it', async () => {
  const source = `${SHOUT}; for (const input of args) if (/cut|odd/.test(input)) console.error(path.basename(input) + '!');
    console.error('chatter\\n'.repeat(5000))`;
  const more = 'sx:failureMatch "^cut.txt!" ; sx:warningMatch "^odd.txt!"';
  const { box, shout } = withFiles(
    { 'a.txt': 'one', 'cut.txt': 'two', 'odd.txt': 'three' },
    { source, more, many: true },
  );
  const { stdout, stderr } = await shout('-j1');
  expect([stdout, existsSync(box.path('cut-out.txt'))]).toEqual(['a-out.txt\nodd-out.txt', false]);
  expect(stderr).toMatch(/reported an error\n {2}\| cut.txt!\nwarning: odd.txt\n {2}odd.txt!\n2 done, 1 failed$/);
});

test('a failure that names an unset parameter hints at it', async () => {
  const { box, shout } = withFiles(
    { 'a.txt': 'one' },
    { source: `console.error('Wrong password'); process.exit(2)`, items: ['--key {password}', '{input} {output}'] },
  );
  declareOperation(box, 'shout', `sx:result "file" ; sx:parameters ${sequence([{ raw: 'sx:name "password"' }])}`);
  expect((await shout()).stderr).toMatch(/try: -p password=TEXT$/);
});
