import { readFileSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { lacks } from '../support/programs.js';
import { testApplication } from './harness.js';
import { imageSize, quadrantColors, UPRIGHT } from './measure/image.js';
import { pdfPageShapes, pdfPictures, pdfQuadrantColors, pdfQuadrantPixels, pdfTexts } from './measure/pdf.js';
import { sandboxWith } from './refusal.js';
import { samplePath } from './sample.js';
import { BOOKLET, NUMBERED } from './samples/pdf.js';
import { imageCases, textCases } from './shared/pdf-cases.js';

const compresses = (values, dpi) => ({
  operation: 'pdfCompression',
  title: `reduces a picture to ${dpi} dpi, and keeps the text`,
  inputs: ['heavy.pdf'],
  values,
  async check({ output }) {
    const [{ width }] = await pdfPictures(output);
    expect(Math.abs(width - (100 / 72) * dpi)).toBeLessThan(2);
    expect(statSync(output).size).toBeLessThan(statSync(await samplePath('heavy.pdf')).size / 5);
    expect(await pdfTexts(output)).toEqual(['Heavy']);
  },
});

testApplication('ghostscript', {
  needs: ['gs', 'pdftotext'],
  cases: [
    compresses({}, 150),
    compresses({ level: 'screen' }, 72),
    {
      operation: 'pdfCompression',
      title: 'keeps links',
      inputs: ['linked.pdf'],
      check: async ({ output, box }) =>
        expect((await box.exec('pdfinfo', ['-url', output])).stdout).toContain('urn:example:target'),
    },
    {
      operation: 'pdfGrayscale',
      title: 'leaves four greys, and the text',
      inputs: ['booklet.pdf'],
      async check({ output }) {
        const pixels = await pdfQuadrantPixels(output, 2);
        expect(pixels.map(([r, g, b]) => r === g && g === b)).toEqual([true, true, true, true]);
        expect(new Set(pixels.map(([grey]) => grey)).size).toBe(4);
        expect(await pdfTexts(output)).toEqual(BOOKLET);
      },
    },
    {
      operation: 'pdfGrayscale',
      title: 'leaves a turned page standing as it was shown',
      inputs: ['turned.pdf'],
      check: async ({ output }) =>
        expect((await pdfPageShapes(output))[0]).toEqual({ width: 144, height: 288, rotation: 0 }),
    },
    {
      operation: 'pdfPageSize',
      title: 'turns and scales each page to fill the paper',
      inputs: ['booklet.pdf'],
      values: { paper: 'letter' },
      async check({ output }) {
        const sides = (await pdfPageShapes(output)).map(({ width, height }) => [width, height].sort());
        expect(sides).toEqual(Array(3).fill([612, 792]));
        // Versions differ in which way they turn it. The red quarter has the text across its middle.
        expect(await pdfQuadrantColors(output)).toBeOneOf([
          ['green', 'yellow', expect.any(String), 'blue'],
          ['blue', expect.any(String), 'yellow', 'green'],
        ]);
      },
    },
    {
      operation: 'pdfPageSize',
      title: 'keeps a lossless picture so',
      inputs: ['heavy.pdf'],
      check: async ({ output }) =>
        expect(await pdfPictures(output)).toEqual([{ width: 600, height: 600, encoding: 'image' }]),
    },
    {
      operation: 'pdfHandout',
      title: 'fills each sheet, and keeps the pages that are left over',
      inputs: ['numbered.pdf'],
      values: { columns: 1, rows: 5 },
      async check({ output }) {
        expect(await pdfTexts(output)).toEqual([0, 5, 10].map((at) => NUMBERED.slice(at, at + 5).join(' ')));
        expect((await pdfPageShapes(output))[0]).toMatchObject({ width: 595, height: 842 });
      },
    },
    ...textCases,
    ...imageCases,
    {
      operation: 'documentConversion',
      title: 'makes a PDF of every PostScript page',
      inputs: ['booklet.ps'],
      check: async ({ output }) => expect(await pdfTexts(output)).toEqual(BOOKLET),
    },
    {
      operation: 'documentConversion',
      title: 'makes a page the size of an EPS figure',
      inputs: ['leaflet.eps'],
      async check({ output }) {
        expect(await pdfPageShapes(output)).toEqual([{ width: 288, height: 144, rotation: 0 }]);
        expect(await pdfTexts(output)).toEqual(['Figure']);
      },
    },
    {
      operation: 'imageConversion',
      title: 'draws an EPS figure at 300 dpi',
      inputs: ['leaflet.eps'],
      async check({ output }) {
        expect(await imageSize(output)).toEqual([1200, 600]);
        expect(await quadrantColors(output)).toEqual(UPRIGHT);
      },
    },
  ],
});

test.skipIf(lacks('gs', 'qpdf'))('a PDF that Ghostscript cannot read is not replaced with a blank page', async () => {
  const box = await sandboxWith('locked.pdf', 'heavy.pdf');
  box.write('cut.pdf', readFileSync(box.path('heavy.pdf')).subarray(0, 5000));
  for (const [name, reason] of Object.entries({ 'locked.pdf': 'needs a password', 'cut.pdf': 'Unrecoverable' })) {
    const before = readFileSync(box.path(name));
    const { exitCode, stderr } = await box.sflux(['run', 'pdfCompression', '--app', 'ghostscript', '--in-place', name]);
    expect([exitCode, readFileSync(box.path(name))]).toEqual([1, before]);
    expect(stderr).toContain(reason);
  }
});
