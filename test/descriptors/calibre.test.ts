import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { testApplication } from './harness.js';
import { documentText, zipText } from './measure/document.js';
import { SENTENCE } from './samples/document.js';

// A start takes seconds, so one case alone is repeated under awkward names.
const opens = (input, awkward) => ({
  operation: 'documentConversion',
  title: `makes an EPUB of ${input}`,
  inputs: [input],
  awkward,
  check: async ({ output }) => expect(await documentText(output)).toContain(SENTENCE),
});

const writes = (to, version) => ({
  operation: 'documentConversion',
  title: `makes ${to} of an EPUB`,
  inputs: ['report.epub'],
  to,
  awkward: false,
  async check({ output, box }) {
    const { stdout } = await box.exec('exiftool', ['-s3', '-n', '-MobiVersion', '-BookName', output]);
    expect(stdout).toBe(`${version}\nReport`);
    // The text is compressed by back references, so the first use of a word stands as it is.
    expect(readFileSync(output, 'latin1')).toContain('Harvest');
  },
});

testApplication('calibre', {
  needs: ['ebook-convert', 'pandoc', 'unzip', 'exiftool'],
  cases: [
    opens('report.mobi'),
    opens('report.azw3', false),
    writes('application/x-mobipocket-ebook', 6),
    writes('application/vnd.amazon.mobi8-ebook', 8),
    {
      operation: 'bookTagging',
      title: 'sets the title and the author, and adds a cover',
      inputs: ['report.epub'],
      files: ['photo.png'],
      values: { title: 'Più', author: 'Ann Lee', cover: 'photo.png' },
      check: async ({ output }) => expect(await zipText(output, '*.opf')).toMatch(/>Più<.*>Ann Lee<.*cover-image/s),
    },
  ],
});
