import { writeFileSync } from 'node:fs';
import { SfluxError } from '../../../system/error.js';
import { note } from '../../program.js';
import { type Edits, repack, withPackage } from '../package.js';
import { type Element, local, readPart } from '../xml.js';
import { serialize } from '../xml-edit.js';

type Text = Extract<Element['children'][number], { data: string }>;

export const TEXT_PARTS =
  /^(word\/(document|header|footer|footnotes|endnotes)\d*(-\d+)?|ppt\/(slides|notesSlides)\/\w+|content|styles)\.xml$/i;
/** A text does not go on across these. */
const BREAKS = /^(p|h|br|cr|tab|s|line-break|sym|note|noBreakHyphen|fldChar)$/;
/** What is deleted, and what is said about the text, stay as they are. */
const PASSED_OVER = /^(del|moveFrom|tracked-changes|annotation|pPr|binary-data)$/;

/** Replaces a text in a document or in slides. The new text gets the format of the old one's first letter. */
export async function replace(
  input: string,
  { search, replacement }: { search: string; replacement: string },
  output: string,
): Promise<void> {
  if (search === '') throw new SfluxError('usage', 'the text to search for is empty');
  if (/\p{Cc}/u.test(search + replacement))
    throw new SfluxError('usage', 'in a document, neither text can hold a line break or a tab');
  const bytes = await withPackage(input, async (parts) => {
    const edits: Edits = new Map();
    for (const part of parts.names.filter((name) => TEXT_PARTS.test(name))) {
      const root = await readPart(parts, part);
      const isOpenDocument = !part.includes('/');
      const counts = stretchesOf(root, isOpenDocument).map((texts) => replaceIn(texts, search, replacement));
      if (counts.some(Boolean)) edits.set(part, serialize(root));
    }
    if (edits.size === 0) note(`it does not hold the text "${search}", so nothing was changed`);
    return repack(parts, edits);
  });
  writeFileSync(output, bytes);
}

/** The pieces of each unbroken stretch of text. A word processor cuts a word wherever it was once edited. */
export function stretchesOf(root: Element, isOpenDocument: boolean): Text[][] {
  const stretches: Text[][] = [[]];
  const visit = (element: Element, isInParagraph: boolean): void => {
    const name = local(element.name);
    if (PASSED_OVER.test(name)) return;
    const holdsText = isOpenDocument ? isInParagraph || /^[ph]$/.test(name) : name === 't';
    if (BREAKS.test(name)) stretches.push([]);
    for (const node of element.children) {
      if ('attribs' in node) visit(node, holdsText);
      else if (node.type === 'text' && holdsText) stretches.at(-1)?.push(node);
    }
    if (BREAKS.test(name)) stretches.push([]);
  };
  visit(root, false);
  return stretches;
}

/** Gives the number of matches. */
export function replaceIn(texts: readonly Text[], search: string, replacement: string): number {
  const [whole, wanted] = [alike(texts.map(({ data }) => data).join('')), alike(search)];
  const starts: number[] = [];
  for (let at = whole.indexOf(wanted); at >= 0; at = whole.indexOf(wanted, at + wanted.length)) starts.push(at);
  let [offset, next, skipsTo] = [0, 0, 0];
  for (const text of starts.length > 0 ? texts : []) {
    let changed = '';
    for (let at = 0; at < text.data.length; at++, offset++) {
      if (offset === starts[next]) [changed, skipsTo, next] = [changed + replacement, offset + wanted.length, next + 1];
      if (offset >= skipsTo) changed += text.data[at];
    }
    text.data = changed;
    const holder = text.parent && 'attribs' in text.parent ? text.parent : undefined;
    if (holder?.name === 'w:t') holder.attribs['xml:space'] = 'preserve';
  }
  return starts.length;
}

/** A word processor curls the quotes that are typed, and makes some spaces unbreakable. */
function alike(text: string): string {
  return text
    .replace(/[‘’]/g, "'")
    .replace(/[“”]/g, '"')
    .replace(/[\u00a0\u202f]/g, ' ');
}
