import { describe, expect, test } from 'vitest';
import { lacks } from '../support/programs.js';
import { testApplication } from './harness.js';
import { documentText } from './measure/document.js';
import { pdfPageShapes, pdfPictures, pdfTexts } from './measure/pdf.js';
import { sandboxWith } from './refusal.js';
import { SENTENCE } from './samples/document.js';
import { pictureServer } from './shared/picture-server.js';

const prints = (title, input, values, page) => ({
  operation: 'documentConversion',
  title,
  inputs: [input],
  files: ['photo.png', 'postcard.css'],
  values,
  async check({ output }) {
    expect(await pdfTexts(output)).toEqual([`Harvest ${SENTENCE}`]);
    expect(await pdfPictures(output)).toMatchObject([{ width: 96, height: 64 }]);
    expect(await pdfPageShapes(output)).toMatchObject([page]);
  },
});

testApplication('weasyprint', {
  needs: ['weasyprint', 'pdftotext'],
  cases: [
    prints('prints a page that states no encoding, with the picture beside it', 'pictured.html', {}, { width: 595 }),
    prints('applies a style sheet', 'pictured.xhtml', { stylesheet: 'postcard.css' }, { width: 400, height: 300 }),
  ],
});

describe.skipIf(lacks('weasyprint', 'pandoc', 'pdftotext'))('WeasyPrint', () => {
  test('fetches nothing, and warns of the picture that is missing', async () => {
    const [box, { url, requests }] = [await sandboxWith(), await pictureServer()];
    box.write('page.html', `<!DOCTYPE html><link rel="stylesheet" href="${url}?css"><p>Text<img src="${url}">`);
    const { exitCode, stderr } = await box.sflux(['convert', '--to', 'pdf', 'page.html']);
    expect([exitCode, requests]).toEqual([0, []]);
    expect(stderr).toContain(`Failed to load image at '${url}'`);
  });

  test('prints Markdown as a document, with its picture and the end of a long line of code', async () => {
    const box = await sandboxWith('photo.png');
    box.write('notes.md', `# Harvest\n\n![](photo.png)\n\n\`\`\`sh\necho ${'word '.repeat(60)}finis\n\`\`\`\n`);
    await box.sflux(['run', 'documentConversion', '--to', 'pdf', 'notes.md']);
    expect(box.list()).toEqual(['notes.md', 'notes.pdf', 'photo.png']);
    expect(await documentText(box.path('notes.pdf'))).toSatisfy((text) =>
      /^Harvestecho(word){60}finis$/.test(text.replaceAll(' ', '')),
    );
    expect(await pdfPictures(box.path('notes.pdf'))).toHaveLength(1);
  });

  test('keeps every letter of wide tables and of unbroken code on the paper', async () => {
    const box = await sandboxWith();
    const table = (columns, cell) => `${`|${cell}`.repeat(columns)}|\n${'|-'.repeat(columns)}|\n\n`;
    const code = `\`\`\`python\na="${'z'.repeat(300)}"\n\`\`\`\n\n    ${'z'.repeat(300)}\n`;
    box.write('wide.md', table(2, 'z'.repeat(150)) + table(6, 'z'.repeat(20)) + table(20, 'z'.repeat(12)) + code);
    await box.sflux(['convert', '--to', 'pdf', 'wide.md']);
    expect((await documentText(box.path('wide.pdf'))).match(/z/g)).toHaveLength(300 + 120 + 240 + 600);
  });
});
