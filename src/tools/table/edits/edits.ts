import { randomInt } from 'node:crypto';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { SfluxError } from '../../../system/error.js';
import { MOST_PARTS, tooManyParts } from '../../parts-limit.js';
import { gathered, writeChunks } from '../../text/chunks.js';
import { columnOf, columnsOf } from '../columns.js';
import { isBlank, reachOf } from '../csv/layout.js';
import type { Table } from '../csv/table.js';
import { lineMaker, topOf } from '../csv/write.js';
import { counting } from '../facts.js';
import { mapped } from '../value.js';

/** How many characters of a value go into the name of its file. */
const LONGEST_NAME = 40;

/** Writes a table's title and header, and below them `lines`, which are its rows unless given. */
export function save(table: Table, output: string, lines: Iterable<string> = linesOf(table)): void {
  const body = counting(output, lines, { columns: table.header.length });
  writeChunks(output, [topOf(table, table.dialect)], gathered(body));
}

export function chooseColumns(table: Table, list: string): Table {
  return withColumns(table, columnsOf(table, list));
}

export function dropColumns(table: Table, list: string): Table {
  const dropped = columnsOf(table, list);
  const kept = [...table.header.keys()].filter((at) => !dropped.includes(at));
  if (kept.length === 0) throw new SfluxError('failed', `${table.path}: no column would be left`);
  return withColumns(table, kept);
}

function withColumns(table: Table, places: readonly number[]): Table {
  const chosen = (row: readonly string[]): string[] => places.map((at) => row[at] ?? '');
  // A spreadsheet pads a title with empty cells to the table's width.
  const title = table.title.map((row) => row.filter((cell, at) => at < places.length || cell !== ''));
  return { ...table, title, header: chosen(table.header), rows: () => mapped(table.rows(), chosen) };
}

/** The heading of a single column may hold commas. */
export function renameColumns(table: Table, list: string, headings: string): Table {
  const places = columnsOf(table, list);
  const names = places.length === 1 ? [headings] : headings.split(',').map((name) => name.trim());
  if (names.length !== places.length)
    throw new SfluxError('usage', `${places.length} columns need as many headings, not ${names.length}`);
  const header = table.header.map((old, at) => names[places.indexOf(at)] ?? old);
  const repeated = names.find((name) => header.indexOf(name) !== header.lastIndexOf(name));
  if (repeated !== undefined) throw new SfluxError('failed', `${table.path}: two columns would be called ${repeated}`);
  return { ...table, header, dialect: { ...table.dialect, hasHeader: true } };
}

/** The header becomes the first column. A title stays above. */
export function transposed(table: Table): Table {
  const all = [...(table.dialect.hasHeader ? [table.header] : []), ...table.rows()];
  const [header = [], ...rows] = table.header.map((_, at) => all.map((row) => row[at] ?? ''));
  const title = table.title.map((row) => row.slice(0, Math.max(1, reachOf(row))));
  return { ...table, title, header, rows: () => rows, dialect: { ...table.dialect, hasHeader: true } };
}

/** The rows in random order. No more than `most` of them are ever held, and each has the same chance to stay. */
export function shuffled(table: Table, most = Infinity): Table {
  const kept: (readonly string[])[] = [];
  let count = 0;
  for (const row of table.rows()) {
    const at = randomInt(++count);
    if (count <= most) kept.push(kept[at] ?? row);
    if (at < most) kept[at] = row;
  }
  return { ...table, rows: () => kept };
}

/** The first of the rows that are the same, in every column or in those of `list`. A row with no key always stays. */
export function* uniqueLines(table: Table, list?: string): Generator<string> {
  const [seen, lineOf] = [new Set<string>(), lineMaker(table.dialect)];
  const places = list === undefined ? undefined : columnsOf(table, list);
  for (const row of table.rows()) {
    const line = lineOf(row);
    const key = places?.map((at) => (row[at] ?? '').trim().normalize());
    if ((key && isBlank(key)) || seen.size < seen.add(key ? lineOf(key) : line).size) yield line;
  }
}

/** Writes a file for each value of a column, such as Rome.csv. */
export function splitByColumn(table: Table, column: string, folder: string, extension: string): void {
  const [at, lineOf] = [columnOf(table, column), lineMaker(table.dialect)];
  const parts = new Map<string, string[]>();
  for (const row of table.rows()) {
    const value = (row[at] ?? '').trim().normalize();
    if (!parts.get(value)?.push(lineOf(row)) && parts.set(value, [lineOf(row)]).size > MOST_PARTS) throw tooManyParts();
  }
  if (parts.size === 0) throw new SfluxError('failed', `${table.path}: it has no rows`);
  const nameFor = fileNamer();
  for (const [value, lines] of parts) save(table, join(folder, nameFor(value) + extension), lines);
}

/** Gives a name for a file in one folder to each value, and never the same twice. */
export function fileNamer(): (value: string) => string {
  const taken = new Set<string>();
  return (value) => {
    const plain = [...value.replace(/^[.-]|[\p{Cc}/\\:*?"<>|]/gu, '_')].slice(0, LONGEST_NAME).join('') || 'empty';
    let name = plain;
    // Some file systems take Rome and ROME for one name.
    for (let number = 2; taken.size === taken.add(name.toLowerCase()).size; number++) name = `${plain}-${number}`;
    return name;
  };
}

/** Writes STEM-1.csv, STEM-2.csv and so on, each with the title and the header. */
export function split(table: Table, size: number, stem: string, extension: string): void {
  refuseTooManyParts(table, size);
  const lines = linesOf(table);
  let next = lines.next();
  function* part(): Generator<string> {
    for (let count = 0; count < size && !next.done; count++) {
      yield next.value;
      next = lines.next();
    }
  }
  let number = 0;
  do save(table, `${stem}-${++number}${extension}`, part());
  while (!next.done);
}

/** A row has two bytes at least, so most files need no counting. */
function refuseTooManyParts({ path, rows }: Table, size: number): void {
  let left = MOST_PARTS * size;
  if (statSync(path).size <= 2 * left) return;
  for (const _ of rows()) if (--left < 0) throw tooManyParts();
}

function linesOf({ rows, dialect }: Table): Generator<string> {
  return mapped(rows(), lineMaker(dialect));
}
