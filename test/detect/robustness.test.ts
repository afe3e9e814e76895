import fc from 'fast-check';
import { expect, test } from 'vitest';
import { matchSections, parseSections } from '../../src/detect/freedesktop/magic.js';
import { matchMagic } from '../../src/detect/magic/match.js';
import { parseMagic } from '../../src/detect/magic/parse.js';
import { sampleOfBytes } from '../../src/detect/sample.js';
import { firstByteIndex } from '../../src/detect/signature/first-byte-index.js';
import { CONTAINERS, HINTS, SIGNATURES } from '../../src/detect/signature/patterns.js';
import { bytes, detecting } from './detecting.js';

const TYPE = /^[^/\s]+\/\S+$/;
const latin1 = fc.uint8Array({ maxLength: 300, size: 'max' }).map((array) => Buffer.from(array).toString('latin1'));
const joined = (...pieces) => fc.array(fc.constantFrom(...pieces), { maxLength: 5 }).map((list) => list.join(''));

const STARTS = [
  ...['', 'PK\x03\x04', '\0\0\0\x10ftyp', 'ID3\x03\0', 'II*\0', 'MM\0*', '\x1a\x45\xdf\xa3', 'OggS\0', '\xff\xfb'],
  ...[
    '\x30\x26\xb2\x75\x8e\x66\xcf\x11',
    '\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1',
    '\x1f\x8b\x08',
    'BZh91AY&SY',
    'MZ\0\0\0\0',
  ],
  ...[
    '\xfd7zXZ\0',
    '\x28\xb5\x2f\xfd',
    '\x04\x22\x4d\x18',
    'LZIP\x01',
    '\x7fELF\x02\x01',
    '\x89PNG\r\n\x1a\n',
    '\xff\xfe',
  ],
];

test('any bytes after any signature get a type', async () => {
  const { detect } = await detecting();
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...STARTS), latin1, async (start, rest) => {
      expect((await detect(bytes(start + rest), undefined, true)).type).toMatch(TYPE);
    }),
    { seed: 4, numRuns: 1500 },
  );
});

// A pattern that backtracks without bound would never finish one of these.
test('any long repetition of punctuation gets a type', async () => {
  const { typeOf } = await detecting();
  const start = fc.constantFrom('', '<', '{', '["', '#', '#!', 'P1', 'P3 ', 'P7\n', '<!DOCTYPE', '<?xml ', 'a: ', '/*');
  const unit = joined(...'\n\r\t #<>[]{}"\',:=*-/\\a1', '<!--', '<?', 'a: b\n');
  await fc.assert(
    fc.asyncProperty(start, unit, async (first, repeated) => {
      expect(await typeOf(`${first.padEnd(1500, repeated)}!`)).toMatch(TYPE);
    }),
    { seed: 4, numRuns: 500 },
  );
});

test('any line of magic rules is either used or reported, and never fails on any content', () => {
  const offset = fc.oneof(fc.constantFrom('0', '-1', '&2', '(0.l)', '(0,b*-9)', '(&1.Q/0)', '9'.repeat(19)), latin1);
  const kind = fc.constantFrom('string', 'string/cw', 'search/0xffffffff', 'ubyte&1', 'lequad%0', 'default', 'junk');
  const value = fc.oneof(joined(...'x=!<>&^~\\01', '\\x', '\\ '), latin1);
  const line = fc.tuple(joined('>'), offset, kind, value).map(([level, ...rest]) => `${level}${rest.join(' ')} my/b`);
  fc.assert(
    fc.property(fc.array(line, { maxLength: 4 }), latin1, (lines, content) => {
      const warnings = [];
      const rules = parseMagic({ path: 'rules', lines }, (warning) => warnings.push(warning));
      expect(warnings.filter((warning) => !/^rules:[1-4]: /.test(warning))).toEqual([]);
      expect([undefined, ...rules]).toContain(matchMagic(rules, sampleOfBytes(bytes(content))));
    }),
    { seed: 4, numRuns: 1500 },
  );
});

test('any freedesktop magic file yields only the types that it names', () => {
  const piece = fc.oneof(
    fc.constantFrom('>0=\0\x01A', '1>2=\0\0', '9>0=\0\x01B', '&\xff', '~4', '+99999', '\n'),
    latin1,
  );
  fc.assert(
    fc.property(fc.array(piece), latin1, (pieces, content) => {
      const sections = parseSections([bytes(`MIME-Magic\0\n[50:a/b]\n${pieces.join('')}`)]);
      return [...matchSections(sections, sampleOfBytes(bytes(content)))].every(({ type }) => type === 'a/b');
    }),
    { seed: 4, numRuns: 500 },
  );
});

test('the index of signatures passes over no pattern that could match', () => {
  const entries = [
    ['a', /^\x41b/],
    ['b', /^x?y/],
    ['c', /^(p|q)/],
    ['d', /^\0z/],
    ['e', /^.e/],
  ];
  const find = firstByteIndex(entries);
  expect(['Ab', 'y', 'q', '\0z', 'Ae', 'Ac'].map((start) => find(start)?.[0] ?? '-').join('')).toBe('abcde-');
  // It would misread an alternative outside every group.
  const outside = (source) => (/\([^()]*\)/.test(source) ? outside(source.replace(/\([^()]*\)/g, '')) : source);
  const loose = [...SIGNATURES, ...CONTAINERS, ...HINTS].filter(([, { source }]) =>
    outside(source.replace(/\\.|\[(\\.|[^\]\\])*\]/g, '')).includes('|'),
  );
  expect(loose).toEqual([]);
});
