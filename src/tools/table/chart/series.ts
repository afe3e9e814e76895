import { SfluxError } from '../../../system/error.js';
import { note } from '../../program.js';
import { columnOf, columnsOf } from '../columns.js';
import type { Table } from '../csv/table.js';
import { dateKey } from '../dates.js';
import { notationsOf } from '../notation.js';
import { numberReader } from '../number-survey.js';
import { type Decimal, MISSING, readNumber } from '../numbers.js';

export const STYLES = ['bar', 'line', 'pie', 'scatter'] as const;

export interface Charting {
  readonly style: (typeof STYLES)[number];
  readonly column?: string | undefined;
  readonly by?: string | undefined;
  readonly decimal?: Decimal | undefined;
}

export interface Point {
  readonly label: string;
  /** Its place along the bottom: its number in the list, the label's number, or the label's time in seconds. */
  readonly x: number;
  /** One for each name; NaN for an empty cell. */
  readonly values: readonly number[];
}

export interface Series {
  readonly axis: 'labels' | 'numbers' | 'dates';
  readonly axisName: string;
  readonly names: readonly string[];
  readonly points: readonly Point[];
}

/** The numbers that a chart shows. */
export function seriesOf(table: Table, { style, column, by, decimal }: Charting): Series {
  const rows = [...table.rows()];
  if (rows.length === 0) throw new SfluxError('failed', 'it has no rows below its header');
  const asked = column === undefined ? undefined : columnsOf(table, column);
  const first = table.header.length > 1 && !asked?.includes(0) ? 0 : undefined;
  const key = by === undefined ? first : columnOf(table, by);
  const drawn = asked ?? numberColumns(table, rows).filter((at) => at !== key);
  if (drawn.length === 0) throw new SfluxError('failed', 'no column beside the labels holds only numbers');
  const names = drawn.map((at) => table.header[at] ?? '');
  if (style === 'pie' && drawn.length > 1)
    throw new SfluxError('failed', `a pie shows one column; choose among ${names.join(', ')} with --column`);
  const readers = drawn.map((at) => {
    const read = numberReader(table, at, decimal);
    return (row: readonly string[]): number => (MISSING.test(row[at] ?? '') ? Number.NaN : Number(read(row[at] ?? '')));
  });
  const labels = rows.map((row, at) => (key === undefined ? String(at + 1) : (row[key] ?? '').trim().normalize()));
  const scale = style === 'line' || style === 'scatter' ? scaleOf(table, labels, key, decimal) : undefined;
  const all = rows.map((row, at) => ({
    label: labels[at] ?? '',
    x: scale?.places[at] ?? 0,
    values: readers.map((read) => read(row)),
  }));
  if (all.every(({ values }) => values.every(Number.isNaN)))
    throw new SfluxError('failed', 'it has no numbers to draw');
  const placed = scale ? all.sort((a, b) => a.x - b.x) : numbered(all);
  const points = style === 'scatter' ? placed : summed(placed);
  return { axis: scale?.axis ?? 'labels', axisName: table.header[key ?? -1] ?? '', names, points };
}

function numberColumns({ header }: Table, rows: readonly (readonly string[])[]): number[] {
  return [...header.keys()].filter((at) => {
    const cells = rows.map((row) => row[at] ?? '').filter((cell) => !MISSING.test(cell));
    return cells.length > 0 && cells.every(readNumber);
  });
}

/** Labels that are all dates or all numbers lie along a scale, so that a gap between them shows as one. */
function scaleOf(
  table: Table,
  labels: readonly string[],
  key: number | undefined,
  decimal: Decimal | undefined,
): { axis: Series['axis']; places: number[] } | undefined {
  if (key === undefined) return { axis: 'numbers', places: labels.map(Number) };
  const order = notationsOf(table)[key]?.dates.shown;
  const times = labels.map((label) => secondsOf(dateKey(label, order)));
  if (!times.some(Number.isNaN)) return { axis: 'dates', places: times };
  if (!labels.every(readNumber)) return undefined;
  return { axis: 'numbers', places: labels.map(numberReader(table, key, decimal)).map(Number) };
}

function secondsOf(key = ''): number {
  const [month = 1, day = 1, ...time] = key.slice(4).match(/../g)?.map(Number) ?? [];
  return key ? Date.UTC(Number(key.slice(0, 4)), month - 1, day, ...time) / 1000 : Number.NaN;
}

function numbered(points: readonly Point[]): Point[] {
  const places = new Map([...new Set(points.map(({ label }) => label))].map((label, at) => [label, at]));
  return points.map((point) => ({ ...point, x: places.get(point.label) ?? 0 }));
}

function summed(points: readonly Point[]): Point[] {
  const sums = new Map<number, Point>();
  const added = (one: number, other = Number.NaN): number => (Number.isNaN(one) ? other : one + (other || 0));
  for (const point of points) {
    const earlier = sums.get(point.x)?.values;
    sums.set(point.x, { ...point, values: point.values.map((value, at) => added(value, earlier?.[at])) });
  }
  if (sums.size < points.length) note('rows with the same label were added up');
  return [...sums.values()];
}
