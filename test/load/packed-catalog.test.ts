import { expect, test, vi } from 'vitest';
import { compileCatalog } from '../../src/load/compile-catalog.js';
import { packCatalog, unpackCatalog } from '../../src/load/packed-catalog.js';
import { shippedDescriptors } from '../../src/load/search-path.js';

const warnings = [{ severity: 'warning', file: '/città/\udcff 😀\n.rdf', line: 1, message: '\u2028' }];
const catalog = { ...(await compileCatalog(shippedDescriptors())), warnings };
const packed = packCatalog(catalog);

test.each([
  ['read', (value) => value],
  ['serialized', (value) => JSON.parse(JSON.stringify(value))],
  ['cloned', structuredClone],
  ['packed again', (value) => unpackCatalog(packCatalog(value))],
])('an unpacked catalog is the original when it is %s', (_, use) => {
  expect(use(unpackCatalog(packed))).toEqual(catalog);
});

test('a command line is parsed only when it is used, and only once', () => {
  const parse = vi.spyOn(JSON, 'parse');
  const [capability] = unpackCatalog(packed).applications[0].capabilities;
  const before = parse.mock.calls.length;
  const [first, second] = [capability.items, { ...capability }.items];
  const after = parse.mock.calls.length;
  parse.mockRestore();
  expect([before, after]).toEqual([1, 2]);
  expect(second).toBe(first);
});
