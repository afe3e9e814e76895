import { DEEPEST_NESTING, MOST_PARTS, MOST_PIXELS } from '../../formats/pdf-limits.js';
import { choice, decimal, flag, integer, type Option, optional, text, withDefault } from '../../options/options.js';
import { passwordOnInput } from '../password-input.js';
import { command, type Program } from '../program.js';
import { POSITIONS } from './draw/position.js';

// Each command loads its own code, since pdf-lib and sharp take longer to load than a small file to edit.
const arrange = () => import('./pages/arrange.js');
const sheets = () => import('./draw/sheets.js');
const marks = () => import('./draw/marks.js');
const forms = () => import('./forms/fill.js');
const properties = () => import('./properties.js');
const attachments = () => import('./attach.js');

const pages = withDefault(text('LIST'), '1-');
const paper = choice('a4', 'a3', 'a5', 'letter', 'legal');
const position = choice(...POSITIONS);
const millimetres = optional(decimal(0));
const words = optional(text('TEXT'));
const COLORS: Readonly<Record<string, string>> = {
  gray: '808080',
  grey: '808080',
  black: '000000',
  white: 'ffffff',
  red: 'e00000',
  green: '008000',
  blue: '0030e0',
};
const color: Option<string> = {
  shape: 'COLOR',
  expects: 'a colour such as red or #c00000',
  parse: (word) => COLORS[word.toLowerCase()] ?? /^#?([\da-f]{6})$/i.exec(word)?.[1],
};
const unset = <T>(option: Option<T>): Option<T | undefined> => ({ ...option, fallback: undefined });

export const PROGRAM: Program = {
  name: 'sflux-pdf',
  commands: {
    merge: command({
      summary: 'Join files, or take a page from each in turn',
      form: 'group',
      options: { interleave: flag },
      run: async (task, { interleave }) => (await arrange()).merge(task, interleave),
    }),
    pages: command({
      summary: 'Keep the pages listed, or remove them',
      options: { pages: text('LIST'), remove: flag },
      run: async (task, values) => (await arrange()).selectPages(task, values.pages, values.remove),
    }),
    split: command({
      summary: 'Write OUTPUT-1.pdf, OUTPUT-2.pdf and so on, or a file for each top-level bookmark',
      options: { size: withDefault(integer(1), 1), bookmarks: flag },
      run: async (task, { size, bookmarks }) =>
        (await import('./pages/split.js')).split(task, bookmarks ? 'bookmarks' : size),
    }),
    rotate: command({
      summary: 'Turn pages clockwise',
      options: { angle: choice('90', '180', '270', '-90', '-180', '-270'), pages },
      run: async (task, values) => (await arrange()).rotate(task, Number(values.angle), values.pages),
    }),
    crop: command({
      summary: 'Cut margins off, in millimetres',
      options: {
        margin: millimetres,
        top: millimetres,
        right: millimetres,
        bottom: millimetres,
        left: millimetres,
        pages,
      },
      run: async (task, { margin = 0, top = margin, right = margin, bottom = margin, left = margin, ...values }) =>
        (await arrange()).crop(task, { top, right, bottom, left }, values.pages),
    }),
    trim: command({
      summary: 'Cut the white margins off, but for a padding in millimetres; needs pdftoppm',
      options: { padding: withDefault(decimal(0), 0), pages, pdftoppm: withDefault(text('PROGRAM'), 'pdftoppm') },
      run: async (task, values) => (await import('./pages/white-margins.js')).trimMargins(task, values),
    }),
    halve: command({
      summary: 'Make two pages of each wide one, or of each that is listed',
      options: { pages: optional(text('LIST')), 'right-first': flag },
      run: async (task, values) => (await import('./pages/halve.js')).halve(task, values.pages, values['right-first']),
    }),
    fit: command({
      summary: 'Scale each page to a paper size',
      options: { paper },
      run: async (task, values) => (await sheets()).fitToPaper(task, values.paper),
    }),
    handout: command({
      summary: 'Lay pages out in a grid',
      options: { paper, columns: withDefault(integer(1), 2), rows: withDefault(integer(1), 2) },
      run: async (task, { columns, rows, ...values }) =>
        (await sheets()).makeHandout(task, values.paper, columns, rows),
    }),
    booklet: command({
      summary: 'Lay pages out to be printed on both sides and folded',
      options: { paper },
      run: async (task, values) => (await sheets()).makeBooklet(task, values.paper),
    }),
    compress: command({
      summary: 'Reduce the pictures and pack the rest',
      options: { level: unset(choice('ebook', 'screen', 'printer', 'lossless')), 'max-size': optional(integer(1)) },
      run: async (task, values) => (await import('./compress.js')).compress(task, values.level, values['max-size']),
    }),
    gray: command({
      summary: 'Turn every colour into a grey',
      options: {},
      run: async (task) => (await import('./grayscale.js')).makeGray(task),
    }),
    images: command({
      summary: 'Make a page of each image',
      form: 'group',
      options: { paper: unset(paper) },
      run: async (task, values) => (await import('./pictures/album.js')).makeAlbum(task, values.paper),
    }),
    number: command({
      summary: 'Number the pages; the format may hold {n} and {total}',
      options: {
        format: withDefault(text('TEXT'), '{n}'),
        start: withDefault(integer(0), 1),
        position,
        size: withDefault(decimal(1), 10),
        pages,
      },
      run: async (task, values) => (await marks()).addNumbers(task, values),
    }),
    watermark: command({
      summary: 'Write a faint text across the pages',
      options: {
        text: text('TEXT'),
        opacity: withDefault(integer(1, 100), 30),
        color: withDefault(color, '808080'),
        angle: optional(decimal()),
        size: optional(decimal(1)),
        pages,
      },
      run: async (task, values) => (await marks()).addWatermark(task, values),
    }),
    picture: command({
      summary: 'Place a picture; lengths are millimetres from the upper left corner',
      options: {
        image: text('FILE'),
        width: withDefault(decimal(1), 50),
        position,
        x: millimetres,
        y: millimetres,
        pages,
      },
      run: async (task, values) => (await marks()).addPicture(task, values),
    }),
    text: command({
      summary: 'Write a text; lengths are millimetres from the upper left corner',
      options: {
        text: text('TEXT'),
        size: withDefault(decimal(1), 12),
        color: withDefault(color, '000000'),
        position,
        x: millimetres,
        y: millimetres,
        pages,
      },
      run: async (task, values) => (await marks()).addText(task, values),
    }),
    fields: command({
      summary: 'List the form fields',
      form: 'report',
      options: { json: flag },
      run: async ({ inputs }, { json }) => (await forms()).listFields(inputs[0], json),
    }),
    fill: command({
      summary: 'Fill in form fields, from a JSON object or from "name=value; other=value"',
      options: { data: optional(text('FILE')), fields: words },
      run: async (task, { data, fields }) => (await forms()).fillForm(task, data, fields),
    }),
    flatten: command({
      summary: 'Make form values and annotations part of the page',
      options: {},
      run: async (task) => (await import('./forms/flatten.js')).flatten(task),
    }),
    redact: command({
      summary: 'Remove the texts on standard input, one a line; needs mutool and Poppler',
      options: { script: text('FILE') },
      run: async (task, { script }) => (await import('./redact/redact.js')).redact(task, passwordOnInput(), script),
    }),
    properties: command({
      summary: 'Set the title, author, subject or keywords',
      options: { title: words, author: words, subject: words, keywords: words },
      run: async (task, values) => (await properties()).setProperties(task, values),
    }),
    strip: command({
      summary: 'Remove the metadata',
      options: {},
      run: async (task) => (await properties()).removeMetadata(task),
    }),
    uncomment: command({
      summary: 'Remove comments, highlights and stamps',
      options: {},
      run: async (task) => (await properties()).removeComments(task),
    }),
    attach: command({
      summary: 'Attach a file',
      options: { file: text('FILE'), name: words },
      run: async (task, { file, name }) => (await attachments()).attach(task, file, name),
    }),
    detach: command({
      summary: 'Save the attachments in the folder OUTPUT; a password may come on standard input',
      options: { locked: flag },
      run: async (task, { locked }) => (await attachments()).detach(task, locked ? passwordOnInput() : ''),
    }),
    count: command({
      summary: 'Print the number of pages',
      form: 'report',
      options: {},
      run: async ({ inputs }) => console.log((await (await import('./file/read.js')).openPdf(inputs[0])).pages.length),
    }),
  },
  async inspect(path, { locked }) {
    const { inspectLockedPdf, inspectPdf } = await import('./facts.js');
    return locked ? inspectLockedPdf(path, passwordOnInput()) : inspectPdf(path);
  },
  notes: `A list of pages is like 1-3,7,10- or 1-end:odd; r2 is the last page but one.
With --locked, a password is read from standard input.
Limits: ${DEEPEST_NESTING} levels of nesting, ${MOST_PIXELS} pixels in a picture, and ${MOST_PARTS} parts of a split.`,
};
