import { randomUUID } from 'node:crypto';
import { DomUtils } from 'htmlparser2';
import { replaceIn, stretchesOf, TEXT_PARTS } from '../edits/replace.js';
import { type Edits, has, type Package, repack } from '../package.js';
import { childrenOf, descendants, readPart } from '../xml.js';
import { escapeXml, serialize } from '../xml-edit.js';
import { fieldsToPlaceholders } from './merge-fields.js';
import { PLACEHOLDER, type Placeholders, type Template } from './placeholders.js';

const [SETTINGS, SOURCES] = ['word/settings.xml', 'word/_rels/settings.xml.rels'];

/** A docx, pptx or ODT file is parsed once. A mark then stands in its XML for each value. */
export async function documentTemplate(parts: Package, placeholders: Placeholders): Promise<Template> {
  const mark = randomUUID();
  const marked = new Map<string, string>();
  const isBody = (name: string): number => Number(/document|content|slides\//.test(name));
  for (const part of parts.names.filter((name) => TEXT_PARTS.test(name)).sort((a, b) => isBody(b) - isBody(a))) {
    const root = await readPart(parts, part);
    fieldsToPlaceholders(root);
    for (const texts of stretchesOf(root, !part.includes('/'))) {
      const whole = texts.map(({ data }) => data).join('');
      for (const placeholder of new Set(whole.match(PLACEHOLDER))) {
        const column = placeholders.columnOf(placeholder);
        if (column !== undefined) replaceIn(texts, placeholder, `${mark}:${column};`);
      }
    }
    const xml = serialize(root);
    if (xml.includes(mark)) marked.set(part, xml);
  }
  const shared = await withoutDataSource(parts);
  return (row) => {
    const edits: Edits = new Map(shared);
    for (const [part, xml] of marked) {
      const value = (_: string, column: string, at: number): string =>
        escapeXml(row[Number(column)]?.trim() ?? '').replace(/\r\n?|\n/g, () => lineBreak(part, xml, at));
      edits.set(part, xml.replace(new RegExp(`${mark}:(\\d+);`, 'g'), value));
    }
    return repack(parts, edits);
  };
}

function lineBreak(part: string, xml: string, at: number): string {
  if (part.startsWith('word/')) return '</w:t><w:br/><w:t xml:space="preserve">';
  if (!part.startsWith('ppt/')) return '<text:line-break/>';
  // In slides a break stands between two runs, and the second needs the format of the first.
  return `</a:t></a:r><a:br/>${xml.slice(xml.lastIndexOf('<a:r>', at), xml.lastIndexOf('<a:t', at))}<a:t>`;
}

/** Word would ask each reader for the table that the template was tied to, and show them its path. */
async function withoutDataSource(parts: Package): Promise<Edits> {
  const edits: Edits = new Map();
  const settings = has(parts, SETTINGS) ? await readPart(parts, SETTINGS) : undefined;
  const [tie] = descendants(settings, 'mailMerge');
  if (!settings || !tie) return edits;
  DomUtils.removeElement(tie);
  edits.set(SETTINGS, serialize(settings));
  if (!has(parts, SOURCES)) return edits;
  const relations = await readPart(parts, SOURCES);
  for (const one of childrenOf(relations))
    if (/\/(mailMerge\w*|recipientData)$/.test(one.attribs.Type ?? '')) DomUtils.removeElement(one);
  return edits.set(SOURCES, serialize(relations));
}
