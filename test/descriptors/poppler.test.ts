import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { lacks } from '../support/programs.js';
import { testApplication } from './harness.js';
import { pathsIn } from './measure/document.js';
import { samplePath } from './sample.js';
import { boxWith } from './sample-box.js';
import { imageCases, mergeCase, splitCase, textCases } from './shared/pdf-cases.js';

testApplication('poppler', {
  needs: ['pdftotext'],
  cases: [
    mergeCase,
    splitCase,
    ...textCases,
    ...imageCases,
    {
      operation: 'pdfImageExtraction',
      title: 'gives a JPEG back byte for byte',
      inputs: ['illustrated.pdf'],
      async check({ output }) {
        expect(pathsIn(output).map((path) => readFileSync(path))).toEqual([
          readFileSync(await samplePath('photo.jpg')),
        ]);
      },
    },
    {
      operation: 'pdfAttachmentExtraction',
      title: 'saves a file under its own name',
      inputs: ['enclosing.pdf'],
      check: ({ output }) => expect(readFileSync(`${output}/enclosure.txt`, 'utf8')).toBe('Enclosed'),
    },
    {
      operation: 'pdfInfo',
      title: 'shows the title, the pages and their size',
      inputs: ['booklet.pdf'],
      check: ({ report }) => expect(report).toMatch(/Title: +A sample.*Pages: +3\n.*288 x 144/s),
    },
    {
      operation: 'pdfFonts',
      title: 'shows a font that is not embedded',
      inputs: ['booklet.pdf'],
      check: ({ report }) => expect(report).toMatch(/Helvetica +Type 1 +WinAnsi +no/),
    },
    {
      operation: 'documentConversion',
      title: 'writes every page as PostScript',
      inputs: ['booklet.pdf'],
      check: ({ output }) => expect(readFileSync(output, 'latin1')).toMatch(/^%!PS.*%%Pages: 3.*\(Page three\)/s),
    },
  ],
});

test.skipIf(lacks('pdfdetach'))('an attachment whose name leads out of the folder is refused', async () => {
  const box = await boxWith('climbing.pdf');
  const { exitCode } = await box.sflux(['run', 'pdfAttachmentExtraction', 'climbing.pdf', '-d', 'a/b']);
  expect(exitCode).toBe(1);
  expect(box.list().filter((name) => name.endsWith('climbed.txt'))).toEqual([]);
});
