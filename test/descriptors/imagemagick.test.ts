import { execa } from 'execa';
import { expect, test } from 'vitest';
import { lacks } from '../support/programs.js';
import { testDamagedImages } from './damaged-images.js';
import { testApplication } from './harness.js';
import { EDITING_CASES, imageCase, SCALING_CASES, shows, typeCases } from './image-cases.js';
import { sandboxWith } from './refusal.js';

testDamagedImages('imagemagick', ['convert'], ['jpg', 'png', 'webp', 'gif', 'tiff']);

testApplication('imagemagick', {
  needs: ['convert', 'montage'],
  cases: [
    ...SCALING_CASES,
    ...EDITING_CASES,
    ...typeCases(
      ['avif', 'heic', 'bmp', 'jp2', 'tga', 'ppm', 'psd', 'ico', 'pam', 'pcx', 'dds', 'xpm'].map(
        (extension) => `photo.${extension}`,
      ),
      ['gif', 'tiff', 'avif', 'heic', 'bmp', 'jp2', 'x-tga', 'x-portable-pixmap'].map((name) => `image/${name}`),
    ),
    imageCase('imageResize', 'keeps a type that sflux-image lacks', 'photo.bmp', { width: 48 }, shows([48, 32])),
    imageCase(
      'imageConversion',
      'reads photo.pbm',
      'photo.pbm',
      {},
      shows([96, 64], ['black', 'black', 'black', 'white']),
      { to: 'image/png' },
    ),
    imageCase(
      'imageCrop',
      'reads photo.pgm',
      'photo.pgm',
      { width: 9, height: 9 },
      shows([9, 9], Array(4).fill(expect.stringMatching(/^rgba\((8\d),\1,\1,255/))),
    ),
  ],
});

test.skipIf(lacks('convert'))('version 6 warns that a HEIC loses its metadata, and of no other type', async () => {
  const box = await sandboxWith('photo.heic', 'photo.bmp');
  const args = ['run', 'imageBlur', '--json', '--app', 'imagemagick', 'photo.heic', 'photo.bmp'];
  const { stdout, stderr, exitCode } = await box.sflux(args);
  const [program] = JSON.parse(stdout.split('\n')[0]).argv;
  const isVersion6 = /ImageMagick 6/.test((await execa(program, ['-version'])).stdout);
  expect([exitCode, /warning: photo.heic.*metadata/s.test(stderr)]).toEqual([0, isVersion6]);
  expect(stderr).not.toMatch(/bmp/);
});
