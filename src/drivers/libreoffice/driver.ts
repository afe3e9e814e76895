import { basename, join, parse } from 'node:path';
import { SfluxError } from '../../system/error.js';
import type { Driver, Host } from '../driver.js';
import type { Examination, Mending } from './mending.js';
import { chooseSheet, flatteningLosses, type Sheet } from './sheets.js';

/** A command line of LibreOffice that ends in `--convert-to TARGET --outdir FOLDER FILE...`. */
interface Conversion {
  readonly flags: readonly string[];
  readonly target: string;
  readonly folder: string;
  readonly inputs: readonly string[];
}

/** Its first option is the code of the separator. */
const CSV_FILTER = /^--infilter=Text - txt - csv \(StarCalc\):(\d+)/;
const SHEET_TO_PDF = 'pdf:calc_pdf_Export';
/** The driver's own flags: the sheet to write as a table, and that the table is for another program. */
const [SHEET_FLAG, VALUES_FLAG] = ['--sflux-sheet=', '--sflux-values'];

/** Converts all the files in one call, with mended copies in place of those that LibreOffice would get wrong. */
export const driver: Driver = {
  async run(words, host) {
    const conversion = parseConversion(words);
    const mending = mendingFor(conversion.target);
    if (conversion.flags.includes('--infilter=writer_pdf_import'))
      host.note('each line is a box in its place; sflux reflow gives paragraphs that are easier to edit');
    const last = ({ flags, ...rest }: Conversion): Promise<void> =>
      convert(host, { ...rest, flags: [...flags, ...host.programArgs] });
    if (conversion.flags.some(isOwnFlag)) {
      for (const one of await bySheet(host, conversion)) await last(one);
      return;
    }
    // Here only losses are looked for, and that can be done while LibreOffice starts.
    if (mending === undefined) return void (await Promise.all([last(conversion), examine(host, conversion)]));
    const isTable = conversion.flags.some((flag) => CSV_FILTER.test(flag));
    await last(await (isTable ? withTablesMended(host, conversion) : withFilesMended(host, conversion, mending)));
  },
};

function parseConversion(words: readonly string[]): Conversion {
  const at = words.indexOf('--convert-to');
  const [, target, option, folder, ...inputs] = words.slice(at);
  if (at < 0 || !target || option !== '--outdir' || !folder) {
    throw new SfluxError('usage', 'expected [FLAG]... --convert-to TARGET --outdir FOLDER FILE...');
  }
  return { flags: words.slice(0, at), target, folder, inputs };
}

function mendingFor(target: string): Mending | undefined {
  if (target.startsWith('txt:')) return 'text';
  if (target === SHEET_TO_PDF) return 'print';
  // Excel's own types keep the numbers that stand for its days.
  if (/^xls/.test(target)) return 'values';
  return /^(csv|tsv|html|f?ods)\b/.test(target) ? 'cells' : undefined;
}

async function withTablesMended(host: Host, conversion: Conversion): Promise<Conversion> {
  const [, code] = conversion.flags.map((flag) => CSV_FILTER.exec(flag)).find(Boolean) ?? [];
  const quoted = { ...conversion, inputs: await mend(host, 'table', conversion.inputs, `--separator=${code}`) };
  if (conversion.target !== SHEET_TO_PDF) return quoted;
  // Cells are fitted in a workbook, to which the filter for CSV must not be applied.
  const inputs = await mend(host, 'print', await drafted(host, quoted, 'xlsx'));
  return { ...conversion, flags: conversion.flags.filter((flag) => !CSV_FILTER.test(flag)), inputs };
}

async function withFilesMended(host: Host, conversion: Conversion, mending: Mending): Promise<Conversion> {
  const found = await examine(host, conversion, mending);
  const where = (fits: (one: Examination) => boolean): string[] =>
    conversion.inputs.filter((_, at) => found[at] && fits(found[at]));
  // From each input that needs a copy to the file that the copy is made from.
  const sources = new Map(where((one) => one.canBeMended && one.needsMending).map((input) => [input, input]));

  const older = mending === 'text' || mending === 'print' ? where(({ canBeMended }) => !canBeMended) : [];
  const drafts = await drafted(host, { ...conversion, inputs: older }, mending === 'text' ? 'docx' : 'xlsx');
  let verdicts: Examination[] | undefined;
  if (mending === 'print' && drafts.length > 0) {
    // A sheet whose cells all show is printed from the original, which loses nothing on the way.
    host.needResults();
    verdicts = await examine(host, { ...conversion, inputs: drafts }, mending);
  }
  for (const [at, input] of older.entries()) {
    if (verdicts?.[at]?.needsMending ?? true) sources.set(input, drafts[at] ?? input);
  }

  const copies = await mend(host, mending, [...sources.values()]);
  const replaced = [...sources.keys()];
  return { ...conversion, inputs: conversion.inputs.map((input) => copies[replaced.indexOf(input)] ?? input) };
}

function isOwnFlag(flag: string): boolean {
  return flag === VALUES_FLAG || flag.startsWith(SHEET_FLAG);
}

/** One sheet of each workbook. A table for another program gets every digit, and what it leaves behind is named. */
async function bySheet(host: Host, given: Conversion): Promise<Conversion[]> {
  const asked = given.flags.find((flag) => flag.startsWith(SHEET_FLAG))?.slice(SHEET_FLAG.length) || undefined;
  const wantsValues = given.flags.includes(VALUES_FLAG);
  const conversion = { ...given, flags: given.flags.filter((flag) => !isOwnFlag(flag)) };
  const workbooks = await sheetsOf(host, conversion.inputs);
  const older = conversion.inputs.filter((input) => !workbooks.has(input));
  const drafts = await drafted(host, { ...conversion, inputs: older }, 'xlsx');
  if (drafts.length > 0) host.needResults();
  const all = [...workbooks, ...(await sheetsOf(host, drafts))];
  const numbers = all.map(([, sheets]) => {
    const sheet = chooseSheet(sheets, asked);
    if (wantsValues) for (const loss of flatteningLosses(sheet, sheets)) host.warn(loss);
    return sheets.indexOf(sheet) + 1;
  });
  const copies = await mend(
    host,
    wantsValues ? 'digits' : 'cells',
    all.map(([path]) => path),
  );
  return [...new Set(numbers)].map((number) => {
    // Of the filter's options, the ninth says whether cells are written as they are shown, and the twelfth is the sheet.
    const options = conversion.target.split(',').with(11, String(number));
    const target = (wantsValues ? options.with(8, 'false') : options).join(',');
    return { ...conversion, target, inputs: copies.filter((_, at) => numbers[at] === number) };
  });
}

/** The sheets of those files that are xlsx workbooks. */
async function sheetsOf(host: Host, inputs: readonly string[]): Promise<Map<string, Sheet[]>> {
  const lines: string[] = [];
  if (inputs.length > 0)
    for await (const line of host.ask('sflux-office', ['sheets', '--', ...inputs])) lines.push(line);
  const listed = inputs.map((input, at): [string, Sheet[] | null] => [input, JSON.parse(lines[at] ?? 'null')]);
  return new Map(listed.filter((pair): pair is [string, Sheet[]] => pair[1] !== null));
}

/** Tells of the losses that can be foreseen. */
async function examine(host: Host, { target, inputs }: Conversion, mending?: Mending): Promise<Examination[]> {
  const values = [`--soffice=${host.locate('soffice') ?? ''}`, `--target=${target}`];
  const found: Examination[] = [];
  const words = ['examine', ...values, ...(mending ? [`--mending=${mending}`] : []), '--', ...inputs];
  for await (const line of host.ask('sflux-office', words)) found.push(JSON.parse(line));
  for (const loss of found.flatMap(({ losses }) => losses)) host.warn(loss);
  return found;
}

/** Gives the copies. Each keeps the name of its original, which LibreOffice gives to the result. */
async function mend(host: Host, mending: Mending, inputs: readonly string[], ...values: string[]): Promise<string[]> {
  if (inputs.length === 0) return [];
  const folder = host.scratch();
  const copies = inputs.map((input) => join(folder, basename(input)));
  const files = inputs.flatMap((input, at) => [input, '-o', copies[at] ?? '']);
  await host.call('sflux-office', ['mend', `--mending=${mending}`, ...values, ...files]);
  return copies;
}

/** Converts to a type that can be mended, and gives the results. */
async function drafted(host: Host, conversion: Conversion, target: string): Promise<string[]> {
  if (conversion.inputs.length === 0) return [];
  const folder = host.scratch();
  await convert(host, { ...conversion, target, folder });
  return conversion.inputs.map((input) => join(folder, `${parse(input).name}.${target}`));
}

function convert(host: Host, { flags, target, folder, inputs }: Conversion): Promise<void> {
  return host.call('soffice', [...flags, '--convert-to', target, '--outdir', folder, ...inputs]);
}
