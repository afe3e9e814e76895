import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { testApplication } from './harness.js';
import { UPRIGHT } from './measure/image.js';
import { pdfPageShapes, pdfPictures, pdfQuadrantColors } from './measure/pdf.js';

const shows = (title, inputs, pages) => ({
  operation: 'imagesToPdf',
  title,
  inputs,
  async check({ output }) {
    expect(await pdfPageShapes(output)).toHaveLength(pages.length);
    for (const [at, colors] of pages.entries()) expect(await pdfQuadrantColors(output, at + 1)).toEqual(colors);
  },
});
const plain = (color) => Array(4).fill(color);
const FRAMES = [UPRIGHT, plain('blue'), plain('yellow')];

testApplication('img2pdf', {
  needs: ['img2pdf', 'pdftoppm', 'convert'],
  cases: [
    shows('gives each image a page, in the order given', ['small.png', 'photo.jpg'], [plain('blue'), UPRIGHT]),
    shows('reads other types', ['photo.bmp', 'photo.jp2', 'photo.webp'], [UPRIGHT, UPRIGHT, UPRIGHT]),
    shows('keeps every page and frame', ['pages.tiff', 'frames.gif'], [...FRAMES, ...FRAMES]),
    shows('stands a phone photo upright', ['sideways.jpg'], [UPRIGHT]),
    shows('shows paper through transparency', ['transparent.png'], [['red', 'green', 'white', 'white']]),
    {
      operation: 'imagesToPdf',
      title: 'fits a JPEG on the paper, turned to suit it, without encoding it again',
      inputs: ['photo.jpg'],
      values: { paper: 'a4' },
      async check({ output, inputs }) {
        expect(await pdfPageShapes(output)).toEqual([{ width: 842, height: 595, rotation: 0 }]);
        expect(await pdfPictures(output)).toEqual([{ width: 96, height: 64, encoding: 'jpeg' }]);
        expect(readFileSync(output).includes(readFileSync(inputs[0]))).toBe(true);
      },
    },
  ],
});
