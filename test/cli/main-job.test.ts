import { copyFileSync, readFileSync } from 'node:fs';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { declareOperation, installFake } from '../support/fakes.js';
import { jsonLines, ROOT, sandbox } from '../support/sandbox.js';

/** The sample photos, on a machine that has no program but Node. */
function photos() {
  const box = sandbox();
  box.env.PATH = box.bin;
  for (const name of ['a.jpg', 'b.jpg', 'photo.jpg']) copyFileSync(`${ROOT}/examples/${name}`, box.path(name));
  return box;
}

const sizeOf = async (path) => (await sharp(readFileSync(path)).metadata()).autoOrient;

describe('ops', () => {
  test('lists operations by category, with parameters, comment and program, within 80 columns', async () => {
    const { stdout, stderr, exitCode } = await photos().sflux(['ops', 'photo.jpg']);
    expect([exitCode, stderr]).toEqual([0, '']);
    expect(stdout).toMatch(/^photo.jpg: image\/jpeg\n\nImage \/ Edit\n/);
    expect(stdout).toMatch(/\n {2}imageRotation angle +sflux-image\n {6}Rotate: Turn an image/);
    expect(stdout).not.toContain('textReplace');
    expect(stdout.split('\n').filter((line) => line.length > 80)).toEqual([]);
  });

  test('gives the documented JSON', async () => {
    const { files, operations } = JSON.parse((await photos().sflux(['--json', 'ops', 'photo.jpg'])).stdout);
    expect(files).toEqual([{ path: 'photo.jpg', type: 'image/jpeg' }]);
    const joining = operations.find(({ id }) => id === 'imageConcatenation');
    const direction = { name: 'direction', type: 'string', required: false, default: 'vertical' };
    expect(joining).toMatchObject({ name: 'Concatenate', category: 'Image / Combine', group: true });
    expect(joining.parameters).toMatchObject([{ ...direction, label: expect.any(String), help: expect.any(String) }]);
    expect(joining.applications).toMatchObject([
      { id: 'sflux-image', installed: true, parameters: [direction] },
      { id: 'imagemagick', installed: false },
    ]);
  });

  const idsOf = async (box, args, options) =>
    JSON.parse((await box.sflux(['ops', '--json', ...args], options)).stdout).operations.map(({ id }) => id);

  test('shows an operation whose program is missing only under --all', async () => {
    const box = photos();
    declareOperation(box, 'polish');
    installFake(box, 'polisher', { operation: 'polish', takes: 'image_jpeg' });
    expect(await idsOf(box, ['photo.jpg'])).not.toContain('polish');
    expect((await box.sflux(['ops', '--all', 'photo.jpg'])).stdout).toMatch(/polish +polisher \(not installed\)/);
  });

  test('lists only what applies to all the files', async () => {
    const box = photos();
    box.write('notes.txt', 'Some notes\n');
    declareOperation(box, 'weigh', 'sx:result "report"');
    installFake(box, 'scales', {
      operation: 'weigh',
      takes: 'application_octet-stream',
      items: ['{input}'],
      source: '',
    });
    const ids = await idsOf(box, ['photo.jpg', 'notes.txt']);
    expect(ids).toContain('weigh');
    expect(ids.filter((id) => /^(image|text)/.test(id))).toEqual([]);
  });

  test('takes a type or an extension for a file, and then reads no list', async () => {
    const box = photos();
    const ofFile = await idsOf(box, ['photo.jpg']);
    expect(await idsOf(box, ['--type', 'JPG'], { input: 'absent.txt\n' })).toEqual(ofFile);
    expect(await idsOf(box, ['--type', 'Image/JPEG'])).toEqual(ofFile);
  });

  test('gives the whole catalog when there is no file and no list, and nothing for an empty list', async () => {
    const box = photos();
    expect(await idsOf(box, [])).toEqual(expect.arrayContaining(['imageResize', 'textReplace', 'edit']));
    expect(await idsOf(box, ['--catalog'], { input: 'photo.jpg\n' })).toEqual(await idsOf(box, []));
    expect(await box.sflux(['ops'], { input: '' })).toMatchObject({ exitCode: 0, stdout: '', stderr: '' });
  });

  test('exits with 3 when nothing installed takes the type', async () => {
    // Bundled programs take any regular file.
    expect(await photos().sflux(['ops', '--type', 'inode/fifo'])).toMatchObject({ exitCode: 3, stdout: '' });
  });
});

describe('run', () => {
  test('joins two photos', async () => {
    const box = photos();
    const result = await box.sflux(['run', 'imageConcatenation', 'a.jpg', 'b.jpg']);
    expect(result).toMatchObject({ exitCode: 0, stdout: 'a-joined.jpg', stderr: '' });
    const [a, b, joined] = await Promise.all(['a.jpg', 'b.jpg', 'a-joined.jpg'].map((name) => sizeOf(box.path(name))));
    expect(joined).toEqual({ width: Math.max(a.width, b.width), height: a.height + b.height });
  });

  test('resizes a piped list into a new folder, and feeds the next run', async () => {
    const box = photos();
    const first = await box.sflux(['run', 'imageResize', '-p', 'width=400', '-d', 'thumbs'], {
      input: './b.jpg\n./a.jpg\n',
    });
    expect(first.stdout).toBe('thumbs/b.jpg\nthumbs/a.jpg');
    const second = await box.sflux(['run', 'IMAGEROTATION', '-p', 'angle=-90'], { input: first.stdout });
    expect(second.stdout).toBe('thumbs/b-rotated.jpg\nthumbs/a-rotated.jpg');
    expect((await sizeOf(box.path('thumbs/a-rotated.jpg'))).height).toBe(400);
  });

  test('takes the type from the extension of -o', async () => {
    const box = photos();
    await box.sflux(['run', 'imageFlip', 'a.jpg', '-o', 'new/flipped.webp']);
    expect((await sharp(box.path('new/flipped.webp')).metadata()).format).toBe('webp');
  });

  test('writes the result to standard output for -o -', async () => {
    const box = photos();
    const { stdout } = await box.sflux(['run', 'imageFlip', 'a.jpg', '-o', '-', '--to', 'png'], {
      encoding: 'buffer',
      stripFinalNewline: false,
    });
    expect((await sharp(stdout).metadata()).format).toBe('png');
    expect(box.list()).toEqual(['a.jpg', 'b.jpg', 'photo.jpg']);
  });

  test('prints a report, or saves it where -o says', async () => {
    const box = photos();
    const { stdout } = await box.sflux(['run', 'imageInfo', 'a.jpg']);
    expect(stdout).toMatch(/format: +JPEG/);
    expect((await box.sflux(['run', 'imageInfo', 'a.jpg', '-o', 'facts.txt'])).stdout).toBe('facts.txt');
    expect(box.read('facts.txt')).toBe(`${stdout}\n`);
  });

  test('describes each job in JSON with the paths as they were typed', async () => {
    const { stdout } = await photos().sflux(['run', 'imageFlip', '--json', './a.jpg', 'absent.jpg']);
    expect(jsonLines(stdout)).toMatchObject([
      {
        status: 'done',
        operation: 'imageFlip',
        application: 'sflux-image',
        inputs: ['./a.jpg'],
        outputs: ['./a-flipped.jpg'],
        argv: expect.arrayContaining(['./a.jpg', '-o', './a-flipped.jpg']),
        error: null,
      },
      { status: 'failed', operation: 'imageFlip', outputs: [], error: expect.stringContaining('no such file') },
    ]);
  });

  test('prints under --dry-run a command that a shell can run, and writes nothing', async () => {
    const box = photos();
    copyFileSync(box.path('a.jpg'), box.path("-it's $(x).jpg"));
    const before = box.list();
    const args = ['run', 'imageResize', '-n', '-p', 'width=50', '-d', 'new folder', '--', "-it's $(x).jpg"];
    const { stdout } = await box.sflux(args);
    expect(box.list()).toEqual(before);
    await box.exec('bash', ['-c', stdout], { env: { PATH: process.env.PATH } });
    expect((await sizeOf(box.path("new folder/-it's $(x).jpg"))).width).toBe(50);
  });
});

test.each([
  [['run', 'imageFlip', 'absent.jpg'], 1, /cannot read absent.jpg\n {2}no such file/],
  [['ops', 'absent.jpg'], 1, /absent.jpg\n {2}no such file/],
  [['run', 'imageFlip', 'a.jpg', '-o', 'b.jpg'], 1, /already exists\n {2}try: --force/],
  [['run', 'imageFlip', 'broken.jpg'], 1, /imageFlip failed on broken.jpg\n {2}sflux-image exited with status 1/],
  [['run', 'imageRotaton', 'a.jpg'], 2, /did you mean imageRotation\?/],
  [['run', 'imageRotation', 'a.jpg'], 2, /try: sflux run imageRotation -p angle=N a.jpg/],
  [['run', 'imageRotation', '-p', 'angle=left', 'a.jpg'], 2, /angle must be a number/],
  [['run', 'imageRotation', '-p', 'angel=90', 'a.jpg'], 2, /did you mean angle\?/],
  [['run', 'imageRotation', '-p', 'angle', 'a.jpg'], 2, /-p takes NAME=VALUE/],
  [['run', 'imageResize', 'a.jpg'], 2, /needs a value for width or height/],
  [['run', 'imageResize', '-p', 'width=0', 'a.jpg'], 2, /width must be a whole number/],
  [['run', 'imageResize', 'width=9', 'a.jpg'], 2, /try: -p width=9/],
  [['run', 'imageRotation', '-d', 'out', 'a.jpg'], 2, /try: sflux run imageRotation -d out -p angle=N a.jpg/],
  [['run', 'imageFlip', '-o', '{name}.jpg', 'a.jpg'], 2, /-o has no field \{name\}/],
  [['run', 'imageFlip', '-d', '.', '--skip-existing', 'a.jpg'], 1, /would replace an input/],
  [['run', 'archiveCreation', '-p', 'password=x', '--to', 'tar', 'a.jpg'], 2, /cannot use a value for password/],
  [['run', 'imageFlip'], 2, /no files were given/],
  [['run', 'imageFlip', '--forse', 'a.jpg'], 2, /did you mean --force\?/],
  [['run', 'imageFlip', '-j', '0', 'a.jpg'], 2, /whole number/],
  [['run', 'imageFlip', '--timeout', 'soon', 'a.jpg'], 2, /number above 0/],
  [['run', 'imageFlip', '--app', 'imagemagic', 'a.jpg'], 2, /did you mean imagemagick\?/],
  [['run', 'imageFlip', '-o', 'x.jpg', '-d', 'x', 'a.jpg'], 2, /-o and -d cannot go together/],
  [['run', 'imageFlip', '-o', 'x.jpg', 'a.jpg', 'b.jpg'], 2, /room for one result/],
  [['run', 'imageFlip', '-o', 'x.jpg', '--to', 'png', 'a.jpg'], 2, /disagree/],
  [['run', 'imageFlip', '--to', 'nonesuch', 'a.jpg'], 2, /neither a media type nor a known extension/],
  [['run', 'imageConcatenation', '--in-place', 'a.jpg', 'b.jpg'], 2, /one result of many inputs/],
  [['run', 'imageFlip', '--in-place', '--to', 'png', 'a.jpg'], 2, /cannot replace a.jpg in place/],
  [['convert', '--to', 'ico', 'a.jpg'], 3, /try: sflux run imageFavicon --to ico a.jpg/],
  [['run', 'imageMontage', '.'], 3, /try: sflux run imageMontage \. -r/],
  [['photo.jpg', 'flip'], 2, /try: sflux run flip photo.jpg/],
  [
    ['run', 'textReplace', '-p', 'search=a', '-p', 'replacement=b', 'a.jpg'],
    3,
    /a.jpg is image\/jpeg; textReplace takes/,
  ],
  [['run', 'imageFlip', '--app', 'imagemagick', 'a.jpg'], 3, /try: (sudo apt|brew) install imagemagick/],
  [['run', 'imageResize', '-p', 'width=9', '.'], 3, /\. is a folder;.*try: sflux run imageResize -p width=9 \. -r/s],
  [['run', 'imageFlip', '--to', 'mp3', 'a.jpg'], 3, /cannot write audio\/mpeg/],
])('%j exits with %i, says why, and leaves no file', async (args, status, message) => {
  const box = photos();
  box.write('broken.jpg', readFileSync(box.path('a.jpg')).subarray(0, 2000));
  const before = box.list();
  const { exitCode, stdout, stderr } = await box.sflux(args);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n +at /);
  expect([exitCode, stdout, box.list()]).toEqual([status, '', before]);
});
