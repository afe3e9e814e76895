import { type Evidence, hint } from '../evidence.js';
import type { TextSample } from './detector.js';

const DELIMITERS = [
  ['\t', 'text/tab-separated-values', 'tabs'],
  [',', 'text/csv', 'commas'],
  [';', 'text/csv', 'semicolons'],
] as const;

const WINDOW = 4096;
const LONGEST_TITLE = 4;

/** Delimited text has the same number of fields in every row, save perhaps a few lines of title above the header. */
export function table({ text, whole }: TextSample): Evidence | undefined {
  // A quoted field may hold delimiters and line ends.
  const bare = text.slice(0, WINDOW).replace(/(^|[\t,;\r\n]) ?"(?:[^"]|"")*"(?=[\t,;\r\n]|$)/g, '$1q');
  const lines = bare
    .split(/\r\n?|\n/)
    .slice(0, whole && text.length <= WINDOW ? undefined : -1)
    .filter((line) => line.trim());
  for (const [delimiter, type, name] of DELIMITERS) {
    if (lines.filter((line) => line.includes(delimiter)).length < lines.length / 2) continue;
    const width = widthOf(lines.map((line) => line.split(delimiter)));
    if (width) return hint(type, `has rows of ${width} fields, separated by ${name}`);
  }
  return undefined;
}

function widthOf(all: readonly string[][]): number | undefined {
  const width = all[all.length >> 1]?.length ?? 0;
  const rows = all.filter((row) => row.length === width);
  const title = width > 2 && rows.length > 3 ? all.findIndex((row) => row.length === width) : 0;
  const odd = all.length - rows.length - Math.min(title, LONGEST_TITLE);
  if (width < 2 || rows.length < 2 || odd > (rows.length < 3 ? 0 : 1 + rows.length / 20)) return undefined;
  const most = (test: (row: string[]) => boolean): boolean => rows.filter(test).length > rows.length / 2;
  // Indented code, statements that end in a semicolon, and sentences with a comma each.
  const lookalike =
    most((row) => row.filter((field) => field.trim()).length < 2) ||
    most((row) => /^ .* .* |^ .*[.!?]$/.test(row.at(-1)?.slice(0, 200) ?? '')) ||
    (width === 2 && rows.length === 2 && most((row) => row[1]?.startsWith(' ') === true));
  return lookalike ? undefined : width;
}
