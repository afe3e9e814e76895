import { execa } from 'execa';
import { expect, test } from 'vitest';
import { lacks } from '../support/programs.js';
import { testDamagedImages } from './damaged-images.js';
import { testApplication } from './harness.js';
import { EDITING_CASES, imageCase, SCALING_CASES, shows, typeCases } from './image-cases.js';
import { FINISHED_CASES, inspects } from './image-finishing-cases.js';
import { imagePixels } from './measure/image.js';
import { sandboxWith } from './refusal.js';

/** How many rows of pixels have something dark in them. */
async function inkedRows(path) {
  const { at, width, height } = await imagePixels(path);
  const hasInk = (y) => Array.from({ length: width }, (_, x) => at(x, y)[0]).some((red) => red < 100);
  return Array.from({ length: height }, (_, y) => y).filter(hasInk).length;
}

testDamagedImages('imagemagick', ['convert'], ['jpg', 'png', 'webp', 'gif', 'tiff']);

testApplication('imagemagick', {
  needs: ['convert', 'montage', 'exiftool'],
  cases: [
    ...SCALING_CASES,
    ...EDITING_CASES,
    ...FINISHED_CASES,
    inspects('photo.bmp', { width: 96, photoTags: [] }),
    inspects('photo.psd'),
    imageCase('imagePalette', 'prints the codes of the four colours', 'photo.png', { colors: 4 }, ({ report }) =>
      expect(report.trim().split('\n').sort()).toEqual(['#3250A0', '#3CA050', '#C83232', '#F0D23C']),
    ),
    imageCase('imageSepia', 'turns blue into brown', 'photo.png', {}, async ({ output }) => {
      const [red, green, blue] = (await imagePixels(output)).at(9, 55);
      expect([red > green, green > blue]).toEqual([true, true]);
    }),
    imageCase(
      'imageRecoloring',
      'changes that colour alone',
      'photo.png',
      { color: '#c83232', replacement: 'black' },
      shows([96, 64], ['black', 'green', 'blue', 'yellow']),
    ),
    imageCase('imageRounding', 'clears the four corners', 'photo.jpg', { percent: 25 }, async (result) => {
      const { colorAt } = await imagePixels(result.output);
      const corners = [colorAt(1, 1), colorAt(94, 1), colorAt(1, 62), colorAt(94, 62)];
      expect([...corners, colorAt(20, 1)]).toEqual([...Array(4).fill('transparent'), 'red']);
      await shows([96, 64])(result);
    }),
    imageCase('imageShadow', 'darkens the ground below', 'photo.png', { size: 4 }, async ({ output }) => {
      const { at, colorAt, width, height } = await imagePixels(output);
      expect([width, height, at(0, 0)[3] < 5, colorAt(30, 20)]).toEqual([112, 80, true, 'red']);
      expect(at(56, 70)).toEqual([0, 0, 0, expect.toSatisfy((alpha) => alpha > 50 && alpha < 200)]);
    }),
    imageCase('imageDeskewing', 'makes the lines level', 'scan-tilted.png', {}, async ({ output, inputs }) => {
      expect(await inkedRows(output)).toBeLessThan(0.7 * (await inkedRows(inputs[0])));
    }),
    imageCase(
      'imageWhitening',
      'makes grey paper white, and keeps the writing',
      'scan-dull.png',
      {},
      async ({ output }) => {
        expect((await imagePixels(output)).colorAt(5, 5)).toBe('white');
        expect(await inkedRows(output)).toBeGreaterThan(60);
      },
    ),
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

test.skipIf(lacks('convert', 'vips'))(
  'version 6 warns that a HEIC loses its profile, and of no other type',
  async () => {
    const box = await sandboxWith('phone.heic', 'photo.bmp');
    const args = ['run', 'imageBlur', '--json', '--app', 'imagemagick', 'phone.heic', 'photo.bmp'];
    const { stdout, stderr, exitCode } = await box.sflux(args);
    const [program] = JSON.parse(stdout.split('\n')[0]).argv;
    const isVersion6 = /ImageMagick 6/.test((await execa(program, ['-version'])).stdout);
    expect([exitCode, /warning: phone.heic.*colour profile/s.test(stderr)]).toEqual([0, isVersion6]);
    expect(stderr).not.toMatch(/bmp|capture date/);
  },
);

test('version 7 without an encoder fails, although it exits with 0', async () => {
  const box = await sandboxWith('photo.jpg');
  box.program(
    'magick',
    `if (process.argv.includes('-version')) return console.log('Version: ImageMagick 7.1.1-43');
     require('node:fs').copyFileSync(process.argv[2], process.argv.at(-1));
     console.error("magick: no encode delegate for this image format 'HEIC' @ warning/constitute.c/WriteImage/1403.");`,
  );
  const { exitCode, stderr } = await box.sflux(['convert', '--to', 'heic', '--app', 'imagemagick', 'photo.jpg']);
  expect([exitCode, stderr, box.list()]).toEqual([1, expect.stringContaining('cannot write HEIC'), ['photo.jpg']]);
});
