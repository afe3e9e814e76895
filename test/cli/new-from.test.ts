import { readFileSync, renameSync } from 'node:fs';
import { dirname, relative } from 'node:path';
import { expect, test } from 'vitest';
import { copyBlueprint } from '../../src/cli/new/copy-capability.js';
import { compileDescriptors } from '../../src/load/compile-catalog.js';
import { Graph } from '../../src/load/graph.js';
import { parseDescriptor, readDescriptor } from '../../src/load/read-descriptor.js';
import { shippedDescriptors } from '../../src/load/search-path.js';
import { createContext } from '../../src/resolve/context.js';
import { offersOf } from '../../src/resolve/offers.js';
import { lacks } from '../support/programs.js';
import { jsonLines, ROOT, sandbox } from '../support/sandbox.js';

test('the copy of each shipped capability means what the original does, and names no path of this machine', async () => {
  const shipped = shippedDescriptors().map((file) => readDescriptor({ ...file, entry: 1 }));
  const context = createContext(await compileDescriptors({ descriptors: shipped }));
  const graph = new Graph(shipped);
  const groups = new Map();
  for (const offer of offersOf(context.catalog, context.catalog.operations).filter((one) => !one.capability.detached)) {
    const key = `${offer.application.id} ${offer.operation.id}`;
    groups.set(key, [...(groups.get(key) ?? []), offer]);
  }
  const copies = [...groups.values()].map((offers, at) => {
    const request = { operation: `copy${at}`, verbs: [], defaults: new Map(), choices: new Map() };
    const blueprint = copyBlueprint(request, offers, context, graph);
    // With its files left where they are, a copy beside the original has the same words.
    const home = `${ROOT}/${offers.find(({ capability }) => capability.folder)?.capability.folder}`;
    return { offers, blueprint, xml: blueprint.xml((path) => relative(home, path), {}) };
  });
  const parsed = copies.map(({ xml }, at) => parseDescriptor(Buffer.from(xml), `/pack/${at}.rdf`, 0));
  const catalog = await compileDescriptors({ descriptors: [...parsed, ...shipped] });
  expect([catalog.warnings, copies.filter(({ xml }) => xml.includes(ROOT))]).toEqual([[], []]);
  const less = (thing, names) => Object.fromEntries(Object.entries(thing).filter(([name]) => !names.includes(name)));
  const meaning = ({ operation, application, capability }) => ({
    operation: less(operation, [
      'iri',
      'id',
      'entry',
      'name',
      'verbs',
      'keywords',
      'priority',
      'internal',
      'conversion',
    ]),
    application: less(application, ['iri', 'id', 'entry', 'capabilities', 'canRead', 'canWrite']),
    capability: less(capability, ['operation', 'folder']),
  });
  for (const { offers, blueprint } of copies) {
    const copied = offersOf(catalog, [catalog.operations.find(({ iri }) => iri === blueprint.operation)]);
    expect(copied.map(meaning), blueprint.application).toEqual(offers.map(meaning));
  }
  expect(copies.length).toBeGreaterThan(200);
});

test.skipIf(lacks('ffmpeg', 'ffprobe'))(
  'a copy with a driver runs under its own name, with its own default',
  async () => {
    const box = sandbox();
    await box.exec('ffmpeg', ['-f', 'lavfi', '-i', 'sine=d=2:r=8000', 'a.wav']);
    await box.sflux([
      'new',
      '--from',
      'audioTrim',
      '--app',
      'ffmpeg',
      '--operation',
      'teaser',
      '--default',
      'end=0:01',
    ]);
    const [outcome] = jsonLines((await box.sflux(['teaser', 'a.wav', '-o', 'b.wav', '--json'])).stdout);
    expect(outcome).toMatchObject({ status: 'done', verified: true, application: 'ffmpeg-teaser' });
    const { stdout } = await box.exec('ffprobe', ['-show_entries', 'format=duration', '-of', 'csv=p=0', 'b.wav']);
    expect(Number(stdout)).toBeCloseTo(1, 1);
  },
);

test('without a new name the copy is preferred, and the script that it needs goes with it', async () => {
  const box = sandbox();
  box.write('a.txt', 'b\na\nb\n');
  const { stdout: path } = await box.sflux(['new', '--from', 'textUniqueLines', '--app', 'awk', '--example', 'a.txt']);
  expect(readFileSync(path, 'utf8')).toContain('<sx:expectText>b\na<');
  renameSync(dirname(path), box.path('pack'));
  const { stdout } = await box.sflux(['run', 'textUniqueLines', 'a.txt', '--json', '--descriptors', 'pack']);
  expect(jsonLines(stdout)[0].calls[0].argv).toContain(box.path('pack/awk/unique-lines.awk'));
  expect(box.read(jsonLines(stdout)[0].outputs[0])).toBe('b\na\n');
});
