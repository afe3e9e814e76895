import { createReadStream } from 'node:fs';
import { createInterface } from 'node:readline';
import { startProgram } from '../../start-program.js';
import type { Document } from '../file/read.js';
import { invert, move, type Point, pointsOf, viewOf } from '../geometry.js';
import type { Finder } from './needle.js';

/** A letter's corners in its page's own coordinates: upper left, upper right, lower left and lower right. */
export type Quad = readonly Point[];

/** A page's text, with the place of each character as MuPDF writes it. A space has none. */
interface Lettering {
  readonly text: string;
  readonly quads: readonly (string | undefined)[];
}

/** One place where the text stands. */
export interface Spot {
  readonly letters: readonly Quad[];
  /** The rest of its last word. */
  readonly tail: readonly Quad[];
  /** With the nearest other letters of its words, since a text layer does not tell where in a word each letter is. */
  readonly word: readonly Quad[];
  /** The letter that follows those. */
  readonly next: Quad | undefined;
}

/** A page that has the text. */
export interface Finding extends Lettering {
  readonly spots: readonly Spot[];
}

/** The listing of a full page takes about a megabyte. */
const PAGES_AT_ONCE = 100;
const NEAREST_LETTERS = 6;
/** In points. */
const MOST_SHIFT = 1;

/** By the page's index. `path` is a file with the pages of `document`, in a private folder. */
export async function locate(path: string, { pages }: Document, find: Finder): Promise<Map<number, Finding>> {
  const found = new Map<number, Finding>();
  let index = 0;
  for await (const { text, quads } of letteringsIn(path, [...pages.keys()])) {
    const page = pages[index++];
    if (!page) continue;
    const { height, matrix } = viewOf(page.dict);
    const placed = (quad: string): Quad => cornersIn(quad).map(([x, y]) => move([x, height - y], invert(matrix)));
    const between = (start: number, end: number): Quad[] =>
      quads.slice(start, end).flatMap((quad) => (quad ? [placed(quad)] : []));
    const spots = find(text).map(({ start, end }): Spot => {
      const first = glyphStart(quads, start);
      const before = /\S*$/.exec(text.slice(Math.max(0, first - NEAREST_LETTERS), first))?.[0].length ?? 0;
      const after = /^\S*/.exec(text.slice(end))?.[0].length ?? 0;
      const last = end + Math.min(after, NEAREST_LETTERS);
      return {
        letters: between(first, end),
        tail: between(end, end + after),
        word: between(first - before, last),
        next: between(last, last + 3)[0],
      };
    });
    if (spots.length > 0) found.set(index - 1, { text, quads, spots });
  }
  if (index !== pages.length) throw new Error(`MuPDF read only ${index} of its pages`);
  return found;
}

/** Fails if a letter that is left on one of the pages has moved. */
export async function checkPlaces(path: string, findings: ReadonlyMap<number, Finding>): Promise<void> {
  const indexes = [...findings.keys()];
  for await (const { quads } of letteringsIn(path, [...indexes])) {
    const index = indexes.shift() ?? 0;
    const before = new Set(findings.get(index)?.quads);
    const corners = [...before].flatMap((quad) => cornersIn(quad ?? '').slice(0, 1));
    const hasStayed = (quad: string): boolean => {
      const [[x, y] = [0, 0]] = cornersIn(quad);
      return corners.some((corner) => Math.abs(corner[0] - x) + Math.abs(corner[1] - y) < MOST_SHIFT);
    };
    if (quads.every((quad) => quad === undefined || before.has(quad) || hasStayed(quad))) continue;
    throw new Error(`MuPDF would move other text on page ${index + 1}; a newer version may not`);
  }
}

export function fromXml(text: string): string {
  const named: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
  return text.replace(/&(?:#(x?[\da-f]{1,6})|(\w+));/gi, (whole, code?: string, name = '') => {
    const point = Number(`0${code}`);
    return code && point <= 0x10ffff ? String.fromCodePoint(point) : (named[name] ?? whole);
  });
}

/** Of the pages with these indexes. */
async function* letteringsIn(path: string, indexes: readonly number[]): AsyncGenerator<Lettering> {
  let page = { text: '', quads: [] as (string | undefined)[] };
  for await (const line of listingOf(path, indexes)) {
    const [, quad, letter] = /^\s*<char (?=.*\bquad="([^"]*)").*\bc="([^"]*)"/.exec(line) ?? [];
    if (letter !== undefined) page.text += fromXml(letter);
    else if (line.includes('</line>') && !page.text.endsWith(' ')) page.text += '\n';
    while (page.quads.length < page.text.length) page.quads.push(letter === ' ' ? undefined : quad);
    if (!line.includes('</page>')) continue;
    yield page;
    page = { text: '', quads: [] };
  }
}

/** `mutool draw` needs no file, but from 1.25 on it gives a letter the height of its own outline, and not of its line. */
async function* listingOf(path: string, indexes: readonly number[]): AsyncGenerator<string> {
  const listing = `${path}.xml`;
  for (let at = 0; at < indexes.length; at += PAGES_AT_ONCE) {
    const numbers = indexes.slice(at, at + PAGES_AT_ONCE).map((index) => index + 1);
    const words = ['convert', '-F', 'stext', '-o', listing, path, numbers.join()];
    await (await startProgram('reads', 'mutool', words, {})).child;
    yield* createInterface({ input: createReadStream(listing) });
  }
}

/** A glyph such as a ligature stands for several characters, of which only the first has a width. */
function glyphStart(quads: Lettering['quads'], index: number): number {
  const hasWidth = (quad: string | undefined): boolean => {
    const [left, right] = cornersIn(quad ?? '');
    return left !== undefined && right !== undefined && Math.hypot(left[0] - right[0], left[1] - right[1]) > 0.01;
  };
  return hasWidth(quads[index])
    ? index
    : Math.max(
        0,
        quads.findLastIndex((quad, at) => at < index && hasWidth(quad)),
      );
}

function cornersIn(quad: string): Point[] {
  return pointsOf(quad.split(' ').map(Number));
}
