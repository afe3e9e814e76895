import { type Line, type Page, textOf } from './pages.js';

/** The share of a page's height, at its top and at its bottom, in which a header or a footer stands. */
const EDGE = 0.1;

export interface Margins {
  readonly pages: readonly Page[];
  readonly header: readonly Line[];
  readonly footer: readonly Line[];
  /** The number that one of their lines shows for its page, by that line. */
  readonly numbers: ReadonlyMap<Line, string>;
}

/** Takes out the lines that most pages repeat at their top or bottom, the same but for the number of the page. */
export function withoutMargins(pages: readonly Page[]): Margins {
  const places = new Map<string, { line: Line; page: number; number?: string }[]>();
  for (const [page, { lines, height }] of pages.entries()) {
    for (const line of lines.filter(({ top, bottom }) => bottom < EDGE * height || top > (1 - EDGE) * height)) {
      const [text, edge] = [textOf(line).trim(), `${line.top < height / 2 ? 'header' : 'footer'} ${line.top}`];
      const counted = [...text.matchAll(/\d+/g)].map(({ 0: number, index }) => ({
        key: `${text.slice(0, index)}\n${Number(number) - page}\n${text.slice(index + number.length)}`,
        number,
      }));
      for (const { key, number } of [{ key: text, number: undefined }, ...counted]) {
        const entry = { line, page, number };
        if (!places.get(`${edge} ${key}`)?.push(entry)) places.set(`${edge} ${key}`, [entry]);
      }
    }
  }
  const repeated = [...places].filter(
    ([, all]) => new Set(all.map(({ page }) => page)).size > Math.max(1, pages.length / 2),
  );
  const gone = new Set(repeated.flatMap(([, all]) => all.map(({ line }) => line)));
  const linesAt = (edge: string): Line[] =>
    repeated.flatMap(([key, [first]]) => (first && key.startsWith(edge) ? first.line : []));
  return {
    pages: pages.map((page) => ({ ...page, lines: page.lines.filter((line) => !gone.has(line)) })),
    header: linesAt('header'),
    footer: linesAt('footer'),
    numbers: new Map(repeated.flatMap(([, [first]]) => (first?.number ? [[first.line, first.number]] : []))),
  };
}
