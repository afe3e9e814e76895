import { expect, test } from 'vitest';
import { bytes, detecting, JPEG } from './detecting.js';

const withRules = (rules) => detecting({ magic: ['rules'] }, { rules });

test.each([
  ['the old form', '0\tstring\tABC\tmy/b', 'ABCD', 'ABD'],
  ['the old form with an encoding column', '0\tstring\tABC\ttext/b\t8bit', 'ABCD', 'ABD', 'text/b'],
  ["today's form", '0 string ABC An ABC file\n!:mime my/b\n!:ext abc', 'ABCD', 'xABC'],
  ['escapes', '0 string \\x01\\2\\ \\t\\\\ my/b', '\x01\x02 \t\\', '\x01\x02 \tx'],
  ['a hexadecimal offset', '0x2 string C my/b', 'ABC', 'CBA'],
  ['an offset from the end', '-2 string YZ my/b', 'WXYZ', 'YZWX'],
  ['an indirect offset', '(1.b+1) string Z my/b', 'A\x02xZ', 'A\x03xZ'],
  ['a relative offset', '0 search/8 KEY\n>&1 string V my/b', 'xxKEY=V', 'xxKEYV='],
  ['a big-endian number', '0 beshort 0x0102 my/b', '\x01\x02', '\x02\x01'],
  ['a little-endian number', '0 lelong 0401 my/b', '\x01\x01\0\0', '\0\0\x01\x01'],
  ['64 bits', '0 bequad 0xfffffffffffffffe my/b', `${'\xff'.repeat(7)}\xfe`, '\xff'.repeat(8)],
  ['a mask', '0 beshort&0xff00 0x1200 my/b', '\x12\x34', '\x13\x34'],
  ['a signed comparison', '0 byte <0 my/b', '\x80', '\x7f'],
  ['an unsigned comparison', '0 ubyte >127 my/b', '\x80', '\x7f'],
  ['bits that must be set', '0 byte &0x03 my/b', '\x07', '\x05'],
  ['bits that must be clear', '0 byte ^0x01 my/b', '\x06', '\x07'],
  ['inequality', '0 byte !65 my/b', 'B', 'A'],
  ['a string in any case', '0 string/c abc my/b', 'AbC', 'AbD'],
  ['a UTF-16 string', '0 lestring16 AB my/b', 'A\0B\0', 'AB'],
  ['a bounded search', '0 search/4 Z my/b', 'abcZ', 'abcdefZ'],
  ['nested rules', '0 string A\n>1 string B\n>>2 string C my/b\n>1 string X my/d', 'ABC', 'AXC'],
  ['a nested rule only under its parent', '0 string A\n>1 string B my/b', 'AB', 'XB'],
  ['the deepest match', '0 string A my/d\n>1 string B my/b', 'AB', 'AX'],
  ['a default', '0 string A\n>1 string X\n>1 default x my/b', 'AB', 'AX'],
  ['Windows line ends and a mark', '\ufeff# rules\r\n0 string ABC\r\n!:mime my/b\r\n', 'ABC', 'ABD'],
])('rules may use %s', async (_, rules, matching, other, type = 'my/b') => {
  const { typeOf, warnings } = await withRules(rules);
  expect(await typeOf(bytes(matching))).toBe(type);
  expect(await typeOf(bytes(other))).not.toBe(type);
  expect(warnings).toEqual([]);
});

test('a rule reaches beyond the head of a file', async () => {
  const { detection, box } = await withRules('100000 string FAR my/b');
  expect((await detection.detect(box.write('far', `${' '.repeat(100_000)}FAR`))).type).toBe('my/b');
});

test("the user's rule beats clear content and the name", async () => {
  const { typeOf } = await withRules('0 beshort 0xffd8 image/x-mine');
  expect(await typeOf(JPEG, 'photo.jpg')).toBe('image/x-mine');
});

test('a description that has a slash is not taken for a type', async () => {
  const { typeOf } = await withRules('0 string ABC PS/2 mouse data');
  expect(await typeOf('ABC')).toBe('text/plain');
});

test('an unsupported line is reported by number and skipped, with the rules nested in it', async () => {
  const rules = ['# note', '0 der seq', '>0 string A my/d', 'x string A my/d', '0 string', '0 string A my/b'];
  const { typeOf, warnings } = await withRules(rules.join('\n'));
  expect(await typeOf('ABC')).toBe('my/b');
  expect(warnings.map((warning) => warning.split(': ')[0])).toEqual(['rules:2', 'rules:4', 'rules:5']);
});

test('rules come from named files, then the config folder, then the home folder', async () => {
  const { typeOf } = await detecting(
    { magic: ['named'] },
    {
      named: '0 string A my/named',
      '../home/.config/sflux/magic.mime': '0 string A my/config\n0 string B my/config',
      '../home/.magic.mime': '0 string B my/home\n0 string C my/home',
    },
  );
  expect(await Promise.all([...'ABC'].map((content) => typeOf(content)))).toEqual(['my/named', 'my/config', 'my/home']);
});
