import { symlinkSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { loadCatalog } from '../../src/load/load-catalog.js';
import { findDescriptors, isShipped } from '../../src/load/search-path.js';
import { operation, rdf } from '../support/rdf-xml.js';
import { atHome } from './loading.js';

afterEach(() => vi.unstubAllEnvs());

const found = (given) =>
  findDescriptors(given)
    .filter(({ path }) => !isShipped(path))
    .map(({ path, entry }) => `${entry} ${basename(path)}`);

test('entries come in the documented order, and the shipped descriptors last', () => {
  const box = atHome();
  box.write('share/sflux/descriptors/system.rdf', '');
  box.write('../home/.local/share/sflux/descriptors/data.rdf', '');
  box.describe('user.rdf', '');
  box.write('folder/variable.rdf', '');
  vi.stubEnv('SFLUX_PATH', `${box.path('absent')}:${relative('.', box.path('folder'))}`);
  const given = [box.write('given.xml', '')];
  expect(found(given)).toEqual(['0 given.xml', '1 variable.rdf', '2 user.rdf', '3 data.rdf', '4 system.rdf']);
  expect(findDescriptors(given).at(-1).entry).toBe(5);
});

test('a folder gives its .rdf and .ttl files at any depth, each once, and no hidden ones', () => {
  const box = atHome();
  for (const name of ['b.RDF', 'a/c.ttl', 'notes.txt', '.hidden.rdf', 'b.rdf~']) box.write(join('d', name), '');
  symlinkSync(box.path('d'), box.path('d/a/loop'));
  expect(found([box.path('d'), box.path('d/b.RDF')])).toEqual(['0 c.ttl', '0 b.RDF']);
});

test('no entry of SFLUX_PATH stands for the current folder', () => {
  const box = atHome();
  box.write('here.rdf', '');
  const cwd = vi.spyOn(process, 'cwd').mockReturnValue(box.cwd);
  vi.stubEnv('SFLUX_PATH', ':.:./::x/..:');
  const files = found();
  cwd.mockRestore();
  expect(files).toEqual([]);
});

test('a given path that does not exist is a usage error', () => {
  const box = atHome();
  for (const path of [box.path('absent'), '']) {
    expect(() => findDescriptors([path])).toThrow(expect.objectContaining({ kind: 'usage' }));
  }
});

test('a dangling link and a pipe are warned of, not read', async () => {
  const box = atHome();
  const folder = join(box.describe('fine.rdf', rdf('')), '..');
  symlinkSync('nowhere', join(folder, 'link.rdf'));
  await box.exec('mkfifo', [join(folder, 'pipe.rdf')]);
  expect((await loadCatalog()).warnings.map(({ message }) => message)).toEqual([
    'descriptor skipped: no such file or directory',
    'descriptor skipped: not a regular file',
  ]);
});

test('redefining a shipped operation costs only the capabilities that no longer fit it', async () => {
  const box = atHome();
  const before = await loadCatalog();
  box.describe('mine.rdf', rdf(operation('imageResize', '', '<rdf:li sx:name="size"/>')));
  const after = await loadCatalog();
  const resizers = ({ applications }) =>
    applications.filter(({ capabilities }) => capabilities.some(({ operation }) => operation.endsWith('#imageResize')));
  expect(resizers(before)).not.toEqual([]);
  expect([resizers(after), after.warnings, after.applications.length]).toEqual([[], [], before.applications.length]);
});
