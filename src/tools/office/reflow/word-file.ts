import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { zipSync } from 'fflate';
import { escapeXml } from '../xml-edit.js';
import { blocksOf } from './blocks.js';
import type { Margins } from './margins.js';
import { boxAround, isBeside, type Line, type Page, type Run, usual } from './pages.js';
import { lineJoiner } from './prose.js';
import { blockXml, fontsXml, type Setting, TWIPS, tabbedXml } from './word-body.js';

const SCHEMAS = 'http://schemas.openxmlformats.org';
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const NAMESPACES = `xmlns:w="${SCHEMAS}/wordprocessingml/2006/main" xmlns:r="${RELATIONS}" xmlns:wp="${SCHEMAS}/drawingml/2006/wordprocessingDrawing"`;
const TYPE = 'application/vnd.openxmlformats-officedocument.wordprocessingml';
const ROOTS = { document: 'document', styles: 'styles', numbering: 'numbering', header: 'hdr', footer: 'ftr' };
const BULLETS = `<w:abstractNum w:abstractNumId="0"><w:lvl w:ilvl="0"><w:numFmt w:val="bullet"/><w:lvlText w:val="•"/></w:lvl></w:abstractNum>
<w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>`;
const HEADING_LEVELS = 4;
/** An inch. */
const USUAL_MARGIN = 144;

/** A docx file with the paper of the first page. */
export function wordFile({ pages, header, footer, numbers }: Margins, paper: Page): Uint8Array {
  const files: Record<string, Uint8Array> = {};
  const relations: string[] = [];
  const relate = (kind: string, target: string): string => {
    if (kind === 'image') files[`word/media/${basename(target)}`] = readFileSync(target);
    const to = kind === 'image' ? `media/${basename(target)}` : target;
    return `rId${relations.push(relation(relations.length + 1, kind, to))}`;
  };
  const setting = { ...settingOf(pages, paper), relate };
  const body = blocksOf(pages, setting.area).map((block, at) => blockXml(block, setting, at + 1));
  // The relations are the body's alone, so a link in a header becomes text.
  const joined = (lines: readonly Line[]): Run[] => setting.joined(lines).map((run) => ({ ...run, link: undefined }));
  const margin = (lines: readonly Line[]): string =>
    rowsOf(lines)
      .map((row) => tabbedXml(row, { ...setting, joined }, '', '', numbers))
      .join('');
  const parts = { styles: stylesXml(setting), numbering: BULLETS, header: margin(header), footer: margin(footer) };
  const present = Object.entries(parts).filter(([, xml]) => xml);
  const references = present.map(([name]) => {
    const id = relate(name, `${name}.xml`);
    return /header|footer/.test(name) ? `<w:${name}Reference w:type="default" r:id="${id}"/>` : '';
  });
  const section = `<w:sectPr>${references.join('')}${paperXml(paper, setting)}</w:sectPr>`;
  const ending = body.at(-1)?.endsWith('</w:tbl>') ? '<w:p/>' : '';
  present.push(['document', `<w:body>${body.join('\n')}${ending}${section}</w:body>`]);

  const put = (name: string, xml: string): void => {
    files[name] = Buffer.from(`<?xml version="1.0" encoding="UTF-8"?>\n${xml}`);
  };
  const list = (entries: string): string =>
    `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${entries}</Relationships>`;
  for (const [name, xml] of present) {
    const root = `w:${ROOTS[name as keyof typeof ROOTS]}`;
    put(`word/${name}.xml`, `<${root} ${NAMESPACES}>${xml}</${root}>`);
  }
  put('word/_rels/document.xml.rels', list(relations.join('')));
  put('_rels/.rels', list(relation(1, 'officeDocument', 'word/document.xml')));
  put('[Content_Types].xml', typesXml(present.map(([name]) => name)));
  // Programs tell the type of a package by its first parts.
  const ordered = Object.entries(files).reverse();
  return zipSync(Object.fromEntries(ordered), { mtime: new Date(1980, 0, 1) });
}

function settingOf(pages: readonly Page[], { width, height }: Page): Omit<Setting, 'relate'> {
  const lines = pages.flatMap((page) => page.lines);
  const runs = lines.flatMap((line) => line.runs);
  const size = usual(runs, (run) => run.size) ?? 22;
  const font = { size, family: usual(runs, (run) => run.family) ?? '', color: '000000' };
  const headings = [...new Set(lines.map((line) => line.size))]
    .filter((one) => one > 1.12 * size)
    .sort((a, b) => b - a);
  // A few lines may stick out into the margin.
  const edge = (places: number[]): number => places.sort((a, b) => a - b)[Math.floor(places.length / 50)] ?? 0;
  const left = Math.max(0, Math.min(width / 4, edge(lines.map((line) => line.left))));
  const right = Math.min(width, Math.max(-edge(lines.map((line) => -line.right)), width - 1.5 * left));
  const all = boxAround(lines);
  const top = Math.max(0, Math.min(all.top, USUAL_MARGIN));
  const area = { left, right, top, bottom: Math.min(height, Math.max(all.bottom, height - USUAL_MARGIN)) };
  return { area, font, headings: headings.slice(0, HEADING_LEVELS), joined: lineJoiner(lines) };
}

function rowsOf(lines: readonly Line[]): Line[][] {
  const firsts = lines
    .filter((line) => lines.find((one) => isBeside(one, line)) === line)
    .sort((a, b) => a.top - b.top);
  return firsts.map((first) => lines.filter((line) => isBeside(first, line)).sort((a, b) => a.left - b.left));
}

function stylesXml({ font, headings }: Setting): string {
  const defaults = `<w:docDefaults><w:rPrDefault><w:rPr>${fontsXml(font.family)}<w:sz w:val="${font.size}"/></w:rPr></w:rPrDefault></w:docDefaults>`;
  const normal = '<w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/></w:style>';
  const levels = headings.map(
    (size, at) => `<w:style w:type="paragraph" w:styleId="Heading${at + 1}"><w:name w:val="heading ${at + 1}"/>
<w:basedOn w:val="Normal"/><w:next w:val="Normal"/><w:pPr><w:keepNext/><w:outlineLvl w:val="${at}"/></w:pPr><w:rPr><w:sz w:val="${size}"/></w:rPr></w:style>`,
  );
  return defaults + normal + levels.join('');
}

function paperXml({ width, height }: Page, { area }: Setting): string {
  const margins = { top: area.top, right: width - area.right, bottom: height - area.bottom, left: area.left };
  const all = { ...margins, header: margins.top / 2, footer: margins.bottom / 2, gutter: 0 };
  const sides = Object.entries(all).map(([side, size]) => `w:${side}="${Math.round(TWIPS * size)}"`);
  const turn = width > height ? ' w:orient="landscape"' : '';
  return `<w:pgSz w:w="${TWIPS * width}" w:h="${TWIPS * height}"${turn}/><w:pgMar ${sides.join(' ')}/>`;
}

function relation(number: number, kind: string, target: string): string {
  const mode = kind === 'hyperlink' ? ' TargetMode="External"' : '';
  return `<Relationship Id="rId${number}" Type="${RELATIONS}/${kind}" Target="${escapeXml(target)}"${mode}/>`;
}

function typesXml(parts: readonly string[]): string {
  const known = {
    rels: 'application/vnd.openxmlformats-package.relationships+xml',
    xml: 'application/xml',
    png: 'image/png',
    jpg: 'image/jpeg',
  };
  const entries = [
    ...Object.entries(known).map(([extension, type]) => `<Default Extension="${extension}" ContentType="${type}"/>`),
    ...parts.map(
      (name) =>
        `<Override PartName="/word/${name}.xml" ContentType="${TYPE}.${name}${name === 'document' ? '.main' : ''}+xml"/>`,
    ),
  ];
  return `<Types xmlns="${SCHEMAS}/package/2006/content-types">${entries.join('')}</Types>`;
}
