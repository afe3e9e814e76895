import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect } from 'vitest';
import { pathsIn } from '../measure/document.js';
import { imageFacts, imageSize, quadrantColors, UPRIGHT } from '../measure/image.js';
import { pdfTexts } from '../measure/pdf.js';
import { BOOKLET, NUMBERED } from '../samples/pdf.js';

// An operation means the same whichever program performs it, so the programs pass the same cases.

export const mergeCase = {
  operation: 'pdfMerge',
  title: 'keeps every page, in the order given',
  inputs: ['numbered.pdf', 'booklet.pdf'],
  check: async ({ output }) => expect(await pdfTexts(output)).toEqual([...NUMBERED, ...BOOKLET]),
};

export const splitCase = {
  operation: 'pdfSplit',
  title: 'gives a file for each page, under names that sort',
  inputs: ['numbered.pdf'],
  async check({ output }) {
    const paths = pathsIn(output);
    expect(await Promise.all(paths.map((path) => pdfTexts(path)))).toEqual(NUMBERED.map((words) => [words]));
    expect(basename(paths[0])).toBe('numbered-01.pdf');
  },
};

const reads = (title, input, values, pattern) => ({
  operation: 'pdfToText',
  title,
  inputs: [input],
  values,
  check: ({ output }) => expect(readFileSync(output, 'utf8')).toMatch(pattern),
});

export const textCases = [
  reads('reads every page', 'booklet.pdf', {}, /Page one\s+Page two\s+Page three/),
  reads('writes UTF-8', 'leaflet.pdf', {}, /Caffè/),
  reads('keeps the rows of a table', 'columns.pdf', { layout: true }, /Tea +3\s+Cake +4/),
];

export const imageCases = [
  {
    operation: 'pdfToImages',
    title: 'draws every page at 150 dpi',
    inputs: ['booklet.pdf'],
    async check({ output }) {
      const paths = pathsIn(output);
      expect(paths.map((path) => basename(path))).toEqual(['booklet-1.png', 'booklet-2.png', 'booklet-3.png']);
      expect(await imageSize(paths[2])).toEqual([600, 300]);
      expect(await quadrantColors(paths[2])).toEqual(UPRIGHT);
    },
  },
  ...['jpeg', 'tiff'].map((format) => ({
    operation: 'pdfToImages',
    title: `makes one ${format} file of one page, at the resolution given`,
    inputs: ['leaflet.pdf'],
    values: { dpi: 36 },
    to: `image/${format}`,
    async check({ output }) {
      expect(await imageFacts(output)).toMatchObject({ format, width: 144, height: 72 });
      expect(await quadrantColors(output)).toEqual(UPRIGHT);
    },
  })),
];
