import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatMediaType, mediaTypesEqual, parseMediaType } from '../../src/mime/media-type.js';
import { SfluxError } from '../../src/system/error.js';

const canonical = (text) => formatMediaType(parseMediaType(text));

test.each([
  ['IMAGE/PNG', 'image/png'],
  [' text / plain (a comment) ;\tCharset = UTF-8 ', 'text/plain; charset="utf-8"'],
  ['text/plain (outer (inner \\) ) "still") ; a=b', 'text/plain; a="b"'],
  ['application/xml; charset=UTF-8', 'application/xml; charset="UTF-8"'],
  ['text/html; z=Last; b="Two words"; a=1', 'text/html; a="1"; b="Two words"; z="Last"'],
  ['a/b; x="(no comment); \\q"', 'a/b; x="(no comment); q"'],
  ['a/b; x="say \\"hi\\" \\\\"', 'a/b; x="say \\"hi\\" \\\\"'],
  ['a/b; x=""', 'a/b; x=""'],
])('the canonical form of %j is %j', (text, expected) => {
  expect(canonical(text)).toBe(expected);
});

test('a parsed value has no quotes or escapes left', () => {
  expect(parseMediaType('Text/X-A; N="a\\"b"')).toEqual({ type: 'text', subtype: 'x-a', parameters: [['n', 'a"b']] });
});

test('types are equal when their canonical forms are', () => {
  expect(mediaTypesEqual('text/plain;b=2;charset=UTF-8', parseMediaType('TEXT/plain; charset="utf-8"; b=2'))).toBe(
    true,
  );
  expect(mediaTypesEqual('text/plain', 'text/plain; charset=us-ascii')).toBe(false);
  expect(mediaTypesEqual('a/b; x=A', 'a/b; x=a')).toBe(false);
});

test.each([
  ['', 'expected a type at the end'],
  ['text', 'expected "/" at the end'],
  ['text/', 'expected a subtype at the end'],
  ['text/plain/x', 'expected ";" at character 11'],
  ['text/plain;', 'expected a parameter name at the end'],
  ['text/plain; a', 'expected "=" at the end'],
  ['text/plain; a="b', 'expected a closing quote at the end'],
  ['text/plain (b', 'expected ")" to end the comment at the end'],
  ['téxt/plain', 'expected "/" at character 2'],
])('%j is refused: %s', (text, detail) => {
  expect(() => parseMediaType(text)).toThrow(expect.objectContaining({ kind: 'usage', details: [detail] }));
});

test('any text is either refused with an explanation or has a stable canonical form', () => {
  const piece = fc.oneof(
    fc.constantFrom(...'/;="\\() aB', '; k=v', '; K="'),
    fc.string({ unit: 'binary', maxLength: 2 }),
  );
  const text = fc.tuple(fc.constantFrom('', 'text/x', 'a/b;c='), fc.array(piece, { maxLength: 8 }));
  fc.assert(
    fc.property(text, ([start, pieces]) => {
      let form: string;
      try {
        form = canonical(start + pieces.join(''));
      } catch (error) {
        return error instanceof SfluxError;
      }
      return canonical(form) === form;
    }),
    { seed: 4, numRuns: 2000 },
  );
});

test('any parameter values survive being written and read again', () => {
  const values = fc.array(fc.string({ unit: 'binary' }), { maxLength: 5 });
  fc.assert(
    fc.property(values, (list) => {
      const media = { type: 'a', subtype: 'b', parameters: list.map((value, at) => [`p${at}`, value]) };
      expect(parseMediaType(formatMediaType(media))).toEqual(media);
    }),
    { seed: 4 },
  );
});
