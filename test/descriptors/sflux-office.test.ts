import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { testApplication } from './harness.js';
import { documentText, pathsIn, zipText } from './measure/document.js';
import { samplePath } from './sample.js';

const inspects = (facts, ...inputs) =>
  inputs.map((input) => ({
    operation: 'factInspection',
    title: `reads ${input}`,
    inputs: [input],
    // Names reach every inspector in the same way.
    rename: /\.(docx|md)$/.test(input),
    check: ({ report }) => expect(JSON.parse(report)).toMatchObject(facts),
  }));

testApplication('sflux-office', {
  needs: ['pandoc', 'soffice', 'unzip'],
  cases: [
    ...['report.docx', 'report.odt'].map((input) => ({
      operation: 'tagInspection',
      title: `reads when ${input} was made`,
      inputs: [input],
      check: ({ report }) => expect(JSON.parse(report).date).toMatch(/^2\d{3}-\d\d-\d\d \d\d:\d\d:\d\d$/),
    })),
    ...inspects({ words: 11, reviewComments: 0 }, 'report.docx', 'report.odt', 'report.epub'),
    ...inspects({ words: 6, pageHeaders: false }, 'report.dotx', 'report.ott', 'report.fodt', 'report.txt'),
    ...inspects({ words: 10, documentPictures: 1 }, 'pictured.md'),
    ...inspects({ words: 6, documentPictures: 1 }, 'pictured.html'),
    ...inspects({ reviewComments: 0 }, 'report.rst', 'report.tex', 'report.org', 'report.adoc'),
    ...inspects({ pageHeaders: false }, 'pictured.xhtml', 'report.dbk', 'report.fb2'),
    ...inspects({ pages: 3, words: 6 }, 'deck.pptx', 'deck.ppsx', 'deck.odp', 'deck.fodp'),
    ...inspects({ pages: 2, words: 3 }, 'plan.odg'),
    ...inspects({ sheets: 2, rows: 1, filledRows: 3 }, 'ledger.xlsx', 'ledger.ods', 'ledger.ots', 'ledger.fods'),
    {
      operation: 'metadataRemoval',
      title: 'takes the names off comments and changes, and keeps those',
      inputs: ['reviewed.docx'],
      async check({ output }) {
        expect(await zipText(output, '*')).not.toMatch(/Reviewer|RV|2024/);
        expect(await documentText(output)).toMatch(/Pears are ripe.*Really\?/);
      },
    },
    {
      operation: 'documentMerge',
      title: 'keeps the text, the comment and the picture of each',
      inputs: ['report.docx', 'reviewed.docx', 'pictured.docx'],
      async check({ output, box }) {
        const { stdout } = await box.exec('pandoc', ['--track-changes=all', '--self-contained', '-thtml', output]);
        expect(stdout).toMatch(/Harvest.*Really\?.*Pears\sare.*data:image\/png/s);
      },
    },
    ...['report.docx', 'report.odt', 'deck.pptx'].map((input) => ({
      operation: 'documentReplace',
      title: `changes a word of ${input}`,
      inputs: [input],
      values: { search: input === 'deck.pptx' ? 'First' : 'nine', replacement: 'A & B' },
      check: async ({ output }) => expect(await zipText(output, '*.xml')).toMatch(/at A &amp; B|A &amp; B slide/),
    })),
    {
      operation: 'trackedChangesAcceptance',
      title: 'makes an insertion plain text',
      inputs: ['reviewed.docx'],
      check: async ({ output }) => expect(await zipText(output, 'word/document.xml')).toMatch(/^(?!.*w:ins).*ripe/s),
    },
    {
      operation: 'documentCompression',
      title: 'keeps the text',
      inputs: ['report.docx'],
      check: async ({ output }) => expect(await documentText(output)).toContain('Harvest'),
    },
    {
      operation: 'documentImageExtraction',
      title: 'saves a picture as it was put in',
      inputs: ['pictured.docx'],
      check: async ({ output }) =>
        expect(pathsIn(output).map((path) => readFileSync(path))).toEqual([
          readFileSync(await samplePath('photo.png')),
        ]),
    },
    {
      operation: 'documentComparison',
      title: 'marks what was removed and added, across two types',
      inputs: ['report.odt', 'report-revised.docx'],
      check: ({ report }) =>
        expect(report).toBe('The caffè opens at [-nine.\nFruit\nCrates\nPears\n12-] {+half past ten.+}\n'),
    },
    ...['form-letter.docx', 'form-letter.odt', 'form-letter.pptx', 'form-letter.txt'].map((input) => ({
      operation: 'mailMerge',
      title: `fills ${input} in for each row`,
      inputs: [input],
      files: ['guests.csv'],
      values: { data: 'guests.csv' },
      check: async ({ output }) =>
        expect(await Promise.all(pathsIn(output).map(documentText))).toEqual([
          expect.stringContaining('Dear Ann, 3 seats'),
          expect.stringContaining('Dear Bob, 1 seats'),
        ]),
    })),
  ],
});
