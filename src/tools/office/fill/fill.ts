import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { SfluxError } from '../../../system/error.js';
import { kindOf } from '../../../system/paths.js';
import { MOST_PARTS, tooManyParts } from '../../parts-limit.js';
import { columnsOf } from '../../table/columns.js';
import { openContents, type Reading, textGridOf } from '../../table/contents.js';
import { fileNamer } from '../../table/edits/edits.js';
import { isZip, withPackage } from '../package.js';
import { documentTemplate } from './document-template.js';
import { Placeholders, type Template } from './placeholders.js';
import { textTemplate } from './text-template.js';

interface Filling extends Reading {
  /** A table, or a folder that holds nothing else. */
  readonly data: string;
  readonly column: string | undefined;
  readonly syntax: 'text' | 'markdown' | 'html';
}

/** Writes a copy of the document into `folder` for each row of the table. */
export async function fill(
  input: string,
  { data, column, syntax, ...reading }: Filling,
  folder: string,
): Promise<void> {
  const path = kindOf(data) === 'folder' ? join(data, readdirSync(data)[0] ?? 'table') : data;
  const { header, rows: read } = textGridOf(await openContents(path, reading));
  const rows = [...read()];
  if (rows.length === 0) throw new SfluxError('failed', 'the table has no rows below its header');
  if (rows.length > MOST_PARTS) throw tooManyParts(rows.length);
  const table = { path: 'the table', header };
  const placeholders = new Placeholders(table);
  const write = async (template: Template): Promise<void> => {
    const naming = column === undefined ? undefined : columnsOf(table, column);
    const [first, nameFor] = [placeholders.firstColumn(), fileNamer()];
    mkdirSync(folder, { recursive: true });
    for (const [at, row] of rows.entries()) {
      const number = String(at + 1).padStart(String(rows.length).length, '0');
      const words = naming?.map((place) => row[place]) ?? [number, row[first]];
      writeFileSync(join(folder, nameFor(words.join(' ').trim()) + extname(input)), await template(row));
    }
  };
  if (isZip(input)) await withPackage(input, async (parts) => write(await documentTemplate(parts, placeholders)));
  else await write(textTemplate(input, syntax, placeholders));
}
