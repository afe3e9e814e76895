import { testApplication } from './harness.js';
import { EDITING_CASES, imageCase, SCALING_CASES, shows, typeCases } from './image-cases.js';

testApplication('imagemagick', {
  needs: ['convert', 'montage'],
  cases: [
    ...SCALING_CASES,
    ...EDITING_CASES,
    ...typeCases(
      ['avif', 'heic', 'bmp', 'jp2', 'tga', 'ppm', 'psd', 'ico'].map((extension) => `photo.${extension}`),
      ['gif', 'tiff', 'avif', 'heic', 'bmp', 'jp2', 'x-tga', 'x-portable-pixmap'].map((name) => `image/${name}`),
    ),
    imageCase('imageResize', 'keeps a type that sflux-image lacks', 'photo.bmp', { width: 48 }, shows([48, 32])),
  ],
});
