import { expect, test } from 'vitest';
import { lacks } from '../support/programs.js';
import { testApplication } from './harness.js';
import { pathsIn } from './measure/document.js';
import { imageFacts, imageSize, quadrantColors, UPRIGHT } from './measure/image.js';
import { pdfQuadrantColors } from './measure/pdf.js';
import { sandboxWith } from './refusal.js';
import { CAPTURE_DATE } from './samples/image.js';

const converts = (title, input, more, check) => ({
  operation: 'imageConversion',
  title,
  inputs: [input],
  ...more,
  check,
});

testApplication('libheif', {
  needs: ['heif-convert', 'heif-enc', 'convert', 'exiftool'],
  cases: [
    converts('makes a JPEG with the date of capture', 'located.heic', {}, async ({ output }) => {
      const { format, exif } = await imageFacts(output);
      expect([format, exif.includes(CAPTURE_DATE)]).toEqual(['jpeg', true]);
      expect(await quadrantColors(output)).toEqual(UPRIGHT);
    }),
    converts('writes the quality given', 'photo.heic', { values: { quality: 40 } }, async ({ output, box }) =>
      expect((await box.exec('exiftool', ['-s3', '-JPEGQualityEstimate', output])).stdout).toBe('40'),
    ),
    converts('keeps every picture of a collection', 'burst.heic', { to: 'image/png' }, async ({ output }) =>
      expect(await Promise.all(pathsIn(output).map((path) => imageSize(path)))).toEqual([
        [96, 64],
        [48, 32],
      ]),
    ),
  ],
});

test.skipIf(lacks('heif-enc', 'vips'))('a portrait HEIC is upright as a JPEG and in a PDF', async () => {
  const box = await sandboxWith('portrait.heic');
  for (const to of ['jpg', 'pdf']) await box.sflux(['convert', '--to', to, 'portrait.heic']);
  expect(await quadrantColors(box.path('portrait.jpg'))).toEqual(UPRIGHT);
  expect(await pdfQuadrantColors(box.path('portrait.pdf'))).toEqual(UPRIGHT);
});
