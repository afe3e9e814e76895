import { SfluxError } from '../../../system/error.js';
import { warn } from '../../program.js';
import { isBlank } from '../csv/layout.js';
import type { Grid } from '../value.js';

const RULE = /^(?=.*\|) {0,3}\|?\s*:?-+:?\s*(?:\|\s*:?-+:?\s*)*\|?\s*$/;
const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', nbsp: '\xa0' };

/** A table in GitHub's dialect, in which no character of a cell is read as markup. */
export function* markdownText({ title, header, rows }: Grid<string>): Generator<string> {
  for (const row of title) {
    // These marks mean something only at the start of a line.
    const line = escaped(row.join(' ').trim()).replace(/^(\d*)([-+=#.)])/, '$1\\$2');
    if (line) yield `${line}\n\n`;
  }
  if (header.length === 0) return;
  const lineOf = (row: readonly string[]): string => `| ${row.map(escaped).join(' | ')} |\n`;
  yield `${lineOf(header)}|${'---|'.repeat(header.length)}\n`;
  for (const row of rows()) yield lineOf(row);
}

export function escaped(text: string): string {
  return text.replace(/[[\]\\`*_<>&|~^$:{]/g, '\\$&').replace(/\r\n?|\n/g, '<br>');
}

/** The first table of a Markdown file. Emphasis and links in its cells stay as they are written. */
export function readMarkdown(path: string, text: string): Grid<string> {
  const lines = text.replace(/^(```|~~~).*?^\1/gms, 'code').split(/\r\n?|\n/);
  const rule = lines.findIndex((line, at) => RULE.test(line) && lines[at - 1]?.includes('|'));
  if (rule < 0) throw new SfluxError('failed', `${path}: it has no table`);
  const after = lines.findIndex((line, at) => at > rule && !line.includes('|'));
  const end = after < 0 ? lines.length : after;
  if (lines.slice(end).some((line) => RULE.test(line))) warn('it has several tables, and only the first is converted');
  else if (!isBlank([...lines.slice(0, rule - 1), ...lines.slice(end)])) warn('the text around the table is left out');

  const rows = [lines[rule - 1] ?? '', ...lines.slice(rule + 1, end)].map(cellsOf);
  const width = rows.reduce((most, row) => Math.max(most, row.length), 0);
  const filled = rows.filter((row) => !isBlank(row)).map((row) => [...row, ...Array(width - row.length).fill('')]);
  return { title: [], header: filled[0] ?? [], rows: () => filled.slice(1) };
}

function cellsOf(line: string): string[] {
  const cells = Array.from(
    `${line.trim().replace(/^\|/, '')}|`.matchAll(/((?:[^\\|]|\\.)*)\|/g),
    ([, cell = '']) => cell,
  );
  if (cells.at(-1) === '') cells.pop();
  const plain = (_: string, mark?: string, entity = ''): string => mark ?? ENTITIES[entity] ?? '\n';
  return cells.map((cell) => cell.trim().replace(/\\([!-/:-@[-`{-~])|&(amp|lt|gt|quot|nbsp);|<br ?\/?>/g, plain));
}
