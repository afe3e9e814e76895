import fc from 'fast-check';
import { expect, test } from 'vitest';
import { acceptableTypes, parseAccept, parseType } from '../../src/mime/accept.js';
import { SfluxError } from '../../src/system/error.js';
import { detecting } from '../detect/detecting.js';

const OFFERED = ['text/plain', 'image/gif', 'image/png', 'image/jpeg'];

test.each([
  ['*/*', 0.01],
  ['*', 0.01],
  ['image/*', 0.02],
  ['image/png', 1],
  ['image/*; Q=.5', 0.5],
  ['image/png;q=7', 1],
  ['png;q=0', 0],
])('%s has the quality %d', async (list, q) => {
  const { types } = await detecting();
  expect(await parseAccept(list, types)).toMatchObject([{ q }]);
});

test.each([
  ['a named type beats a bare wildcard', '*/*, image/*, image/jpeg;q=0.1', 'jpeg gif png plain'],
  ['q=0 excludes', 'image/*, image/gif;q=0', 'png jpeg'],
  ['the most specific range decides, even downwards', 'image/*;q=0.9, image/gif;q=0.1', 'png jpeg gif'],
  ['a named type escapes an excluded range', 'image/*;q=0, image/png, */*', 'png plain'],
  ['a tie goes to the earlier in the list', 'image/jpeg, image/png', 'jpeg png'],
  ['extensions and aliases stand for their types', '.PNG;q=0.5, image/jpg', 'jpeg png'],
  ['a comma in quotes or a comment does not split', 'image/gif;x="a,b", image/png (c, d)', 'gif png'],
  ['a range with parameters yields to the plain one', 'image/gif;v=2, image/gif;q=0.1, image/png;q=0.5', 'png gif'],
  ['nothing may be acceptable', 'audio/*', ''],
])('%s', async (_, list, expected) => {
  const { types } = await detecting();
  const chosen = await acceptableTypes(list, OFFERED, types);
  expect(chosen.map((type) => type.split('/')[1]).join(' ')).toBe(expected);
});

test('offered types match through their aliases, and keep their spelling', async () => {
  const { types } = await detecting();
  const offered = ['image/png', 'Text/XML; charset=utf-8'];
  expect(await acceptableTypes('application/xml', offered, types)).toEqual([offered[1]]);
});

test.each(['', ' , ', 'image/png;q=high', 'image/png;q=-1', '*/png', 'image/p*', 'nosuchextension'])(
  'the list %j is refused',
  async (list) => {
    const { types } = await detecting();
    await expect(parseAccept(list, types)).rejects.toMatchObject({ kind: 'usage' });
  },
);

test('where one type is wanted, a range or a list is refused', async () => {
  const { types } = await detecting();
  expect(await parseType('JPG', types)).toBe('image/jpeg');
  await expect(parseType('image/*', types)).rejects.toThrow('is not one type');
  await expect(parseType('png,gif', types)).rejects.toThrow('is not one type');
});

test('any list is either refused with an explanation or has qualities from 0 to 1', async () => {
  const { types } = await detecting();
  const piece = fc.oneof(fc.constantFrom(...',;"()\\*/ 09.', 'image/png', '*/*', ';q=', 'png'), fc.string());
  await fc.assert(
    fc.asyncProperty(fc.array(piece, { maxLength: 6 }), (pieces) =>
      parseAccept(pieces.join(''), types).then(
        (accept) => accept.length > 0 && accept.every(({ q }) => q >= 0 && q <= 1),
        (error) => error instanceof SfluxError,
      ),
    ),
    { seed: 4, numRuns: 1000 },
  );
});
