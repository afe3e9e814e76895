import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { testApplication } from './harness.js';
import { imageSize, quadrantColors, UPRIGHT } from './measure/image.js';
import { pdfPictures, pdfQuadrantColors, pdfTexts } from './measure/pdf.js';

testApplication('librsvg', {
  needs: ['rsvg-convert', 'pdftotext'],
  cases: [
    {
      operation: 'imageConversion',
      title: 'draws the picture beside a drawing',
      inputs: ['linking.svg'],
      files: ['photo.png'],
      // librsvg refuses the links through which a drawing with an awkward name sees its neighbours.
      awkward: false,
      async check({ output }) {
        expect(await imageSize(output)).toEqual([96, 64]);
        expect(await quadrantColors(output)).toEqual(UPRIGHT);
      },
    },
    {
      operation: 'imageConversion',
      title: 'keeps shapes as shapes in a PDF',
      inputs: ['drawing.svgz'],
      to: 'application/pdf',
      async check({ output }) {
        expect(await pdfQuadrantColors(output)).toEqual(UPRIGHT);
        expect(await pdfPictures(output)).toEqual([]);
      },
    },
    {
      operation: 'imageConversion',
      title: 'makes an EPS figure of the drawing’s size',
      inputs: ['quadrants.svg'],
      to: 'image/x-eps',
      check: ({ output }) => expect(readFileSync(output, 'latin1')).toMatch(/EPSF.*%%BoundingBox: 0 0 72 48/s),
    },
    {
      operation: 'imagesToPdf',
      title: 'gives each drawing a page, with its text as text',
      inputs: ['lettered.svg', 'quadrants.svg'],
      check: async ({ output }) => expect(await pdfTexts(output)).toEqual(['Orchard', '']),
    },
  ],
});
