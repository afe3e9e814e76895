import { type Box, boxAround, isBeside, type Line, textOf } from './pages.js';
import { sliced } from './prose.js';

/** The lines of each cell, from the left. */
export type Row = readonly (readonly Line[])[];

/** A taller cell is taken for a column of the page. */
const MOST_LINES = 8;

/** The row that starts with the line at `start`, if anything stands beside that line. */
export function rowAt(lines: readonly Line[], start: number): Row | undefined {
  const [first, ...rest] = lines.slice(start, start + 40 * MOST_LINES);
  if (!first) return undefined;
  const cells = [[first]];
  let boundary = -Infinity;
  for (const line of rest) {
    const cell = cells.at(-1) ?? [];
    const box = boxAround(cell);
    if (line.left > box.right && isBeside(line, first)) {
      cells.push([line]);
      boundary = box.right;
    } else if (cell.length < MOST_LINES && line.left > boundary && continues(cell.at(-1) ?? first, line))
      cell.push(line);
    else break;
  }
  return cells.length > 1 ? cells : undefined;
}

/** Puts each cell into its column. The rows with the most cells say where the columns are. */
export function gridOf(rows: readonly Row[]): { columns: Box[]; rows: Row[] } {
  const most = rows.reduce((count, { length }) => Math.max(count, length), 0);
  const full = rows.filter(({ length }) => length === most);
  const columns = Array.from({ length: most }, (_, at) => boxAround(full.flatMap((row) => row[at] ?? [])));
  const placed = rows.map((row) => {
    if (row.length === most) return row;
    const cells = columns.map((): Line[] => []);
    for (const cell of row.flatMap((one) => parted(one, columns))) {
      const { left, right } = boxAround(cell);
      const shared = columns.map((column) => Math.min(right, column.right) - Math.max(left, column.left));
      cells[shared.indexOf(Math.max(...shared))]?.push(...cell);
    }
    return cells;
  });
  // A cell that spans columns does not widen its own.
  const widened = columns.map((column, at) => {
    const [from, to] = [columns[at - 1]?.right ?? -Infinity, columns[at + 1]?.left ?? Infinity];
    return boxAround([
      column,
      ...placed.flatMap((row) => row[at] ?? []).filter(({ left, right }) => left > from && right < to),
    ]);
  });
  return { columns: widened, rows: placed };
}

/** Poppler makes one line of two cells that nearly touch. It is cut at a space that lies where a column starts. */
function parted(cell: readonly Line[], columns: readonly Box[]): (readonly Line[])[] {
  const [line, second] = cell;
  const start = line && columns.find(({ left }) => left > line.left + line.size && left < line.right)?.left;
  if (!line || second || start === undefined) return [cell];
  const text = textOf(line);
  const guess = Math.round((text.length * (start - line.left)) / (line.right - line.left)) - 1;
  const at = [guess, guess - 1, guess + 1].find((place) => text[place] === ' ');
  if (at === undefined) return [cell];
  const rest = { ...line, left: start, runs: sliced(line.runs, at + 1) };
  return [[{ ...line, right: start - line.size / 2, runs: sliced(line.runs, 0, at) }], ...parted([rest], columns)];
}

/** Whether a line stands right below another, with no more room between them than in a paragraph. */
function continues(above: Line, line: Line): boolean {
  const step = line.top - above.top;
  return step > above.size / 2 && step < 1.4 * above.size && line.left < above.right && line.right > above.left;
}
