import { DomUtils, parseDocument } from 'htmlparser2';
import { childrenNamed, descendants, type Element } from '../xml.js';

/** All lengths are in half points, as Word measures letters, from the top left of the page. */
export interface Box {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

export interface Font {
  readonly family: string;
  readonly size: number;
  readonly color: string;
}

export interface Run extends Font {
  readonly text: string;
  readonly isBold: boolean;
  readonly isItalic: boolean;
  readonly link?: string | undefined;
}

/** Words that follow one another as in a sentence. Each cell of a table has lines of its own. */
export interface Line extends Box {
  readonly runs: readonly Run[];
  /** That of most of its letters. */
  readonly size: number;
}

export interface Picture extends Box {
  readonly path: string;
}

export interface Page {
  readonly width: number;
  readonly height: number;
  /** In the order in which they are drawn, which is nearly always that of reading. */
  readonly lines: readonly Line[];
  readonly pictures: readonly Picture[];
}

export const BULLET = /^[•◦▪▫■□●○‣·–*\p{Co}-]$/u;
/** What stands before an item of a list. */
export const MARKER = /^(?:[•◦▪▫■□●○‣·–*\p{Co}-]|\(?(?:\d{1,3}(?:\.\d+)*|[a-z]|[ivx]+)[.)])(?=\s|$)/u;
/** A gap of more than so many letters' sizes divides two cells. Justified text has spaces that are nearly as wide. */
const GAP = 1.1;

/** Word's nearest to the fonts of PostScript and TeX. */
const FAMILIES = {
  'Times New Roman': /^(Times|NimbusRom|CM(R|BX|TI|MI)\d|LMRoman|SFRM)/,
  Arial: /^(Helvetica|NimbusSan|CMSS|LMSans)/,
  'Courier New': /^(Courier|NimbusMon|CMTT|LMMono)/,
};

/** Reads what `pdftohtml -xml -zoom 2` prints. */
export function readPages(xml: string): Page[] {
  const root = parseDocument(xml, { xmlMode: true });
  const fonts = new Map(descendants(root, 'fontspec').map(({ attribs }) => [attribs.id, fontOf(attribs)]));
  return descendants(root, 'page').map((page) => {
    const pieces = childrenNamed(page, 'text').map((text): Line => {
      const font = fonts.get(text.attribs.font) ?? fontOf({});
      const runs = runsIn(text, { ...font, text: '', isBold: false, isItalic: false });
      return { ...boxOf(text), runs, size: font.size };
    });
    return {
      width: Number(page.attribs.width),
      height: Number(page.attribs.height),
      lines: linesOf(withMarkersFirst(pieces.filter((one) => textOf(one).trim()))),
      pictures: childrenNamed(page, 'image').map((image) => ({ ...boxOf(image), path: image.attribs.src ?? '' })),
    };
  });
}

export function textOf({ runs }: Pick<Line, 'runs'>): string {
  return runs.map(({ text }) => text).join('');
}

/** The value that most letters have. */
export function usual<T>(runs: readonly Run[], valueIn: (run: Run) => T): T | undefined {
  const counts = new Map<T, number>();
  for (const run of runs) counts.set(valueIn(run), (counts.get(valueIn(run)) ?? 0) + run.text.length);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

export function boxAround(boxes: readonly Box[]): Box {
  const edge = (side: keyof Box, pick: (a: number, b: number) => number): number =>
    boxes.reduce((best, box) => pick(best, box[side]), boxes[0]?.[side] ?? 0);
  const { min, max } = Math;
  return { left: edge('left', min), right: edge('right', max), top: edge('top', min), bottom: edge('bottom', max) };
}

export function isBeside(one: Box, other: Box): boolean {
  const shared = Math.min(one.bottom, other.bottom) - Math.max(one.top, other.top);
  return shared > Math.min(one.bottom - one.top, other.bottom - other.top) / 2;
}

function isMarker(line: Line): boolean {
  return textOf(line).trim().replace(MARKER, '') === '';
}

/** A browser draws the bullets and numbers of a list apart from its items. */
function withMarkersFirst(pieces: readonly Line[]): Line[] {
  const items = new Map<Line, Line>();
  for (const [at, marker] of pieces.entries()) {
    const isNear = (one: Line | undefined): boolean =>
      one !== undefined && isBeside(one, marker) && Math.abs(one.left - marker.right - marker.size) < 1.5 * marker.size;
    const isAlone = isMarker(marker) && ![pieces[at - 1], pieces[at + 1]].some((one) => one && isBeside(one, marker));
    const item = isAlone && pieces.find((one) => !isMarker(one) && !items.has(one) && isNear(one));
    if (item) items.set(item, marker);
  }
  const moved = new Set(items.values());
  return pieces.flatMap((piece) => (moved.has(piece) ? [] : [items.get(piece) ?? [], piece].flat()));
}

/** A narrow gap divides two cells too, where a wide one in another row shows that a column starts. */
function linesOf(pieces: readonly Line[]): Line[] {
  const rough = joined(pieces, new Set());
  const cells = rough.filter((line, at) => at > 0 && isBeside(rough[at - 1] ?? line, line));
  return joined(pieces, new Set(cells.map(({ left }) => left)));
}

function joined(pieces: readonly Line[], columns: ReadonlySet<number>): Line[] {
  const lines: Line[] = [];
  for (const piece of pieces) {
    const last = lines.at(-1);
    const gap = last ? piece.left - last.right : 0;
    const size = Math.max(last?.size ?? 0, piece.size);
    const widest = last && isMarker(last) ? 3 : columns.has(piece.left) ? GAP / 2 : GAP;
    if (!last || !isBeside(last, piece) || gap < -size || gap > widest * size) {
      lines.push(piece);
      continue;
    }
    const isSpaced = gap > size / 6 && !/\s/.test(textOf(last).slice(-1) + textOf(piece).charAt(0));
    const space = isSpaced ? last.runs.slice(-1).map((run) => ({ ...run, text: ' ' })) : [];
    const runs = [...last.runs, ...space, ...piece.runs];
    lines.splice(-1, 1, { ...boxAround([last, piece]), runs, size: usual(runs, (run) => run.size) ?? size });
  }
  return lines;
}

function runsIn(element: Element, outer: Run): Run[] {
  return element.children.flatMap((node) => {
    const inner = 'attribs' in node ? node : undefined;
    const text = DomUtils.textContent(node).replace(/[\ufb00-\ufb06]/g, (one) => one.normalize('NFKC'));
    if (!inner) return { ...outer, text };
    // Any other link leads to a page of the PDF.
    const link = /^(https?|mailto):/.test(inner.attribs.href ?? '') ? inner.attribs.href : outer.link;
    const [isBold, isItalic] = [outer.isBold || inner.name === 'b', outer.isItalic || inner.name === 'i'];
    return runsIn(inner, { ...outer, link, isBold, isItalic });
  });
}

/** A PDF calls Times New Roman ABCDEF+TimesNewRomanPSMT. */
function fontOf({ family = '', size = '22', color = '#000000' }: Element['attribs']): Font {
  const name = family.replace(/^[A-Z]{6}\+|(PS)?(MT)?([-,](Bold|Ital|Obl|Reg|Roman|Medi|Book).*)?$/g, '');
  const [known] = Object.entries(FAMILIES).find(([, names]) => names.test(name)) ?? [];
  return {
    family: known ?? name.replace(/-|(?<=[a-z])(?<!Deja)(?=[A-Z])/g, ' '),
    size: Math.max(2, Number(size)),
    color: color.slice(1),
  };
}

/** What is mirrored has a negative side. */
function boxOf({ attribs }: Element): Box {
  const [left = 0, top = 0, width = 0, height = 0] = ['left', 'top', 'width', 'height'].map((one) =>
    Number(attribs[one]),
  );
  const [right, bottom] = [Math.max(left, left + width), Math.max(top, top + height)];
  return { left: right - Math.abs(width), top: bottom - Math.abs(height), right, bottom };
}
