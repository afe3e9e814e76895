import { expect, test } from 'vitest';
import { loadCatalog } from '../../src/load/load-catalog.js';
import { detecting, NOISE } from '../detect/detecting.js';

test('an alias in any letter case resolves to the canonical name', async () => {
  const { types } = await detecting();
  expect(types.canonical('IMAGE/JPG')).toBe('image/jpeg');
  expect(types.canonical('application/directory')).toBe('inode/directory');
});

test('ancestors come nearest first, and a suffix or a text type implies one', async () => {
  const { types } = await detecting();
  expect(types.ancestors('image/svg+xml')).toEqual(['application/xml', 'text/plain', 'application/octet-stream']);
  expect(types.ancestors('text/x-unheard-of')).toEqual(['text/plain', 'application/octet-stream']);
  expect(types.ancestors('inode/directory')).toEqual([]);
});

test('an added type is known, listed, and detected by its extension', async () => {
  const { types, typeOf } = await detecting();
  expect(types.isKnown('abc/xyz')).toBe(false);
  expect(await typeOf(NOISE, 'a.abcxyz')).toBe('application/octet-stream');
  types.add('ABC/xyz', { extensions: ['.abcxyz'], aliases: ['abc/old'], parents: ['application/zip'] });
  expect(types.isKnown('abc/old')).toBe(true);
  expect(types.known()).toContain('abc/xyz');
  expect(types.isA('abc/xyz', 'application/zip')).toBe(true);
  expect(await typeOf(NOISE, 'a.abcxyz')).toBe('abc/xyz');
  expect(() => types.add('nonsense')).toThrow('is not a media type');
});

test('parents that form a circle do not hang', async () => {
  const { types } = await detecting();
  types.add('a/one', { parents: ['a/two'] });
  types.add('a/two', { parents: ['a/one'] });
  expect(types.ancestors('a/one')).toEqual(['a/two', 'application/octet-stream']);
});

test('no shipped name or alias belongs to two types, and every parent is declared', async () => {
  await detecting();
  const { types } = await loadCatalog({});
  const names = types.flatMap(({ name, aliases }) => [name, ...aliases]);
  expect(names.filter((name, at) => names.indexOf(name) !== at)).toEqual([]);
  expect(types.flatMap(({ parents }) => parents).filter((parent) => !names.includes(parent))).toEqual([]);
});
