import { readFileSync } from 'node:fs';
import { compare } from '../../system/compare.js';
import { reasonOf, SfluxError } from '../../system/error.js';
import { writeChunks } from './chunks.js';

export interface Layout {
  /** Spaces a level; with 0 there is no white space at all. */
  readonly indent: number;
  readonly sortKeys?: boolean;
}

// Commas and colons are left out, since valid JSON has them in known places.
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}]|[^\s"[\]{},:]+/g;

/** Changes only white space and the order of keys: no number is rounded, and no repeated key is lost. */
export function layOutJson(input: string, layout: Layout, output: string): void {
  const tokens = readJson(input).matchAll(TOKEN);
  const next = (): string => tokens.next().value?.[0] ?? '';
  writeChunks(output, [Buffer.from(`${render(next(), next, layout, layout.indent > 0 ? '\n' : '')}\n`)]);
}

function readJson(path: string): string {
  const bytes = readFileSync(path);
  try {
    const text = new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    JSON.parse(text);
    return text;
  } catch (error) {
    throw new SfluxError('failed', `${path}: cannot read it as JSON`, { details: [reasonOf(error)] });
  }
}

/** The value that starts with `first`. `margin` goes before its closing bracket. */
function render(first: string, next: () => string, layout: Layout, margin: string): string {
  if (first !== '[' && first !== '{') return first;
  const closing = first === '[' ? ']' : '}';
  const inner = margin + ' '.repeat(layout.indent);
  const colon = layout.indent > 0 ? ': ' : ':';
  const members: { key: string; text: string }[] = [];
  for (let token = next(); token !== closing; token = next()) {
    if (first === '[') members.push({ key: '', text: render(token, next, layout, inner) });
    else members.push({ key: JSON.parse(token), text: token + colon + render(next(), next, layout, inner) });
  }
  if (members.length === 0) return first + closing;
  if (layout.sortKeys) members.sort((a, b) => compare(a.key, b.key));
  return first + members.map(({ text }) => inner + text).join(',') + margin + closing;
}
