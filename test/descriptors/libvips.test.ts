import { testApplication } from './harness.js';
import { imageCase, SCALING_CASES, shows, typeCases } from './image-cases.js';

testApplication('libvips', {
  // ImageMagick makes and measures the HEIC and JPEG 2000 files.
  needs: ['vips', 'convert'],
  cases: [
    ...SCALING_CASES,
    ...typeCases(
      ['photo.avif', 'photo.heic', 'photo.jxl', 'photo.jp2', 'quadrants.svg'],
      ['gif', 'tiff', 'avif', 'heic', 'jxl'].map((name) => `image/${name}`),
    ),
    imageCase('imageConversion', 'sets a photo upright', 'sideways.jpg', {}, shows([96, 64]), { to: 'image/png' }),
  ],
});
