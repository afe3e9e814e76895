import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { testApplication } from './harness.js';
import { pathsIn } from './measure/document.js';
import { colorName, UPRIGHT } from './measure/image.js';
import {
  pdfInnards,
  pdfPageShapes,
  pdfPictures,
  pdfPixelAt,
  pdfQuadrantColors,
  pdfQuadrantPixels,
  pdfStructure,
  pdfTexts,
} from './measure/pdf.js';
import { sandboxWith } from './refusal.js';
import { BOOKLET, NUMBERED, PASSWORD } from './samples/pdf.js';
import { albumCases, shows, splitCase } from './shared/pdf-cases.js';

const [ONE, TWO, THREE] = BOOKLET;
const SHOWN = [ONE, `${TWO} Ada`, THREE];
const WHOLE = {
  bookmarks: ['Start 1', 'Middle 2', 'End 3'],
  links: [3],
  notes: ['Check this'],
  fields: ['name=Ada'],
  attachments: ['invoice.xml'],
  tagged: BOOKLET,
};

const gives = (operation, title, inputs, values, check, files) => ({
  operation,
  title,
  inputs: [inputs].flat(),
  values,
  files,
  check: ({ output }) => check(output),
});
const reads = (texts) => async (path) => expect(await pdfTexts(path)).toEqual(texts);
const holds = (texts, structure) => async (path) => {
  expect(await pdfTexts(path)).toEqual(texts);
  expect(await pdfStructure(path)).toMatchObject(structure);
};
const prints = (operation, title, input, values, check) => ({
  operation,
  title,
  inputs: [input],
  values,
  check: ({ report }) => check(report),
});

testApplication('sflux-pdf', {
  needs: ['qpdf', 'pdftotext', 'convert'],
  cases: [
    gives(
      'pdfMerge',
      'keeps what belongs to each file, also under names that both use',
      ['leaflet.pdf', 'structured.pdf', 'structured.pdf'],
      {},
      holds(['Caffè', ...SHOWN, ...SHOWN], {
        bookmarks: ['Start 2', 'Middle 3', 'End 4', 'Start 5', 'Middle 6', 'End 7'],
        links: [4, 7],
        fields: ['name=Ada', 'name_2=Ada'],
        attachments: ['invoice.xml', 'invoice.xml_2'],
        tagged: [...BOOKLET, ...BOOKLET],
      }),
    ),
    gives(
      'pdfInterleave',
      'alternates the pages, and keeps the rest of the longer file',
      ['booklet.pdf', 'numbered.pdf'],
      {},
      reads([ONE, 'Sheet 1', TWO, 'Sheet 2', THREE, ...NUMBERED.slice(2)]),
    ),
    splitCase,
    gives(
      'pdfSplit',
      'gives each part its own bookmarks and fields, and the first the attachments',
      'structured.pdf',
      { size: 2 },
      async (folder) => {
        const [first, second] = pathsIn(folder);
        expect([first, second].map((path) => basename(path).slice(-8))).toEqual(['-1-2.pdf', '-3-3.pdf']);
        await holds(SHOWN.slice(0, 2), {
          bookmarks: ['Start 1', 'Middle 2'],
          links: [],
          fields: ['name=Ada'],
          attachments: ['invoice.xml'],
        })(first);
        await holds([THREE], { bookmarks: ['Middle 1', 'End 1'], fields: [], attachments: [], tagged: [THREE] })(
          second,
        );
      },
    ),
    gives('pdfSplit', 'starts a part at each chapter', 'structured.pdf', { bookmarks: true }, async (folder) => {
      const paths = pathsIn(folder);
      expect(paths.map((path) => basename(path))).toEqual(['structured-1-Start.pdf', 'structured-2-Middle.pdf']);
      await reads(SHOWN.slice(1))(paths[1]);
    }),
    gives(
      'pdfPages',
      'keeps the pages in the order listed, with their links',
      'structured.pdf',
      { pages: '3-END, 1' },
      holds([THREE, ONE], { links: [1], fields: [], attachments: ['invoice.xml'] }),
    ),
    gives(
      'pdfPageRemoval',
      'leaves nothing of the page in the file',
      'structured.pdf',
      { pages: '2' },
      async (path) => {
        await holds([ONE, THREE], { links: [2], tagged: [ONE, THREE] })(path);
        expect(await pdfInnards(path)).not.toMatch(/Page two|Ada/);
      },
    ),
    gives(
      'pdfReversal',
      'puts the last page first',
      'structured.pdf',
      {},
      holds(SHOWN.toReversed(), { bookmarks: ['Start 3', 'Middle 2', 'End 1'], links: [1] }),
    ),
    gives(
      'pdfRotation',
      'adds to the rotation of the pages listed',
      'turned.pdf',
      { angle: -180, pages: 'odd' },
      async (path) => expect((await pdfPageShapes(path)).map(({ rotation }) => rotation)).toEqual([270, 90, 270]),
    ),
    gives('pdfCrop', 'cuts the sides as they are shown', 'turned.pdf', { top: 50.8 }, async (path) => {
      expect((await pdfPageShapes(path))[0]).toEqual({ width: 144, height: 144, rotation: 90 });
      expect(await pdfQuadrantColors(path)).toEqual(['yellow', 'green', 'yellow', 'green']);
    }),
    gives('pdfHalving', 'makes two pages of each', 'leaflet.pdf', {}, async (path) => {
      expect(await pdfPageShapes(path)).toEqual(Array(2).fill({ width: 144, height: 144, rotation: 0 }));
      expect(await pdfTexts(path)).toEqual(['Caffè', '']);
    }),
    gives('pdfHalving', 'can start on the right, and keeps all else', 'structured.pdf', { rtl: true }, async (path) => {
      const moved = { bookmarks: ['Start 1', 'Middle 3', 'End 5'], links: [5], notes: ['Check this'] };
      expect(await pdfStructure(path)).toMatchObject({ ...moved, fields: ['name=Ada'], attachments: ['invoice.xml'] });
      expect((await pdfTexts(path)).slice(0, 2)).toEqual(['', ONE]);
    }),
    gives('pdfHalving', 'parts the top of a tall page from its bottom', 'turned.pdf', { pages: '1' }, async (path) => {
      expect((await pdfTexts(path)).map((text) => text.slice(0, 8))).toEqual([ONE, '', 'Page two', 'Page thr']);
    }),
    gives(
      'pdfPageSize',
      'scales the pages, and keeps all else',
      'structured.pdf',
      { paper: 'letter' },
      async (path) => {
        expect((await pdfPageShapes(path))[0]).toEqual({ width: 792, height: 612, rotation: 0 });
        await holds(SHOWN, WHOLE)(path);
      },
    ),
    gives(
      'pdfHandout',
      'takes links, bookmarks and fields along to the sheets',
      'structured.pdf',
      { columns: 1, rows: 2 },
      holds([`${ONE} ${SHOWN[1]}`, THREE], { ...WHOLE, bookmarks: ['Start 1', 'Middle 1', 'End 2'], links: [2] }),
    ),
    gives(
      'pdfBooklet',
      'pairs the pages as the folded sheets need them',
      'numbered.pdf',
      {},
      reads(
        [
          [12, 1],
          [2, 11],
          [10, 3],
          [4, 9],
          [8, 5],
          [6, 7],
        ].map(([left, right]) => `Sheet ${left} Sheet ${right}`),
      ),
    ),
    gives('pdfCompression', 'reduces a picture to 150 dpi, and keeps the text', 'heavy.pdf', {}, async (path) => {
      expect(await pdfPictures(path)).toEqual([{ width: 208, height: 208, encoding: 'jpeg' }]);
      await reads(['Heavy'])(path);
    }),
    gives('pdfCompression', 'comes close to a size limit', 'heavy.pdf', { maxSize: '60kB' }, (path) => {
      expect(statSync(path).size).toBeLessThanOrEqual(60_000);
      expect(statSync(path).size).toBeGreaterThan(48_000);
    }),
    gives('pdfCompression', 'keeps all that is no picture', 'structured.pdf', {}, holds(SHOWN, WHOLE)),
    gives('pdfGrayscale', 'leaves four greys, and the text', 'booklet.pdf', {}, async (path) => {
      const pixels = await pdfQuadrantPixels(path, 2);
      expect(new Set(pixels.filter(([r, g, b]) => r === g && g === b).map(([grey]) => grey)).size).toBe(4);
      await reads(BOOKLET)(path);
    }),
    ...albumCases,
    shows(
      'reads other types',
      ['photo.webp', 'photo.avif', 'photo.heic', 'frames.png'],
      [UPRIGHT, UPRIGHT, UPRIGHT, UPRIGHT, Array(4).fill('blue'), Array(4).fill('yellow')],
    ),
    gives(
      'pdfNumbering',
      'numbers the pages listed',
      'booklet.pdf',
      { pages: '2-', format: 'Стр. {n}/{total}' },
      reads([ONE, `${TWO} Стр. 1/2`, `${THREE} Стр. 2/2`]),
    ),
    gives(
      'pdfWatermark',
      'writes across every page, and keeps all else',
      'structured.pdf',
      { text: '(Draft)', angle: 0 },
      async (path) => {
        for (const text of await pdfTexts(path)) expect(text).toContain('(Draft)');
        expect(await pdfStructure(path)).toMatchObject({ fields: WHOLE.fields, tagged: BOOKLET });
      },
    ),
    gives(
      'pdfImageStamp',
      'puts the picture upright at its place on the last page',
      'turned.pdf',
      { image: 'sideways.jpg', x: 25.4, y: 50.8, width: 25.4 },
      async (path) => {
        const colors = async (page) =>
          Promise.all(
            [
              [90, 156],
              [126, 156],
              [90, 180],
              [126, 180],
            ].map(async ([x, y]) => colorName([...(await pdfPixelAt(path, x, y, page)), 255])),
          );
        expect([await colors(2), await colors(3)]).toEqual([Array(4).fill('green'), UPRIGHT]);
      },
      ['sideways.jpg'],
    ),
    prints('pdfFormFields', 'lists values and choices', 'questions.pdf', {}, (report) =>
      expect(report).toMatch(/city +text +"Łódź"\nagree +checkbox +false\nsize +choice +"" +\(Small, Large\)/),
    ),
    gives(
      'pdfFormFilling',
      'sets a text, a tick and a choice',
      'questions.pdf',
      { fields: 'City=Αθήνα; 5; agree=yes; size=large' },
      holds(['Form Αθήνα; 5 Large'], { fields: ['city=Αθήνα; 5', 'agree=/Yes', 'size=l'] }),
    ),
    gives('pdfFlattening', 'draws a value in any script', 'questions.pdf', {}, holds(['Form Łódź'], { fields: [] })),
    gives('pdfCommentRemoval', 'keeps links and fields', 'structured.pdf', {}, holds(SHOWN, { ...WHOLE, notes: [] })),
    gives(
      'pdfProperties',
      'sets one property and removes another',
      'structured.pdf',
      { title: 'Caffè ☕', author: '' },
      async (path) => {
        const innards = await pdfInnards(path);
        expect([innards.includes('"u:Caffè ☕"'), innards.includes('Writer')]).toEqual([true, false]);
      },
    ),
    gives('metadataRemoval', 'removes the properties and the names on comments', 'structured.pdf', {}, async (path) => {
      expect(await pdfInnards(path)).not.toMatch(/A sample|Writer|Reviewer/);
      await holds(SHOWN, WHOLE)(path);
    }),
    gives(
      'pdfAttachment',
      'adds to those that are there',
      'structured.pdf',
      { file: 'photo.jpg' },
      holds(SHOWN, { attachments: ['invoice.xml', 'photo.jpg'] }),
      ['photo.jpg'],
    ),
    gives('attachmentExtraction', 'saves each under its name', 'structured.pdf', { password: PASSWORD }, (folder) =>
      expect(pathsIn(folder).map((path) => [basename(path), readFileSync(path, 'utf8')])).toEqual([
        ['invoice.xml', '<invoice/>'],
      ]),
    ),
    prints('pdfPageCount', 'prints the number alone', 'numbered.pdf', {}, (report) => expect(report).toBe('12\n')),
    prints('factInspection', 'counts what lies outside the drawing', 'structured.pdf', {}, (report) =>
      expect(JSON.parse(report)).toMatchObject({
        pages: 3,
        attachmentNames: ['invoice.xml'],
        bookmarks: 3,
        pageLinks: 1,
        annotations: 1,
        formValues: 1,
        hiddenLayers: 1,
        accessibilityTags: true,
        pdfProperties: ['title', 'author'],
      }),
    ),
    {
      operation: 'pdfText',
      title: 'writes at the place given, on the first page',
      inputs: ['booklet.pdf'],
      values: { text: 'Zoë', x: 5, y: 5, size: 6 },
      async check({ output, box }) {
        const { stdout } = await box.exec('pdftotext', ['-bbox', output, '-']);
        expect(stdout.match(/xMin="\d+\.\d(?=.*>Zoë<)/g)).toEqual(['xMin="14.1']);
      },
    },
  ],
});

test('tells of a link whose page is in another part, without counting it as a loss', async () => {
  const box = await sandboxWith('structured.pdf');
  const { exitCode, stderr } = await box.sflux(['split', '--strict', 'structured.pdf']);
  expect([exitCode, stderr]).toEqual([0, expect.stringMatching(/1 link is removed.*in another part/)]);
});

test('keeps a password off the command line of the inspector', async () => {
  const box = await sandboxWith('locked.pdf');
  const { exitCode, stderr } = await box.sflux(['decrypt', '--verbose', 'locked.pdf', '-p', `password=${PASSWORD}`]);
  expect([exitCode, stderr]).toEqual([0, expect.stringMatching(/sflux-pdf inspect --locked \S*locked.pdf/)]);
});
