import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import sharp from 'sharp';
import { afterAll, describe, expect, test } from 'vitest';
import { declareOperation, sequence } from '../support/fakes.js';
import { lacks } from '../support/programs.js';
import { ROOT, sandbox } from '../support/sandbox.js';
import { withVerbs } from './verbs.js';

const folderOf = (box) => join(box.home, '.config/sflux/descriptors');
const fileOf = (box, name) => join(folderOf(box), `recipe-${name}.rdf`);

describe('a saved recipe', async () => {
  const box = withVerbs(afterAll);
  box.write('elsewhere/extra.txt', 'extra\n');
  const words = ['zap', '--word', '<&"é" ', '--extra', 'extra.txt', '--then', 'seal', '--rounds', '2'];
  const saved = await box.sflux([...words, '--password', 'hunter2', '--save', 'mine'], { cwd: box.path('elsewhere') });
  const env = { SFLUX_PASSWORD: 'p' };

  test('is a descriptor without the password', () => {
    expect(saved).toMatchObject({
      exitCode: 0,
      stdout: fileOf(box, 'mine'),
      stderr: expect.stringContaining('passwords are not saved'),
    });
    expect(readFileSync(saved.stdout, 'utf8')).toContain('<sx:set>rounds=2</sx:set>');
    expect(readFileSync(saved.stdout, 'utf8')).not.toContain('hunter2');
  });

  test('runs its steps from any folder, with its values as they were typed', async () => {
    expect(await box.made(['mine', 'a.txt'], { env })).toMatch(
      /^zapText-program word=<&"é" {2}\S+\.txt; sealText-program key=p rounds=2$/,
    );
  });

  test('has defaults that flags replace', async () => {
    expect(await box.made(['mine', 'a.txt', '--rounds', '5', '--word', 'w'], { env })).toMatch(/word=w .*rounds=5$/);
  });

  test('is an operation to ops, how and info', async () => {
    const json = async (...line) => JSON.parse((await box.sflux([...line, '--json'])).stdout);
    const ids = async (type) => (await json('ops', '--type', type)).operations.map(({ id }) => id);
    expect(await ids('txt')).toContain('mine');
    expect(await ids('png')).not.toContain('mine');
    expect((await json('how', 'mine', 'a.txt')).matches[0]).toMatchObject({
      operation: 'mine',
      command: 'sflux mine a.txt',
    });
    const { steps, parameters } = await json('info', 'mine');
    expect(steps.map(({ operation }) => operation)).toEqual(['zap', 'seal']);
    expect(parameters.find(({ name }) => name === 'rounds').default).toBe(2);
  });

  test.each([
    ['zap --save mine', 'there is a recipe of that name'],
    ['zap --save MINE', 'there is a recipe of that name'],
    ['zap --save info --force', 'that is a command'],
    ['zap --save resize --force', 'already stands for'],
    ['zap --save ../up', 'a name starts with a letter'],
    ['zap --top-level high --save other', 'must be a number'],
    ['zap --extra gone.txt --save other', 'no such file'],
    ['zap --to nonesuch --save other', 'nonesuch'],
    ['mine --then zap --save mine --force', 'cycle: mine > mine'],
  ])('sflux %s is refused, and writes nothing: %s', async (line, message) => {
    const state = () => [readdirSync(folderOf(box)), readFileSync(saved.stdout, 'utf8')];
    const before = state();
    expect(await box.sflux(line.split(' '))).toMatchObject({ exitCode: 2, stderr: expect.stringContaining(message) });
    expect(state()).toEqual(before);
  });

  test('is printed, and not written, by a dry run', async () => {
    expect((await box.sflux(['zap', '--save', 'dry', '-n'])).stdout).toContain('<sx:run>zap</sx:run>');
    expect(existsSync(fileOf(box, 'dry'))).toBe(false);
  });
});

test('--save with files runs the steps too, and --force replaces a recipe', async () => {
  const box = withVerbs();
  expect(await box.sflux(['zap', 'a.txt', '--save', 'mine'])).toMatchObject({ exitCode: 0, stdout: 'a-out.txt' });
  expect((await box.sflux(['zap', '--loud', '--save', 'mine', '--force'])).exitCode).toBe(0);
  expect((await box.sflux(['mine', 'a.txt'])).stdout).toBe('a-mine.txt');
  expect(box.read('a-mine.txt')).toBe('text\nzapText-program loud=true\n');
});

test('sflux check passes a saved recipe, and finds unknown steps, wrong values and cycles', async () => {
  const box = sandbox();
  expect((await box.sflux(['resize', '--width', '50%', '--to', 'webp', '--save', 'half'])).exitCode).toBe(0);
  const declare = (id, ...steps) => declareOperation(box, id, `sx:steps ${sequence(steps.map((raw) => ({ raw })))}`);
  declare('astray', 'sx:run "resise"', 'sx:run "resize" ; sx:set "wide=3"');
  declare('hen', 'sx:run "egg"');
  declare('egg', 'sx:run "half"', 'sx:run "hen"');
  const { stdout, exitCode } = await box.sflux(['check', '--json', folderOf(box), box.env.SFLUX_PATH]);
  expect([exitCode, JSON.parse(stdout).findings.map(({ message }) => message)]).toEqual([
    1,
    [
      'unknown step resise: it is neither a verb nor an operation',
      'resize has no parameter wide',
      'the recipes form a cycle: egg > hen > egg',
      'the recipes form a cycle: hen > egg > hen',
    ],
  ]);
});

describe.skipIf(lacks('exiftool', 'ffmpeg'))('the shipped recipe', () => {
  test.each([
    ['webPhoto', 'wide-web.webp', 'webp', 1600],
    ['mailPhoto', 'wide-mail.jpg', 'jpeg', 2048],
  ])('%s makes %s, without the position', async (recipe, name, format, width) => {
    const box = sandbox();
    await sharp(join(ROOT, 'examples/a.jpg')).resize(2400, 60).toFile(box.path('wide.jpg'));
    await box.exec('exiftool', ['-GPSLatitude=45', '-GPSLatitudeRef=N', '-overwrite_original', 'wide.jpg']);
    const latitude = async (file) => (await box.exec('exiftool', ['-n', '-s3', '-GPSLatitude', file])).stdout;
    expect(await box.sflux([recipe, '--strict', 'wide.jpg'])).toMatchObject({ exitCode: 0, stdout: name, stderr: '' });
    expect(await sharp(box.path(name)).metadata()).toMatchObject({ format, width });
    expect([await latitude('wide.jpg'), await latitude(name)]).toEqual(['45', '']);
  });

  test('podcastAudio makes an MP3 without the silence', async () => {
    const box = sandbox();
    await box.exec('ffmpeg', ['-f', 'lavfi', '-i', 'sine=d=3', '-af', 'adelay=2000', 'talk.wav']);
    expect(await box.sflux(['podcastAudio', 'talk.wav'])).toMatchObject({
      exitCode: 0,
      stdout: 'talk-podcast.mp3',
      stderr: '',
    });
    const { stdout } = await box.exec('ffprobe', ['-of', 'json', '-show_format', 'talk-podcast.mp3']);
    const { format_name: format, duration } = JSON.parse(stdout).format;
    expect([format, Math.round(duration)]).toEqual(['mp3', 3]);
  });
});
