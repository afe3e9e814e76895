import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { lacks } from '../support/programs.js';
import { gives } from './data-cases.js';
import { testApplication } from './harness.js';
import { pathsIn, zipText } from './measure/document.js';
import { pdfPageShapes, pdfPixelAt, pdfTexts } from './measure/pdf.js';
import { expectRefusal, sandboxWith } from './refusal.js';
import { samplePath } from './sample.js';
import { imageCases, mergeCase, splitCase, textCases } from './shared/pdf-cases.js';

const STATEMENT = 'Item,Paid,Owed\nTea,3,\nLemon cake,,40\nFigs,5,6\n';

testApplication('poppler', {
  needs: ['pdftotext'],
  cases: [
    { ...mergeCase, losses: ['pdfProperties'] },
    splitCase,
    ...textCases,
    ...imageCases,
    {
      operation: 'pdfBlankRemoval',
      title: 'drops empty paper, and keeps a page with one stroke',
      inputs: ['gappy.pdf'],
      async check({ output }) {
        expect(await pdfTexts(output)).toEqual(['Kept', '']);
        expect(await pdfPixelAt(output, 2, 70, 2)).toEqual([255, 255, 255]);
      },
    },
    {
      operation: 'pdfTrim',
      title: 'crops each page to its ink, passes over a speck on a scan, and leaves an empty page',
      inputs: ['gappy.pdf'],
      values: { padding: 2 },
      async check({ output }) {
        const near = (points) => expect.toSatisfy((value) => Math.abs(value - points) <= 3);
        // 2 mm on both sides are 11 points. The word stands 10 points from the left edge, and the dark strip on it.
        expect(await pdfPageShapes(output)).toMatchObject([
          { width: near(28 + 13), height: near(13 + 13) },
          { width: 288, height: 144 },
          { width: near(5 + 6), height: 144 },
          { width: near(31 + 13), height: near(10 + 13) },
        ]);
        expect((await pdfTexts(output))[0]).toBe('Kept');
      },
    },
    {
      operation: 'factInspection',
      title: 'counts the text',
      inputs: ['booklet.pdf'],
      check: ({ report }) => expect(JSON.parse(report)).toMatchObject({ words: 6, letters: 23, ideographs: 0 }),
    },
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
    gives('dataConversion', 'finds a table that goes on over two pages', 'statement.pdf', STATEMENT, {
      to: 'text/csv',
    }),
    ...Object.entries({
      'text/tab-separated-values': /^Item\tPaid\tOwed\nTea\t3\t\n/,
      'application/json': /"Item": "Lemon cake"/,
      'application/jsonl': /"Paid": ?5/,
      'application/yaml': /Item: Figs/,
      'application/toml': /Item = "Tea"/,
    }).map(([to, wanted]) => gives('dataConversion', `writes a table as ${to}`, 'statement.pdf', wanted, { to })),
    {
      operation: 'dataConversion',
      title: 'writes a table as a workbook',
      inputs: ['statement.pdf'],
      to: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
      check: async ({ output }) => expect(await zipText(output, 'xl/worksheets/*')).toMatch(/Lemon cake.*40/s),
    },
    gives(
      'documentComparison',
      'marks the words that differ',
      ['booklet.pdf', 'structured.pdf'],
      /Page two \{\+Ada\+\}/,
    ),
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
    {
      operation: 'pdfReflow',
      title: 'gives running text, in no box',
      inputs: ['gappy.pdf'],
      warns: /worked out from the places/,
      check: async ({ output }) => expect(await zipText(output, 'word/document.xml')).toMatch(/^(?!.*txbx).*>Kept</s),
    },
  ],
});

test.skipIf(lacks('pdftotext')).each([
  ['booklet.pdf', /no table was found/],
  ['stamp.pdf', /no table was found/],
  ['scanned.pdf', /has no text.*sflux ocr/s],
])('poppler makes no table of %s', (input, says) =>
  expectRefusal('poppler', { operation: 'dataConversion', inputs: [input], to: 'csv', says }),
);

test.skipIf(lacks('pdftoppm'))(
  'trim finds the margins of a PDF itself, unless it is told how wide they are',
  async () => {
    const box = await sandboxWith('numbered.pdf');
    const operationOf = async (...words) =>
      JSON.parse((await box.sflux(['trim', 'numbered.pdf', '--json', '--dry-run', ...words])).stdout).operation;
    expect([await operationOf(), await operationOf('--margin', '5')]).toEqual(['pdfTrim', 'pdfCrop']);
  },
);
