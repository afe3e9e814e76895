import { readdirSync, readFileSync } from 'node:fs';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { fill } from '../../../src/tools/office/fill/fill.js';
import { lacks } from '../../support/programs.js';
import { sandbox } from '../../support/sandbox.js';
import { paragraph, run, wordFile } from './packages.js';

const TABLE = 'First name,Address\nA & <B>,"1 High St\nLeeds"\n../x,$&\n../x,\n';
const mark = (type) => `<w:r><w:fldChar w:fldCharType="${type}"/></w:r>`;
const code = (text) => `<w:r><w:instrText>${text}</w:instrText></w:r>`;
const field = (start, shown = '') => mark('begin') + start + mark('separate') + shown + mark('end');

async function filled(name, content, values = {}) {
  const box = sandbox();
  await fill(box.write(name, content), { data: box.write('t.csv', TABLE), syntax: 'text', ...values }, box.path('out'));
  const names = readdirSync(box.path('out')).sort();
  return { box, names, contents: names.map((one) => readFileSync(box.path(`out/${one}`))) };
}

test.skipIf(lacks('pandoc'))(
  'Word’s own merge fields are filled in, in their format, and are fields no more',
  async () => {
    const body = `<w:p>${field(code(' MERGEFIELD Fir') + code('st_name '), run('Old', '<w:b/>'))}${run(' «hi» ')}
    <w:fldSimple w:instr=" MERGEFIELD &quot;Address&quot; \\* MERGEFORMAT ">${run('Old')}</w:fldSimple></w:p>`;
    const { box, names, contents } = await filled('a.docx', wordFile(body, { header: paragraph('To {{address}}') }));
    const { stdout } = await box.exec('pandoc', ['--wrap=none', '-thtml', `out/${names[0]}`]);
    expect(stdout).toBe('<p><strong>A &amp; &lt;B&gt;</strong> «hi» 1 High St<br />\nLeeds</p>');
    const parts = unzipSync(contents[0]);
    expect(strFromU8(parts['word/document.xml'])).not.toMatch(/fld|Old/);
    expect(strFromU8(parts['word/header.xml'])).toContain('To 1 High St');
  },
);

test('a value stays text in a web page, and names a file inside the folder', async () => {
  const { names, contents } = await filled('a.html', '{{first name}}:{{Address}}', { syntax: 'html', column: '1' });
  expect(names).toEqual(['A & _B_.html', '_._x-2.html', '_._x.html']);
  expect(contents.map(String)).toEqual(['A &#38; &#60;B&#62;:1 High St<br/>Leeds', '../x:', '../x:$&#38;']);
});

test.each([
  ['a.txt', '{{Surname}}', /no column is called Surname; there are: First name, Address/],
  ['a.txt', 'Dear all', /no place for a value/],
  ['a.docx', wordFile(`<w:p>${field(code('GREETINGLINE'))}</w:p>`), /field GREETINGLINE/],
  ['a.docx', wordFile(`<w:p>${field(code('IF ') + field(code('MERGEFIELD Address')))}</w:p>`), /field IF/],
])('a template that cannot be filled in is refused: %#', (name, content, reason) =>
  expect(filled(name, content)).rejects.toThrow(reason),
);

test.skipIf(lacks('soffice'))('a workbook gives the values', async () => {
  const box = sandbox();
  box.write('t.csv', 'name,due\nAnn,10.50\n');
  box.write('a.txt', '{{name}} owes {{due}}');
  await box.sflux(['convert', 't.csv', '-o', 't.xlsx']);
  await box.sflux(['fill', 'a.txt', '--data', 't.xlsx', '-o', 'out']);
  expect(box.read('out/1 Ann.txt')).toBe('Ann owes 10.50');
});
