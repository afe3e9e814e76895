import { SfluxError } from '../../../system/error.js';
import { columnOf, columnsOf, distinctNames } from '../columns.js';
import type { Table } from '../csv/table.js';
import { mapped } from '../value.js';

interface Recut {
  readonly column: string;
  readonly delimiter: string;
  readonly heading: string | undefined;
}

/** Cuts a column at a text. With headings, the last of them takes all that is left, so nothing is lost. */
export function separateColumn(table: Table, { column, delimiter, heading }: Recut): Table {
  if (delimiter === '') throw new SfluxError('usage', 'the text to cut at is empty');
  const at = columnOf(table, column);
  const piecesOf = (cell = ''): string[] => cell.trim().split(delimiter === ' ' ? /\s+/ : delimiter);
  let most = 1;
  for (const row of table.rows()) most = Math.max(most, piecesOf(row[at]).length);
  if (most === 1) throw new SfluxError('failed', `${table.path}: no cell of ${table.header[at]} holds "${delimiter}"`);
  const numbered = Array.from({ length: most }, (_, place) => `${table.header[at]} ${place + 1}`);
  const names = heading?.split(',').map((name) => name.trim()) ?? numbered;
  if (names.length < 2) throw new SfluxError('usage', 'give a heading for each new column, with commas between');
  const cut = (row: readonly string[]): string[] => {
    const pieces = piecesOf(row[at]);
    const cells = names.map((_, place) =>
      place < names.length - 1 ? pieces[place] : pieces.slice(place).join(delimiter),
    );
    return row.toSpliced(at, 1, ...cells.map((cell = '') => cell.trim()));
  };
  return { ...table, header: headed(table, [at], names), rows: () => mapped(table.rows(), cut) };
}

/** Makes one column of several, in the place of the leftmost. An empty cell adds no delimiter. */
export function uniteColumns(table: Table, { column, delimiter, heading }: Recut): Table {
  const places = columnsOf(table, column);
  if (new Set(places).size < 2) throw new SfluxError('usage', 'name two columns or more, with commas between');
  const united = (row: readonly string[]): string => places.flatMap((at) => row[at]?.trim() || []).join(delimiter);
  const header = headed(table, places, [heading ?? united(table.header)]);
  return { ...table, header, rows: () => mapped(table.rows(), (row) => replaced(row, places, [united(row)])) };
}

/** The new headings must not be those of columns that stay. */
function headed({ path, header }: Table, places: readonly number[], names: readonly string[]): string[] {
  const others = header.filter((_, at) => !places.includes(at));
  const repeated = names.find((name, at) => others.includes(name) || distinctNames(names)[at] !== name);
  if (repeated !== undefined) throw new SfluxError('failed', `${path}: two columns would be called ${repeated}`);
  return replaced(header, places, names);
}

function replaced(row: readonly string[], places: readonly number[], cells: readonly string[]): string[] {
  return row.flatMap((cell, at) => (at === Math.min(...places) ? cells : places.includes(at) ? [] : cell));
}
