import { type Box, boxAround, type Line, MARKER, type Page, type Picture, textOf, usual } from './pages.js';
import { gridOf, type Row, rowAt } from './tables.js';

export interface Paragraph {
  readonly kind: 'paragraph';
  readonly lines: Line[];
  /** The column of the page that it starts in. */
  readonly column: Pick<Box, 'left' | 'right'>;
}

type Content =
  | Paragraph
  | { readonly kind: 'table'; readonly columns: readonly Box[]; readonly rows: readonly Row[] }
  | { readonly kind: 'picture'; readonly picture: Picture };

/** `before` is the room above it. */
export type Block = Content & { readonly before: number; readonly startsPage?: boolean };

/** A page whose text ends above this share of the usual height was ended on purpose. */
const SHORT_PAGE = 0.75;

/** Above what starts a page or a column, where the room cannot be measured. */
const USUAL_ROOM = 12;

/** The paragraphs, tables and pictures of all pages. `area` is where the text stands on them. */
export function blocksOf(pages: readonly Page[], area: Box): Block[] {
  const blocks: Block[] = [];
  const leadings = leadingsOf(pages);
  let startsPage = false;
  for (const page of pages) {
    const own = blocksOn(page, area, leadings);
    const [first, last] = [own[0], blocks.at(-1)];
    if (first && !startsPage && last?.kind === 'paragraph' && first.kind === 'paragraph' && runsOn(last, first.lines))
      last.lines.push(...first.lines);
    else if (first) blocks.push({ ...first, startsPage });
    blocks.push(...own.slice(1));
    const { bottom } = boxAround([...page.lines, ...page.pictures]);
    startsPage = blocks.length > 0 && bottom < SHORT_PAGE * area.bottom;
  }
  return blocks;
}

function blocksOn({ lines, pictures }: Page, area: Box, leadings: ReadonlyMap<number, number>): Block[] {
  const blocks: Block[] = [];
  const waiting = pictures.toSorted((a, b) => a.top - b.top);
  let bottom: number | undefined;
  const add = (box: Box, block: Content): void => {
    const isOnTop = bottom === undefined || box.top < bottom - 2 * USUAL_ROOM;
    blocks.push({ ...block, before: isOnTop ? USUAL_ROOM : Math.max(0, box.top - (bottom ?? 0)) });
    bottom = box.bottom;
  };
  const addPictures = (above: number): void => {
    for (let picture = waiting[0]; picture && picture.top < above; picture = waiting[0]) {
      add(picture, { kind: 'picture', picture });
      waiting.shift();
    }
  };
  for (let at = 0, line = lines[0]; line; line = lines[at]) {
    addPictures(line.top);
    const rows = rowsFrom(lines, at);
    const last = blocks.at(-1);
    if (rows.length > 0) add(boxAround(rows.flat(2)), { kind: 'table', ...gridOf(rows) });
    else if (
      last?.kind === 'paragraph' &&
      belongsTo(last, line, columnOf(last.lines.at(-1) ?? line, lines, area), leadings)
    ) {
      last.lines.push(line);
      bottom = line.bottom;
    } else add(line, { kind: 'paragraph', lines: [line], column: columnOf(line, lines, area) });
    at += rows.flat(2).length || 1;
  }
  addPictures(Infinity);
  return blocks;
}

function rowsFrom(lines: readonly Line[], start: number): Row[] {
  const rows: Row[] = [];
  for (let at = start, row = rowAt(lines, at); row; row = rowAt(lines, at)) {
    const [above, { top }] = [rows.at(-1)?.flat(), boxAround(row.flat())];
    if (above && Math.abs(top - boxAround(above).bottom) > 2 * (above[0]?.size ?? 0)) break;
    rows.push(row);
    at += row.flat().length;
  }
  return rows;
}

/** On a page of two columns, the half that the line is in. */
function columnOf(line: Line, lines: readonly Line[], area: Box): Paragraph['column'] {
  const middle = (area.left + area.right) / 2;
  const isLong = ({ left, right }: Line): boolean => right - left > (area.right - area.left) / 3;
  const halves = [lines.filter(({ right }) => right < middle), lines.filter(({ left }) => left > middle)];
  const own = halves.find((half) => half.includes(line));
  return own && halves.every((half) => half.filter(isLong).length > lines.length / 8) ? boxAround(own) : area;
}

function belongsTo(
  paragraph: Paragraph,
  line: Line,
  column: Paragraph['column'],
  leadings: ReadonlyMap<number, number>,
): boolean {
  const last = paragraph.lines.at(-1) ?? line;
  const step = line.top - last.top;
  if (step < 0) return runsOn({ ...paragraph, column }, [line]);
  const leading = Math.min(leadings.get(last.size) ?? Infinity, 2.4 * last.size);
  const isIndented = paragraph.lines.length > 1 && Math.abs(line.left - last.left) > line.size / 2;
  const isCentred = Math.abs(line.left + line.right - last.left - last.right) < line.size;
  return step <= leading + last.size / 6 && (!isIndented || isCentred) && wraps(last, line, column);
}

/** Whether a paragraph goes on in the next column, or on the next page. */
function runsOn({ lines, column }: Paragraph, [next]: readonly Line[]): boolean {
  const last = lines.at(-1);
  if (!last || !next || !wraps(last, next, column)) return false;
  return !/[.!?:。]["”’)]?\s*$/.test(textOf(last)) || /^\p{Ll}/u.test(textOf(next));
}

/** A line was wrapped if the next one's first word had no room on it. */
function wraps(last: Line, next: Line, column: Paragraph['column']): boolean {
  const text = textOf(next).trim();
  const isBold = ({ runs }: Line): boolean => runs.every((run) => run.isBold || !run.text.trim());
  // The lines of a listing stay lines, and OCR guesses a size for each line.
  const isListing = [...last.runs, ...next.runs].every(({ family }) => /Courier|Mono|Consolas/.test(family));
  if (
    isListing ||
    Math.abs(last.size - next.size) > last.size / 8 ||
    MARKER.test(text) ||
    (isBold(last) && !usual(next.runs, (run) => run.isBold))
  )
    return false;
  const word = /^[^\s\p{sc=Han}]*/u.exec(text)?.[0].length ?? 0;
  const needed = ((next.right - next.left) / text.length) * (1.2 * word + 3);
  // A quotation is indented on both sides, and a centred line has room on both.
  const isWide = last.right - last.left > (column.right - column.left) / 2;
  return isWide && last.right + needed > column.right - Math.max(0, last.left - column.left);
}

/** For each size of letters, the commonest step from one line to the next. */
function leadingsOf(pages: readonly Page[]): Map<number, number> {
  const counts = new Map<string, number>();
  for (const { lines } of pages) {
    for (const [at, { size, top }] of lines.entries()) {
      const step = (lines[at + 1]?.top ?? top) - top;
      if (step >= size && lines[at + 1]?.size === size)
        counts.set(`${size} ${step}`, (counts.get(`${size} ${step}`) ?? 0) + 1);
    }
  }
  const rising = [...counts].sort((a, b) => a[1] - b[1]).map(([key]) => key.split(' ').map(Number));
  return new Map(rising.map(([size = 0, step = 0]) => [size, step]));
}
