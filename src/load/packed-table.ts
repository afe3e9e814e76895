import { type LineWriter, type Offset, parseLine } from './json-lines.js';

/** Records of one kind, stored by property, so that a property that nobody reads is never parsed. */
export interface Table {
  readonly length: number;
  readonly columns: readonly (readonly [property: string, Offset])[];
}

/** Each distinct value once, and for each record the place of its own; -1 where it has none. */
type Column = { readonly places: readonly number[] } & (
  | { readonly values: readonly unknown[] }
  // Long values have lines of their own, and so has each member of a list.
  | { readonly lines: readonly (Offset | Offset[])[] }
);

/** In characters of JSON, on average. */
const LONG_VALUE = 120;
const ROW = Symbol('row');

export function packTable(writer: LineWriter, records: readonly object[]): Table {
  const properties = new Set(records.flatMap((record) => Object.keys(record)));
  const column = (property: string): Column =>
    packColumn(
      writer,
      records.map((record) => Reflect.get(record, property)),
    );
  return { length: records.length, columns: [...properties].map((one) => [one, writer.add(column(one))]) };
}

/** The records, as proxies that can be read, spread and serialized. Getters would take longer to set up than to use. */
export function unpackTable<Record extends object>(bytes: Buffer, { length, columns }: Table): Record[] {
  const readers = new Map<PropertyKey, (row: number) => unknown>(
    columns.map(([property, offset]) => [property, columnReader(bytes, offset)]),
  );
  const own = (target: { [ROW]: number }, key: PropertyKey): unknown => readers.get(key)?.(target[ROW]);
  const handler: ProxyHandler<{ [ROW]: number }> = {
    get: (target, key) => own(target, key) ?? Reflect.get(target, key),
    has: (target, key) => own(target, key) !== undefined,
    ownKeys: (target) => columns.map(([property]) => property).filter((key) => own(target, key) !== undefined),
    getOwnPropertyDescriptor(target, key) {
      const value = own(target, key);
      return value === undefined ? undefined : { value, enumerable: true, configurable: true };
    },
  };
  return Array.from({ length }, (_, row) => new Proxy({ [ROW]: row }, handler) as Record);
}

function packColumn(writer: LineWriter, cells: readonly unknown[]): Column {
  const known = new Map<string, number>();
  const values: unknown[] = [];
  const places = cells.map((cell) => {
    if (cell === undefined) return -1;
    const json = JSON.stringify(cell);
    if (!known.has(json)) known.set(json, values.push(cell) - 1);
    return known.get(json) as number;
  });
  if ([...known.keys()].join('').length <= LONG_VALUE * values.length) return { places, values };
  const lineOf = (value: unknown): Offset => writer.add(value);
  return { places, lines: values.map((value) => (Array.isArray(value) ? value.map(lineOf) : lineOf(value))) };
}

function columnReader(bytes: Buffer, offset: Offset): (row: number) => unknown {
  let column: Column | undefined;
  const parsed = new Map<number, unknown>();
  const parse = (line: Offset | Offset[]): unknown => (Array.isArray(line) ? line.map(parse) : parseLine(bytes, line));
  return (row) => {
    column ??= parseLine<Column>(bytes, offset);
    const place = column.places[row] as number;
    if (place < 0) return undefined;
    if ('values' in column) return column.values[place];
    if (!parsed.has(place)) parsed.set(place, parse(column.lines[place] as Offset | Offset[]));
    return parsed.get(place);
  };
}
