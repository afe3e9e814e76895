import { readFileSync } from 'node:fs';
import { execa } from 'execa';
import { describe, expect, test } from 'vitest';
import { lacks } from '../support/programs.js';
import { testApplication } from './harness.js';
import { documentText, zippedPictures, zipText } from './measure/document.js';
import { quadrantColors, UPRIGHT } from './measure/image.js';
import { sandboxWith } from './refusal.js';
import { sampleType } from './sample.js';
import { SENTENCE } from './samples/document.js';
import { pictureServer } from './shared/picture-server.js';

const MARKDOWN = 'text/markdown';

// The heading in the target's own syntax shows that the source was parsed, not copied.
const rewrites = (input, to, heading) => ({
  operation: 'documentConversion',
  title: `rewrites ${input} as ${to}`,
  inputs: [input],
  to,
  async check({ output }) {
    const text = await documentText(output);
    expect(text).toMatch(heading);
    expect(text).toContain(SENTENCE);
  },
});

const packs = (input, to, awkward) => ({
  operation: 'documentConversion',
  title: `puts the picture beside ${input} into ${to}`,
  inputs: [input],
  files: ['photo.png'],
  to,
  awkward,
  async check({ output }) {
    expect(await documentText(output)).toContain(SENTENCE);
    expect(await zippedPictures(output)).toHaveLength(1);
  },
});

const merges = (to) => ({
  operation: 'documentMerge',
  title: `joins chapters as ${to}, each with its own footnote`,
  inputs: ['chapter-one.md', 'chapter-two.md'],
  to,
  async check({ output }) {
    const text = await documentText(output);
    expect(text).toMatch(/Seeds.*Sheaves/);
    for (const note of ['In March.', 'In July.']) expect(text).toContain(note);
  },
});

testApplication('pandoc', {
  needs: ['pandoc', 'unzip'],
  cases: [
    {
      operation: 'documentConversion',
      title: 'makes a web page that holds its picture, style and contents',
      inputs: ['pictured.md'],
      files: ['photo.png', 'postcard.css'],
      values: { toc: true, stylesheet: 'postcard.css' },
      async check({ output, box }) {
        const page = readFileSync(output, 'utf8');
        expect(page).toMatch(/400pt 300pt.*href="#harvest".*<h1.*<table/s);
        expect(page).toContain(readFileSync(box.path('photo.png'), 'base64'));
      },
    },
    packs('pictured.md', sampleType('report.docx'), true),
    packs('pictured.html', sampleType('report.odt')),
    packs('pictured.xhtml', sampleType('report.epub')),
    packs('pictured.md', 'application/vnd.openxmlformats-officedocument.presentationml.presentation'),
    {
      operation: 'documentConversion',
      title: 'gives a folder with the Markdown and the pictures that it links to',
      inputs: ['pictured.docx'],
      to: MARKDOWN,
      rename: false,
      async check({ output }) {
        const [picture] = /media\/\w+\.png/.exec(readFileSync(`${output}/pictured.md`, 'utf8'));
        expect(await quadrantColors(`${output}/${picture}`)).toEqual(UPRIGHT);
      },
    },
    ...['docx', 'epub', 'fb2', 'ipynb', 'tex', 'org', 'man', 'dbk'].map((extension) =>
      rewrites(`report.${extension}`, MARKDOWN, /# Harvest/),
    ),
    rewrites('report.odt', MARKDOWN, /# (<span.*>)?Harvest/),
    rewrites('report.rst', MARKDOWN, /subtitle: Harvest/),
    rewrites('report.md', 'text/x-rst', /Harvest =======/),
    rewrites('report.md', 'text/x-tex', /\\section\{Harvest\}/),
    rewrites('report.md', 'text/org', /\* Harvest/),
    rewrites('report.md', 'text/asciidoc', /== Harvest/),
    rewrites('report-western.txt', 'text/html', /<p>Harvest<\/p>/),
    rewrites('report.docx', 'text/plain', /Harvest.*Pears 12/),
    {
      operation: 'documentConversion',
      title: 'keeps text with backslashes, as RTF',
      inputs: ['chapter-one.md'],
      to: 'application/rtf',
      check: async ({ output }) => expect(await documentText(output)).toMatch(/^\{\\rtf.*C:\\\\Users\\\\farm/),
    },
    ...['md', 'docx', 'odt', 'epub'].map((extension) => merges(sampleType(`report.${extension}`))),
  ],
});

describe.skipIf(lacks('pandoc', 'unzip'))('Pandoc', () => {
  const convert = (box, to) => box.sflux(['run', 'documentConversion', '--app', 'pandoc', '--to', to, 'notes.md']);

  test('leaves pictures on the web as links in a web page, and fetches none', async () => {
    const [box, { url, requests }] = [await sandboxWith(), await pictureServer()];
    box.write('notes.md', `![Badge](${url}?1) <img src="${url}?2">\n\n<p><img src='${url}?3'></p>\n`);
    const { exitCode, stderr } = await convert(box, 'html');
    expect([exitCode, requests], stderr).toEqual([0, []]);
    for (const number of [1, 2, 3]) expect(box.read('notes.html')).toContain(`${url}?${number}`);
  });

  test('warns of a picture on the web that a docx goes without', async () => {
    const [box, { url, requests }] = [await sandboxWith(), await pictureServer()];
    box.write('notes.md', `See ![the badge](${url}).\n`);
    const { exitCode, stderr } = await convert(box, 'docx');
    expect([exitCode, requests]).toEqual([0, []]);
    expect(stderr).toContain(`${url} is on the web`);
    expect(await zipText(box.path('notes.docx'), 'word/document.xml')).toContain('the badge');
  });

  test.each(['md', 'txt'])('does not fetch the frame of a web page that becomes %s', async (to) => {
    const [box, { url, requests }] = [await sandboxWith(), await pictureServer()];
    box.write('page.html', `<!doctype html><title>t</title><p>Page</p><iframe src="${url}"></iframe>`);
    const { stdout } = await box.sflux(['convert', '--to', to, 'page.html', '-o', '-']);
    expect([stdout, requests]).toEqual([expect.stringContaining('Page'), []]);
  });

  test('makes no web page of a document whose picture is missing', async () => {
    const box = await sandboxWith();
    box.write('notes.md', '![Pears](gone.png)\n');
    const { exitCode, stderr } = await convert(box, 'html');
    expect([exitCode, box.list(), stderr]).toEqual([1, ['notes.md'], expect.stringContaining('gone.png')]);
  });

  test('merges into a book with a chapter for each file, whose links and pictures lead to the right place', async () => {
    const box = await sandboxWith('photo.png');
    box.write('one.md', '# Notes\n\n[On](part/two.md#notes), [next](part/two.md), [here](#notes)\n');
    box.write('part/two.md', '# Notes\n\n[Here](#notes) ![](own.png)\n');
    box.write('part/own.png', readFileSync(box.path('photo.png')));
    for (const name of ['all.md', 'all.epub']) {
      const { stderr } = await box.sflux(['run', 'documentMerge', 'one.md', 'part/two.md', '-o', name]);
      expect(stderr).toBe('');
    }
    const targets = [...box.read('all.md').matchAll(/\]\((.*?)\)/g)].map(([, target]) => target);
    expect(targets).toEqual(['#notes-1', '#notes-1', '#notes', '#notes-1', 'part/own.png']);
    expect(await zipText(box.path('all.epub'), '*/ch001.xhtml')).toContain('href="ch002.xhtml#notes-1"');
    expect(await zippedPictures(box.path('all.epub'))).toHaveLength(1);
  });

  test.skipIf(lacks('pdftotext'))('gets the words of a PDF on the way to Markdown', async () => {
    const box = await sandboxWith('booklet.pdf');
    await box.sflux(['convert', '--to', 'md', 'booklet.pdf']);
    expect(box.read('booklet.md')).toMatch(/Page one.*Page two.*Page three/s);
  });

  test('warns of a formula that a web page shows as TeX', async () => {
    const box = await sandboxWith();
    box.write('notes.md', '# Sums\n\n$$\\frac{a}{b}$$\n');
    expect((await convert(box, 'html')).stderr).toContain('Could not convert TeX math \\frac{a}{b}');
  });

  test.each([
    ['md', 'gfm'],
    ['html', 'html'],
    ['epub', 'epub'],
  ])('takes no character of plain text for markup in %s', async (to, format) => {
    const box = await sandboxWith();
    const text = 'C:\\*.txt a\\_b _x_ <b> &amp; :smile:\n# no heading\n1. one\n1. again\n===\n\n[note]: kept';
    box.write('notes.txt', text.replaceAll('\n', '\r\n'));
    await box.sflux(['convert', '--to', to, 'notes.txt']);
    const { stdout } = await execa('pandoc', ['--from', format, '--to=plain', box.path(`notes.${to}`)]);
    expect(stdout.trim()).toBe(text);
  });

  test('puts the pictures and tables of HTML inside Markdown into a docx', async () => {
    const box = await sandboxWith('photo.png');
    box.write('notes.md', 'See <img src="photo.png">\n\n<table><tr><td>Pears</td></tr></table>\n');
    await convert(box, 'docx');
    expect(await zipText(box.path('notes.docx'), 'word/document.xml')).toMatch(/<w:tbl>.*Pears/s);
    expect(await zippedPictures(box.path('notes.docx'))).toHaveLength(1);
  });

  test.skipIf(lacks('soffice')).each(['boxed.docx', 'boxed.odt'])('keeps the text box of %s, once', async (name) => {
    const box = await sandboxWith(name);
    const { stderr } = await box.sflux(['convert', '--to', 'txt', name]);
    expect([box.read('boxed.txt'), stderr]).toEqual([`${SENTENCE}\n\nPears & figs\n`, '']);
  });

  test('reads Markdown in the encoding that is named', async () => {
    const box = await sandboxWith();
    box.write('notes.md', Buffer.from([0xc8, 0xe2, 0xe0, 0xed]));
    const { stdout } = await box.sflux(['convert', '--to', 'txt', '-p', 'from=cp1251', 'notes.md', '-o', '-']);
    expect(stdout).toBe('Иван');
  });

  test('reads Markdown in a legacy encoding', async () => {
    const box = await sandboxWith();
    box.write('notes.md', Buffer.from(`# Harvest\n\n${SENTENCE}\n`, 'latin1'));
    await convert(box, 'html');
    expect(await documentText(box.path('notes.html'))).toContain(SENTENCE);
  });
});
