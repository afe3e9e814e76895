import { writeFileSync } from 'node:fs';
import type { Driver } from '../../drivers/driver.js';
import { MENDINGS } from '../../drivers/libreoffice/mending.js';
import { WordingTally } from '../../fingerprints/wording.js';
import { countWords } from '../../formats/word-count.js';
import { choice, integer, optional, text, withDefault } from '../../options/options.js';
import { reasonOf, SfluxError } from '../../system/error.js';
import { command, type Program, printFacts, runProgram, warn } from '../program.js';
import { TooDeep } from './depth.js';
import { LARGEST_PART_MB } from './package.js';
import { DEEPEST_NESTING } from './read/content.js';
import { LARGEST_TEXT_MB, readDocument, SYNTAXES, type Syntax } from './read/document.js';

const syntax = choice(...SYNTAXES);
const mending = choice(...MENDINGS);

/** Summing up a longer plain text would take longer than the quick edits that are made of such files. */
const LONGEST_SUMMED_TEXT = 500_000;

async function factsOf(path: string, as: Syntax): Promise<object> {
  try {
    const { text, facts, isGuess } = await readDocument(path, as);
    if (text === undefined) return facts;
    const isSummed = !isGuess && (as !== 'text' || text.length <= LONGEST_SUMMED_TEXT);
    return { words: countWords(text), ...(isSummed && { wording: new WordingTally().add(text).fact() }), ...facts };
  } catch (error) {
    return error instanceof TooDeep ? { overNested: true } : { error: reasonOf(error) };
  }
}

async function textOf(path: string, values: { syntax: Syntax; pdftotext: string | undefined }): Promise<string> {
  if (values.pdftotext) return (await import('./read/pdf.js')).readPdfSentences(values.pdftotext, path);
  const { text } = await readDocument(path, values.syntax);
  if (text === undefined) throw new SfluxError('failed', `${path} has a password, or is too long to compare`);
  return text;
}

function deliver(output: string, content: string | Uint8Array): void {
  if (output === '-') process.stdout.write(content);
  else writeFileSync(output, content);
}

/** Runs the driver for descriptors that name this program as a launcher. LibreOffice's exit code becomes its own. */
async function launchLibreOffice([path = '', ...words]: readonly string[]): Promise<void> {
  const [{ driver }, { runDriver }] = await Promise.all([
    import('../../drivers/libreoffice/driver.js'),
    import('../own-host.js'),
  ]);
  const successCodes = Array.from({ length: 256 }, (_, code) => code);
  const tell = (line: string): void => void process.stderr.write(`sflux-office: ${line}\n`);
  const named: Driver = { run: (all, host) => driver.run(all, { ...host, warn: (loss) => tell(`warning: ${loss}`) }) };
  process.exitCode = await runDriver(named, words, { name: 'soffice', path, successCodes }).catch((error) => {
    tell(reasonOf(error));
    return 1;
  });
}

/** Runs the driver that saves a workbook as a table first, for the line that a dry run prints. */
async function launchMailMerge([path = '', ...words]: readonly string[]): Promise<void> {
  const [{ driver }, { runDriver }] = await Promise.all([
    import('../../drivers/mail-merge/driver.js'),
    import('../own-host.js'),
  ]);
  process.exitCode = await runDriver(driver, words, { name: 'sflux-office', path, successCodes: [0] }).catch(
    (error) => {
      process.stderr.write(`sflux-office: ${reasonOf(error)}\n`);
      return 1;
    },
  );
}

const program: Program = {
  name: 'sflux-office',
  commands: {
    inspect: command({
      summary: 'Print the facts of each file as a line of JSON',
      form: 'report',
      options: { syntax },
      run: async ({ inputs }, values) => deliver('-', `${JSON.stringify(await factsOf(inputs[0], values.syntax))}\n`),
    }),
    anonymize: command({
      summary: 'Remove the properties, the names on comments and changes, and the metadata of photos',
      options: {},
      run: async ({ inputs, output }) => (await import('./anonymize.js')).anonymize(inputs[0], output),
    }),
    compare: command({
      summary: 'Mark the words that differ between two versions; --pdftotext names the program that reads PDF files',
      form: 'group',
      options: { syntax, pdftotext: optional(text('PROGRAM')) },
      async run({ inputs: [older, newer, ...others], output }, values) {
        if (newer === undefined || others.length > 0) {
          throw new SfluxError('usage', 'give two documents, the older one first');
        }
        const { compareTexts } = await import('./compare.js');
        deliver(output, compareTexts(await textOf(older, values), await textOf(newer, values)));
      },
    }),
    merge: command({
      summary: 'Join Word documents, each from a new page',
      form: 'group',
      options: {},
      run: async ({ inputs, output }) => (await import('./edits/merge.js')).merge(inputs, output),
    }),
    replace: command({
      summary: 'Replace every occurrence of a text in a document or in slides',
      options: { search: text('TEXT'), replacement: text('TEXT') },
      run: async ({ inputs, output }, values) =>
        (await import('./edits/replace.js')).replace(inputs[0], values, output),
    }),
    fill: command({
      summary: 'Write a copy into a folder for each row of a table, with its values in place of {{column}}',
      options: {
        data: text('FILE'),
        column: optional(text('NAME,...')),
        syntax: choice('text', 'markdown', 'html'),
        separator: { ...choice('comma', 'semicolon', 'pipe', 'tab'), fallback: undefined },
        'header-row': optional(integer(0)),
      },
      run: async ({ inputs, output }, values) => (await import('./fill/fill.js')).fill(inputs[0], values, output),
    }),
    reflow: command({
      summary: 'Make a Word document of running text from a PDF, which the program --pdftohtml reads',
      options: { pdftohtml: text('PROGRAM') },
      run: async ({ inputs, output }, { pdftohtml }) =>
        (await import('./reflow/reflow.js')).reflow(pdftohtml, inputs[0], output),
    }),
    accept: command({
      summary: 'Accept the tracked changes of a Word document',
      options: {},
      run: async ({ inputs, output }) => (await import('./edits/accept-changes.js')).acceptChanges(inputs[0], output),
    }),
    compress: command({
      summary: 'Reduce the pictures of a docx, pptx or xlsx file; --budget is in bytes',
      options: {
        level: { ...choice('ebook', 'screen', 'printer'), fallback: undefined },
        budget: optional(integer(1)),
      },
      run: async ({ inputs, output }, { level, budget }) =>
        (await import('./edits/compress.js')).compress(inputs[0], level, budget, output),
    }),
    pictures: command({
      summary: 'Copy the pictures into a folder',
      options: {},
      run: async ({ inputs, output }) => (await import('./pictures.js')).extractPictures(inputs[0], output),
    }),
    simplify: command({
      summary: 'Turn the fields and text boxes of a docx or ODT into text, and drop hidden text, for Pandoc',
      options: {},
      run: async ({ inputs, output }) =>
        deliver(output, await (await import('./simplify/simplify.js')).simplified(inputs[0], warn)),
    }),
    examine: command({
      summary: 'Print what LibreOffice would get wrong in each file, as a line of JSON',
      form: 'report',
      options: { soffice: text('PROGRAM'), target: text('FILTER'), mending: { ...mending, fallback: undefined } },
      async run({ inputs }, values) {
        const { examine } = await import('./libreoffice/examine.js');
        deliver('-', `${JSON.stringify(await examine(inputs[0], values.soffice, values.target, values.mending))}\n`);
      },
    }),
    tags: command({
      summary: 'Print the date, the title and the author of each document as a line of JSON',
      form: 'report',
      options: {},
      async run({ inputs }) {
        const { documentTags } = await import('./read/tags.js');
        deliver('-', `${JSON.stringify(await documentTags(inputs[0]))}\n`);
      },
    }),
    sheets: command({
      summary: 'Print the sheets of each xlsx workbook as a line of JSON',
      form: 'report',
      options: {},
      async run({ inputs }) {
        const { listSheets } = await import('./libreoffice/mend.js');
        deliver('-', `${JSON.stringify(await listSheets(inputs[0]))}\n`);
      },
    }),
    mend: command({
      summary: 'Write a copy that LibreOffice gets right; --separator is the code of a CSV file’s',
      options: { mending, separator: withDefault(integer(1, 127), 44) },
      async run({ inputs, output }, values) {
        const { mend } = await import('./libreoffice/mend.js');
        await mend(inputs[0], output, values.mending, String.fromCharCode(values.separator), warn);
      },
    }),
    fingerprint: command({
      summary: 'Print a digest of a workbook’s columns, or of the words of a doc, ppt or RTF file, as a line of JSON',
      form: 'report',
      options: {},
      run: ({ inputs }) =>
        printFacts(async () => (await import('./fingerprints/fingerprints.js')).fingerprintsOf(inputs[0])),
    }),
  },
  notes: `"sflux-office libreoffice SOFFICE ARGUMENT..." runs a conversion by LibreOffice, on mended copies of the files
whose formulas it would not calculate, whose cells it would cut off or whose hidden text it would show.
--syntax says what a file is that is no zip package. A part of a package may be ${LARGEST_PART_MB} MB, and its elements
${DEEPEST_NESTING} levels deep. The words of a text of more than ${LARGEST_TEXT_MB} MB are not counted.`,
};

// The arguments after these words are a driver's own.
const launch = new Map([
  ['libreoffice', launchLibreOffice],
  ['mail-merge', launchMailMerge],
]).get(process.argv[2] ?? '');
void (launch ? launch(process.argv.slice(3)) : runProgram(program));
