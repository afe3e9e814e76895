import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { declareOperation, sequence } from '../support/fakes.js';
import { jsonLines, ROOT } from '../support/sandbox.js';
import { withVerbs } from './verbs.js';

// The tests that change no descriptor share a sandbox, whose catalog is then compiled once.
const box = withVerbs(afterAll);
copyFileSync(join(ROOT, 'examples/photo.jpg'), box.path('photo.jpg'));
box.write('folder/c.txt', 'more\n');
const call = (line, options) => box.sflux(line.split(' '), options);
const hintsOf = ({ stderr }) => [...stderr.matchAll(/^ +(?:try|or): (.*)/gm)].map(([, hint]) => hint);

describe('parameter flags', () => {
  test.each([
    ['zap a.txt --top-level -0,5', 'zapText-program level=-0.5'],
    ['zapText --top-level=2 --loud a.txt', 'zapText-program level=2 loud=true'],
    ['run zap --no-loud a.txt --topLevel 3', 'zapText-program level=3 loud=false'],
    ['ZAP a.txt --loud=no', 'zapText-program loud=false'],
    ['zap a.txt --word --force', 'zapText-program word=--force'],
    ['zap a.txt --word one -p word=two', 'zapText-program word=two'],
    ['--lang it zap b.md --word=', 'zapNote-program word='],
    [
      'zap --word 1 --then zap a.txt --loud -p word=2 --then=zap',
      'zapText-program word=1; zapText-program loud=true word=2; zapText-program',
    ],
  ])('sflux %s runs %s', async (line, calls) => {
    expect(await box.made(line.split(' '))).toBe(calls);
  });

  test('a value goes to those operations of a verb that have it', async () => {
    expect((await call('zap a.txt b.md --loud -d mixed')).exitCode).toBe(0);
    expect([box.read('mixed/a.txt'), box.read('mixed/b.md')]).toEqual([
      'text\nzapText-program loud=true\n',
      '# Note\nzapNote-program\n',
    ]);
  });

  test.each([
    ['zap a.txt --luod', 'did you mean --loud?'],
    ['zap a.txt --angle 90', 'has no parameter angle'],
    ['zap a.txt --top-level 1,500', "invalid value for topLevel: '1,500'"],
    ['zap a.txt --word', 'argument missing'],
    ['zap a.txt --then zpa', 'did you mean zap?'],
    ['zap a.txt --then convert', 'convert needs a type to convert to'],
  ])('sflux %s is a wrong call: %s', async (line, message) => {
    expect(await call(line)).toMatchObject({ exitCode: 2, stdout: '', stderr: expect.stringContaining(message) });
  });
});

describe('a password', () => {
  const env = { SFLUX_PASSWORD: 'from env' };

  test('comes from the environment, unless the command line has one', async () => {
    expect(await box.made(['seal', 'a.txt'], { env })).toBe('sealText-program key=from env');
    expect(await box.made(['seal', 'a.txt', '--password', 'typed'], { env })).toBe('sealText-program key=typed');
  });

  test.each([
    ['UTF-8', Buffer.from(' caffè \nsecond line\n')],
    ['UTF-8 from Windows', Buffer.from('\ufeff caffè \r\n')],
    ['UTF-16', Buffer.from('\ufeff caffè \r\n', 'utf16le')],
  ])('is the first line of a file in %s', async (_, bytes) => {
    box.write('key', bytes);
    expect(await box.made(['seal', 'a.txt', '--password-file', 'key'])).toBe('sealText-program key= caffè ');
  });

  test('in the environment does not disturb what takes none', async () => {
    expect(await box.made(['zap', 'a.txt'], { env })).toBe('zapText-program');
    expect((await call('convert -n --to png photo.jpg', { env })).exitCode).toBe(0);
  });

  test.each(['seal a.txt --rounds many', 'seal folder', 'seal -n a.txt', 'sael a.txt'])(
    'is not shown by sflux %s',
    async (line) => {
      const { stdout, stderr } = await call(`${line} --password hunter2`);
      expect(stdout + stderr).toMatch(/seal/);
      expect(stdout + stderr).not.toContain('hunter2');
    },
  );
});

describe('convert with two names', () => {
  test('writes the second if it does not exist', async () => {
    expect(await call('convert photo.jpg copy.png')).toMatchObject({ exitCode: 0, stdout: 'copy.png' });
    expect(box.read('copy.png').slice(1, 4)).toBe('PNG');
  });

  test('takes a second that exists for an input', async () => {
    const { stdout } = await call('convert --json a.txt photo.jpg');
    expect(jsonLines(stdout).at(-1)).toMatchObject({ path: 'photo.jpg', targets: expect.any(Array) });
  });

  test('takes both for inputs when there is a --to', async () => {
    const { exitCode, stderr } = await call('convert -n --to webp photo.jpg gone.png');
    expect({ exitCode, stderr }).toEqual({ exitCode: 1, stderr: expect.stringContaining('gone.png') });
  });
});

describe('without a command', () => {
  test('files are listed as by ops', async () => {
    const { stdout } = await call('a.txt');
    expect(stdout).toContain('zapText');
    expect(stdout).toBe((await call('ops a.txt')).stdout);
  });

  test('an unknown word gets suggestions that suit the file, and run', async () => {
    const result = await call('upside down photo.jpg');
    expect(result.exitCode).toBe(2);
    expect(hintsOf(result)[0]).toMatch(/^sflux (rotate|flip) /);
    expect((await call(`${hintsOf(result)[0].replace('sflux ', '')} -n`)).exitCode).toBe(0);
    expect((await call('upside down a.txt')).stderr).not.toMatch(/rotate|flip/);
  });

  test('a verb has help on each of its operations, and a sheet', async () => {
    const { stdout } = await call('zap --help');
    expect(stdout).toMatch(/zapNote\n {2}--word .*zapText\n {2}--top-level /s);
    expect((await call('help zap')).stdout).toBe(stdout);
    expect(JSON.parse((await call('info zap --json')).stdout).operations.map(({ id }) => id)).toEqual([
      'zapNote',
      'zapText',
    ]);
  });
});

describe('a hint', () => {
  test.each(['zap folder --word x -d out', 'run zapText folder', 'convert --to png folder', 'zap folder --then zap'])(
    'for sflux %s is the same with -r',
    async (line) => {
      expect(hintsOf(await call(line))).toEqual([`sflux ${line} -r`]);
    },
  );

  test('names the verb that does the same for the type', async () => {
    expect(hintsOf(await call('zapNote a.txt'))).toEqual(['sflux zap a.txt']);
  });

  test('is never to turn a document into a picture', async () => {
    const result = await call('locationRemoval b.md');
    expect([result.exitCode, hintsOf(result)]).toEqual([3, ['sflux ops b.md', 'sflux how remove the location b.md']]);
  });
});

describe('sflux how', () => {
  test('gives operations and commands as JSON, and what to install', async () => {
    const { matches } = JSON.parse((await call('how --json word to pdf', { env: { PATH: box.bin } })).stdout);
    expect(matches[0]).toMatchObject({
      operation: null,
      command: 'sflux convert --to pdf FILE.docx',
      install: [expect.stringContaining('install')],
    });
  });

  test("finds a user's operation, and fills in the file", async () => {
    expect((await call('how zap b.md')).stdout).toMatch(/^sflux zap b.md\n/);
  });

  test('fails when nothing matches', async () => {
    expect(await call('how --json xyzzy')).toMatchObject({ exitCode: 1, stdout: '{"sure":false,"matches":[]}' });
  });

  test('says when its matches are only the nearest, and points to new', async () => {
    const { stdout, exitCode } = await call('how remove background from photo');
    expect(exitCode).toBe(0);
    expect(stdout).toMatch(/^It seems that sflux has nothing for that.*nearest.*\n\nsflux .*sflux new --help$/s);
    expect(JSON.parse((await call('how --json remove background from photo')).stdout).sure).toBe(false);
    expect(JSON.parse((await call('how --json remove gps from photo')).stdout).sure).toBe(true);
  });
});

test('a tie lists both meanings, and check reports it with the names that sflux hides', async () => {
  const own = withVerbs();
  own.tie();
  declareOperation(own, 'clashing', `sx:verb "info" ; sx:parameters ${sequence([{ raw: 'sx:name "dryRun"' }])}`);
  const tied = await own.sflux(['zap', 'a.txt']);
  expect([tied.exitCode, hintsOf(tied)]).toEqual([2, ['sflux zapAgain a.txt', 'sflux zapText a.txt']]);
  const { findings } = JSON.parse((await own.sflux(['check', '--json', own.env.SFLUX_PATH])).stdout);
  const relevant = findings.filter(({ file }) => !file.includes('application-'));
  expect(relevant.map(({ file, severity, message }) => `${file.replace(/.*\//, '')} ${severity}: ${message}`)).toEqual([
    'clashing.ttl warning: info is a command of sflux, which wins over a verb of that name',
    "clashing.ttl warning: the parameter dryRun clashes with sflux's own flag --dry-run",
    'zapAgain.ttl warning: the verb zap is a tie between zapAgain and zapText for text/plain',
    'zapText.ttl warning: the verb zap is a tie between zapAgain and zapText for text/plain',
  ]);
});
