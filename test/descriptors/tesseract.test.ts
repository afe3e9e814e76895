import { expect, test } from 'vitest';
import { lacks } from '../support/programs.js';
import { testApplication } from './harness.js';
import { documentText } from './measure/document.js';
import { pdfPictures, pdfTexts } from './measure/pdf.js';
import { sandboxWith } from './refusal.js';
import { SCANNED } from './samples/image-special.js';

const reads = (title, input) => ({
  operation: 'imageOcr',
  title,
  inputs: [input],
  check: async ({ output }) => expect((await documentText(output)).trim()).toBe(SCANNED.join(' ')),
});

testApplication('tesseract', {
  needs: ['tesseract', 'convert', 'pdftotext'],
  cases: [
    ...['png', 'webp', 'bmp'].map((extension) => reads(`reads a ${extension} file`, `scan.${extension}`)),
    {
      operation: 'imageOcr',
      title: 'reads a photo that is stored on its side',
      inputs: ['scan-sideways.jpg'],
      // Tesseract 5.3 is less exact on a page that it has to turn: it loses the last three letters of the first line.
      check: async ({ output }) => expect(await documentText(output)).toContain(SCANNED.slice(1).join(' ')),
    },
    {
      operation: 'imageOcr',
      title: 'makes a searchable PDF of every page',
      inputs: ['scan.tiff'],
      to: 'application/pdf',
      async check({ output }) {
        expect(await pdfTexts(output)).toEqual([SCANNED.slice(0, 2).join(' '), SCANNED.slice(2).join(' ')]);
        expect(await pdfPictures(output)).toHaveLength(2);
      },
    },
  ],
});

test.skipIf(lacks('tesseract'))('a language that is not installed fails, even beside one that is', async () => {
  const box = await sandboxWith('scan.png');
  const { exitCode, stderr } = await box.sflux(['run', 'imageOcr', 'scan.png', '-p', 'language=eng+zzz']);
  expect([exitCode, box.list()]).toEqual([1, ['scan.png']]);
  expect(stderr).toContain('zzz');
});
