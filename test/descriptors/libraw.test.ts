import { truncateSync } from 'node:fs';
import { expect, test } from 'vitest';
import { lacks } from '../support/programs.js';
import { testApplication } from './harness.js';
import { imageCase, shows } from './image-cases.js';
import { imageSize, tagsOf } from './measure/image.js';
import { sandboxWith } from './refusal.js';
import { CAPTURE_DATE } from './samples/image.js';

const isDeveloped = async (result) => {
  await shows([96, 64])(result);
  const tags = { Model: 'One', LensModel: 'Hole', DateTimeOriginal: CAPTURE_DATE, Keywords: 'heron' };
  expect(await tagsOf([result.output])).toMatchObject([tags]);
};

testApplication('libraw', {
  needs: ['dcraw_emu', 'exiftool'],
  cases: [
    ...['jpeg', 'tiff', 'png', 'webp', 'avif'].map((type) =>
      imageCase('imageConversion', `develops to ${type}`, 'developable.dng', {}, isDeveloped, { to: `image/${type}` }),
    ),
    imageCase('imageConversion', 'takes an unknown maker', 'developable.raw', {}, async ({ output }) =>
      expect(await imageSize(output)).toEqual([96, 64]),
    ),
  ],
});

test.skipIf(lacks('exiftool'))('without LibRaw, converting a raw file names the package', async () => {
  const box = await sandboxWith('developable.dng');
  const { exitCode, stderr } = await box.sflux(['convert', '--to', 'jpg', 'developable.dng'], {
    env: { PATH: box.bin },
  });
  expect([exitCode === 0, stderr]).toEqual([false, expect.stringContaining('libraw')]);
});

test.skipIf(lacks('dcraw_emu', 'exiftool'))(
  'a raw file that is cut off fails, although some versions of LibRaw exit with 0',
  async () => {
    const box = await sandboxWith('developable.dng');
    truncateSync(box.path('developable.dng'), 6000);
    const { exitCode, stderr } = await box.sflux(['convert', '--to', 'jpg', 'developable.dng']);
    expect([exitCode, stderr, box.list()]).toEqual([1, expect.stringContaining('LibRaw'), ['developable.dng']]);
  },
);
