import { escapeXml } from '../xml-edit.js';
import type { Block, Paragraph } from './blocks.js';
import { type Box, BULLET, boxAround, type Font, type Line, MARKER, type Picture, type Run, textOf } from './pages.js';
import { sliced } from './prose.js';

/** What all the blocks of a document are written with. */
export interface Setting {
  readonly area: Box;
  readonly font: Font;
  /** The sizes of the headings, from the largest. */
  readonly headings: readonly number[];
  joined(lines: readonly Line[]): Run[];
  /** Gives the id of a relation to a picture's file, or to an address. */
  relate(kind: 'image' | 'hyperlink', target: string): string;
}

/** Word's units for a half point: twentieths of a point, and those of drawings. */
export const TWIPS = 10;
const EMUS = 6350;
const LONGEST_HEADING = 200;
const DRAWING = 'http://schemas.openxmlformats.org/drawingml/2006';

export function blockXml(block: Block, setting: Setting, number: number): string {
  const start = block.startsPage ? '<w:pageBreakBefore/>' : '';
  const spacing = `<w:spacing w:before="${TWIPS * block.before}"/>`;
  if (block.kind === 'paragraph') return paragraphXml(block, setting, start, spacing);
  if (block.kind === 'picture') {
    const place = `${start}${spacing}<w:ind w:left="${TWIPS * (block.picture.left - setting.area.left)}"/>`;
    return `<w:p><w:pPr>${place}</w:pPr><w:r>${pictureXml(block.picture, setting, number)}</w:r></w:p>`;
  }
  const [only = [], second] = block.rows;
  if (!second && only.every(({ length }) => length === 1)) return tabbedXml(only.flat(), setting, start, spacing);
  // A table has no room of its own above it, and Word joins two that touch.
  const room = `<w:spacing w:line="${TWIPS * Math.max(2, block.before)}" w:lineRule="exact"/>`;
  return `<w:p><w:pPr>${start}${room}</w:pPr></w:p>${tableXml(block, setting)}`;
}

/** Lines that stand beside one another, as in a letterhead. `numbers` has the texts that count the pages. */
export function tabbedXml(
  lines: readonly Line[],
  setting: Setting,
  start = '',
  spacing = '',
  numbers?: ReadonlyMap<Line, string>,
): string {
  const { area } = setting;
  const isFirst = (line: Line): boolean => line === lines[0] && line.left - area.left < line.size;
  const stops = lines
    .filter((line) => !isFirst(line))
    .map((line) => {
      const side = alignmentOf([line], area);
      const place = { left: line.left, center: (line.left + line.right) / 2, right: line.right, both: line.left }[side];
      return `<w:tab w:val="${side}" w:pos="${TWIPS * (place - area.left)}"/>`;
    });
  const texts = lines.map((line) => {
    const [runs, number] = [setting.joined([line]), numbers?.get(line)];
    const at = number ? textOf({ runs }).search(new RegExp(`(?<!\\d)${number}(?!\\d)`)) : -1;
    const part = (from: number, to?: number): string => runsXml(sliced(runs, from, to), setting);
    const end = at + (number?.length ?? 0);
    const text =
      at < 0 ? part(0) : `${part(0, at)}<w:fldSimple w:instr="PAGE">${part(at, end)}</w:fldSimple>${part(end)}`;
    return `${isFirst(line) ? '' : '<w:r><w:tab/></w:r>'}${text}`;
  });
  const tabs = stops.length > 0 ? `<w:tabs>${stops.join('')}</w:tabs>` : '';
  return `<w:p><w:pPr>${start}${tabs}${spacing}</w:pPr>${texts.join('')}</w:p>`;
}

function paragraphXml({ lines, column }: Paragraph, setting: Setting, start: string, spacing: string): string {
  const [first, second = first] = lines;
  if (!first || !second) return '';
  const runs = setting.joined(lines);
  const text = textOf({ runs });
  const level = text.length < LONGEST_HEADING ? setting.headings.indexOf(first.size) + 1 : 0;
  const marker = level ? undefined : MARKER.exec(text)?.[0];
  const indent = (line: Line): number => TWIPS * Math.max(0, line.left - column.left);
  if (marker) {
    const rest = runsXml(sliced(runs, text.length - text.slice(marker.length).trimStart().length), setting);
    const hanging = `${spacing}<w:ind w:left="${indent(first) + 400}" w:hanging="400"/>`;
    // A number stays text, since a contract's own may not be those that Word would count.
    return BULLET.test(marker)
      ? `<w:p><w:pPr>${start}<w:numPr><w:ilvl w:val="0"/><w:numId w:val="1"/></w:numPr>${hanging}</w:pPr>${rest}</w:p>`
      : `<w:p><w:pPr>${start}${hanging}</w:pPr>${runsXml(sliced(runs, 0, marker.length), setting)}<w:r><w:tab/></w:r>${rest}</w:p>`;
  }
  const side = alignmentOf(lines, column);
  // The second line may be in the next column.
  const left = indent(second.top > first.top ? second : first);
  const lead = indent(first) - left;
  const indents = `<w:ind w:left="${left}" w:${lead < 0 ? 'hanging' : 'firstLine'}="${Math.abs(lead)}"/>`;
  const style = level ? `<w:pStyle w:val="Heading${level}"/>` : '';
  const place = `${side === 'left' || side === 'both' ? indents : ''}<w:jc w:val="${side}"/>`;
  return `<w:p><w:pPr>${style}${start}${spacing}${place}</w:pPr>${runsXml(runs, setting)}</w:p>`;
}

function alignmentOf(
  lines: readonly Line[],
  { left, right }: Paragraph['column'],
): 'left' | 'center' | 'right' | 'both' {
  const leeway = lines[0]?.size ?? 0;
  const isIndented = lines.some((line) => line.left - left > 3 * leeway);
  if (isIndented && lines.every((line) => Math.abs(line.left + line.right - left - right) < leeway)) return 'center';
  if (isIndented && lines.every((line) => right - line.right < leeway / 2)) return 'right';
  return lines.length > 2 && lines.slice(0, -1).every((line) => Math.abs(right - line.right) < leeway / 2)
    ? 'both'
    : 'left';
}

function tableXml({ columns, rows }: Extract<Block, { kind: 'table' }>, setting: Setting): string {
  const { area } = setting;
  const whole = boxAround(columns);
  const sides = columns.map((column, at) => {
    const lines = rows.flatMap((row) => row[at] ?? []);
    const flush = (side: 'left' | 'right'): number =>
      lines.filter((line) => Math.abs(line[side] - column[side]) < 3).length;
    return flush('right') > flush('left') ? 'right' : 'left';
  });
  const edges = columns.map(({ left }, at) =>
    sides[at] === 'left' ? left : Math.round((left + (columns[at - 1]?.right ?? left)) / 2),
  );
  const end = whole.right + setting.font.size / 2;
  const widths = edges.map((edge, at) => TWIPS * Math.max(setting.font.size, (edges[at + 1] ?? end) - edge));
  const cellXml = (lines: readonly Line[], at: number): string => {
    const text = `<w:p><w:pPr><w:jc w:val="${sides[at]}"/></w:pPr>${runsXml(setting.joined(lines), setting)}</w:p>`;
    return `<w:tc><w:tcPr><w:tcW w:w="${widths[at]}" w:type="dxa"/></w:tcPr>${text}</w:tc>`;
  };
  const rule = '<w:tblBorders><w:insideH w:val="single" w:sz="4" w:color="CCCCCC"/></w:tblBorders>';
  const padding = '<w:tblCellMar><w:left w:w="0" w:type="dxa"/><w:right w:w="0" w:type="dxa"/></w:tblCellMar>';
  const place = `<w:tblW w:w="0" w:type="auto"/><w:tblInd w:w="${TWIPS * (whole.left - area.left)}" w:type="dxa"/>`;
  const grid = widths.map((width) => `<w:gridCol w:w="${width}"/>`).join('');
  const body = rows.map((row) => `<w:tr>${row.map(cellXml).join('')}</w:tr>`).join('');
  return `<w:tbl><w:tblPr>${place}${rule}${padding}</w:tblPr><w:tblGrid>${grid}</w:tblGrid>${body}</w:tbl>`;
}

function runsXml(runs: readonly Run[], { font, relate }: Setting): string {
  const pieces: { format: string; link: string | undefined; text: string }[] = [];
  for (const { text, family, size, color, isBold, isItalic, link } of runs) {
    const format = [
      family !== font.family && fontsXml(family),
      isBold && '<w:b/>',
      isItalic && '<w:i/>',
      color !== '000000' && `<w:color w:val="${escapeXml(color)}"/>`,
      size !== font.size && `<w:sz w:val="${size}"/>`,
    ]
      .filter(Boolean)
      .join('');
    const last = pieces.at(-1);
    if (last?.format === format && last.link === link) last.text += text;
    else pieces.push({ format, link, text });
  }
  return pieces
    .map(({ format, link, text }) => {
      const run = `<w:r><w:rPr>${format}</w:rPr><w:t xml:space="preserve">${escapeXml(text)}</w:t></w:r>`;
      return link ? `<w:hyperlink r:id="${relate('hyperlink', link)}">${run}</w:hyperlink>` : run;
    })
    .join('');
}

export function fontsXml(family: string): string {
  return `<w:rFonts w:ascii="${escapeXml(family)}" w:hAnsi="${escapeXml(family)}"/>`;
}

function pictureXml({ left, right, top, bottom, path }: Picture, { relate, area }: Setting, number: number): string {
  const scale = Math.min(1, (area.bottom - area.top) / (bottom - top));
  const size = `cx="${Math.round(EMUS * scale * (right - left))}" cy="${Math.round(EMUS * scale * (bottom - top))}"`;
  const name = `id="${number}" name="Picture ${number}"`;
  return `<w:drawing><wp:inline><wp:extent ${size}/><wp:docPr ${name}/>
<a:graphic xmlns:a="${DRAWING}/main"><a:graphicData uri="${DRAWING}/picture"><pic:pic xmlns:pic="${DRAWING}/picture">
<pic:nvPicPr><pic:cNvPr ${name}/><pic:cNvPicPr/></pic:nvPicPr>
<pic:blipFill><a:blip r:embed="${relate('image', path)}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>
<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext ${size}/></a:xfrm><a:prstGeom prst="rect"/></pic:spPr>
</pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing>`;
}
