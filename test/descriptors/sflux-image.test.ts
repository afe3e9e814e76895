import { fileTypeFromFile } from 'file-type';
import { expect } from 'vitest';
import { testDamagedImages } from './damaged-images.js';
import { testApplication } from './harness.js';
import { EDITING_CASES, imageCase, SCALING_CASES, shows, typeCases } from './image-cases.js';

testDamagedImages('sflux-image', [], ['jpg', 'png', 'webp', 'gif', 'tiff']);

testApplication('sflux-image', {
  needs: [],
  cases: [
    ...SCALING_CASES,
    ...EDITING_CASES,
    ...typeCases(
      ['photo.webp', 'photo.avif', 'quadrants.svg', 'quadrants.svgz'],
      ['image/webp', 'image/gif', 'image/tiff', 'image/avif', 'image/apng'],
    ),
    imageCase('imageResize', 'makes a PNG of an SVG', 'quadrants.svg', { width: 48 }, shows([48, 32])),
    imageCase('imageResize', 'keeps an animated PNG moving', 'frames.png', { width: 48 }, async (result) => {
      await shows([48, 32])(result);
      expect(await fileTypeFromFile(result.output)).toMatchObject({ mime: 'image/apng' });
      expect(result.output).toMatch(/\.png$/);
    }),
    imageCase('imageAnimation', 'makes a WebP', ['framed.png', 'photo.png'], {}, shows([128, 96], undefined, 1), {
      to: 'image/webp',
    }),
  ],
});
