import { DomUtils } from 'htmlparser2';
import { SfluxError } from '../../../system/error.js';
import { warn } from '../../program.js';
import { attribute, child, descendants, type Element, local, parentOf } from '../xml.js';
import { create, parseElement, serialize, textElement, unwrap } from '../xml-edit.js';

const MERGE_FIELD = /^\s*MERGEFIELD\s+(?:"([^"]+)"|(\S+))(.*)/is;
/** These choose rows or compose a text of their own. */
const RULES = /^\s*(ADDRESSBLOCK|GREETINGLINE|NEXT|NEXTIF|SKIPIF|MERGEREC|MERGESEQ)\b/i;

/** Writes `{{name}}` in place of each merge field that Word or LibreOffice has inserted. */
export function fieldsToPlaceholders(root: Element): void {
  for (const field of descendants(root, 'database-display')) {
    const placeholder = create(field, 'span', {}, `{{${attribute(field.attribs, 'column-name')}}}`);
    DomUtils.replaceElement(field, placeholder);
    unwrap(placeholder);
  }
  if (descendants(root, 'database-next').length > 0) throw unknownRule('Next record');
  const open: Element[][] = [];
  for (const element of descendants(root, 'fldSimple', 'fldChar', 'instrText', 't')) {
    if (local(element.name) === 'fldSimple') {
      const run = runFor(attribute(element.attribs, 'instr') ?? '', element, descendants(element, 'r')[0]);
      if (run) DomUtils.replaceElement(element, run);
      continue;
    }
    const kind = attribute(element.attribs, 'fldCharType');
    if (kind === 'begin') open.push([]);
    open.at(-1)?.push(element);
    if (kind === 'end') replaceField(open.pop() ?? [], open.at(-1));
  }
}

/** A field that is written out: its marks, its instruction, and the text that it shows. */
function replaceField(pieces: readonly Element[], outer: readonly Element[] | undefined): void {
  const holder = pieces[0] && parentOf(pieces[0]);
  const shown = pieces.find(({ name }) => local(name) === 't');
  const run = holder && runFor(instructionOf(pieces), holder, (shown && parentOf(shown)) ?? holder);
  if (!run) return;
  if (outer) throw unknownRule(instructionOf(outer).trim().split(' ')[0] ?? '');
  DomUtils.append(holder, run);
  for (const piece of pieces) DomUtils.removeElement(piece);
}

function instructionOf(pieces: readonly Element[]): string {
  return DomUtils.textContent(pieces.filter(({ name }) => local(name) === 'instrText'));
}

function runFor(instruction: string, kin: Element, model: Element | undefined): Element | undefined {
  const rule = RULES.exec(instruction)?.[1];
  if (rule) throw unknownRule(rule);
  const [, quoted, name = quoted, rest = ''] = MERGE_FIELD.exec(instruction) ?? [];
  if (name === undefined) return undefined;
  const switches = rest.replace(/\\\*\s*(MERGE|CHAR)FORMAT/gi, '').trim();
  if (switches) warn(`the field ${name} is filled in as the table has it, without its switch ${switches}`);
  const [run, format] = [create(kin, 'r'), child(model, 'rPr')];
  if (format) DomUtils.appendChild(run, parseElement(serialize(format)));
  DomUtils.appendChild(run, textElement(kin, `{{${name}}}`));
  return run;
}

function unknownRule(name: string): SfluxError {
  return new SfluxError('failed', `it has the field ${name}, which cannot be filled in; write {{column}} in its place`);
}
