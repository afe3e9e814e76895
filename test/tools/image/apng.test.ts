import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { apngOf } from '../../descriptors/apng.js';
import { COLORS, imageFacts, imagePixels, quadrantColors, UPRIGHT } from '../../descriptors/measure/image.js';
import { framesImage, TIMING } from '../../descriptors/samples/image.js';
import { lacks } from '../../support/programs.js';
import { withImages } from '../bundled.js';

const plain =
  (color, alpha = 255) =>
  () => [...COLORS[color], alpha];

test('an animated PNG becomes a GIF with its frames and timing', async () => {
  const box = await withImages('frames.png');
  await box.succeed('flip', 'frames.png', '-o', 'out.gif');
  expect(await imageFacts(box.path('out.gif'))).toMatchObject({ pages: 3, ...TIMING });
  expect(await quadrantColors(box.path('out.gif'))).toEqual(['green', 'red', 'yellow', 'blue']);
  expect(await quadrantColors(box.path('out.gif'), 2)).toEqual(Array(4).fill('yellow'));
});

test('patches are blended, cleared and undone as the file says, and its still is left out', async () => {
  const box = await withImages();
  const patch = { width: 1, height: 1, delay: 100 };
  const frames = [
    { delay: 100, pixel: plain('red') },
    { ...patch, left: 0, pixel: plain('blue'), dispose: 2 },
    { ...patch, left: 1, pixel: plain('green'), dispose: 1 },
    { ...patch, left: 2, pixel: plain('black', 128), blend: 1 },
    { ...patch, left: 0, pixel: plain('blue', 0) },
  ];
  box.write('in.png', apngOf({ width: 3, height: 1, still: plain('yellow') }, frames));
  await box.succeed('frames', 'in.png', '-o', '.');
  const shown = [];
  for (const name of box.list().filter((name) => name.startsWith('frame'))) {
    const { colorAt } = await imagePixels(box.path(name));
    shown.push([0, 1, 2].map((x) => colorAt(x, 0)).join(' '));
  }
  expect(shown).toEqual([
    'red red red',
    'blue red red',
    'red green red',
    'red transparent rgba(100,25,25,255)',
    'transparent transparent rgba(100,25,25,255)',
  ]);
});

test.skipIf(lacks('ffmpeg'))('FFmpeg plays the animated PNGs that are written', async () => {
  const box = await withImages('frames.gif', 'frames.png');
  await box.succeed('resize', '--width=48', 'frames.gif', '-o', 'a.apng', 'frames.png', '-o', 'b.png');
  for (const name of ['a.apng', 'b.png']) {
    await box.exec('ffmpeg', ['-y', '-i', name, '-fps_mode', 'passthrough', 'seen-%d.png']);
    const colors = await Promise.all([1, 2, 3].map((number) => quadrantColors(box.path(`seen-${number}.png`))));
    expect(colors).toEqual([UPRIGHT, Array(4).fill('blue'), Array(4).fill('yellow')]);
    const times = await box.exec('ffprobe', ['-show_entries', 'packet=duration_time', '-of', 'csv=p=0', name]);
    expect(times.stdout.split('\n').map(Number)).toEqual([0.1, 0.2, 0.3]);
  }
});

test('a profile and the number of plays survive the way there and back', async () => {
  const box = await withImages();
  const frames = (await framesImage()).withIccProfile('p3');
  await frames.webp({ ...TIMING, lossless: true }).toFile(box.path('in.webp'));
  await box.succeed('convert', 'in.webp', '-o', 'there.apng', 'there.apng', '-o', 'back.webp');
  const { icc } = await imageFacts(box.path('in.webp'));
  expect(await imageFacts(box.path('back.webp'))).toMatchObject({ icc, ...TIMING });
  expect(await quadrantColors(box.path('back.webp'))).toEqual(UPRIGHT);
});

test('a damaged frame fails', async () => {
  const box = await withImages('frames.png');
  const file = readFileSync(box.path('frames.png'));
  file[file.length - 30] ^= 1;
  box.write('damaged.png', file);
  const { exitCode, stderr } = await box.run('flip', 'damaged.png', '-o', 'out.png');
  expect([exitCode, stderr]).toEqual([1, expect.stringContaining('damaged.png: the file is damaged')]);
});
