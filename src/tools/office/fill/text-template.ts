import { escaped } from '../../table/formats/markdown.js';
import { decode } from '../../text/decode.js';
import { openText, warnOfDoubt } from '../../text/text-file.js';
import { escapeXml } from '../xml-edit.js';
import { PLACEHOLDER, type Placeholders, type Template } from './placeholders.js';

/** The results are UTF-8. In markup a value stays text, whatever characters it has. */
export function textTemplate(path: string, syntax: 'text' | 'markdown' | 'html', placeholders: Placeholders): Template {
  const file = openText(path);
  warnOfDoubt(file);
  // The mark overrules an encoding that a page states.
  const isMarked = file.mark.length > 0 || (syntax === 'html' && !file.ascii && file.encoding.name !== 'utf-8');
  const text = (isMarked ? '\ufeff' : '') + [...decode(file)].join('');
  const columns = new Map(text.match(PLACEHOLDER)?.map((one) => [one, placeholders.columnOf(one)]));
  const written = {
    text: (value: string) => value.replace(/\r\n?|\n/g, file.ending ?? '\n'),
    markdown: escaped,
    html: (value: string) =>
      escapeXml(value)
        .replace(/\r\n?|\n/g, '<br/>')
        .replace(/\P{ASCII}/gu, (one) => `&#${one.codePointAt(0)};`),
  }[syntax];
  return (row) =>
    Buffer.from(
      text.replace(PLACEHOLDER, (placeholder) => {
        const column = columns.get(placeholder);
        return column === undefined ? placeholder : written(row[column]?.trim() ?? '');
      }),
    );
}
