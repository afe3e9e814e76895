import { expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/commands.js';
import { isNewerCommand, isNewerFlag } from '../../src/cli/newer-names.js';
import { ownFlags } from '../../src/cli/steps/flag-names.js';
import { operationsFor } from '../../src/resolve/verbs.js';
import { shippedCatalog } from '../support/catalog.js';
import { application, capability, operation, rdf } from '../support/rdf-xml.js';
import { withPrograms } from '../support/recorder.js';

const FILE = '<sx:result>file</sx:result>';
const writing = (id, words = '') => capability(id, `<rdf:li sx:words="${words} {input} -o {output}"/>`);

test("each newer command, and a newer operation's verb, gives way to a user's verb, and check says so", async () => {
  const box = withPrograms('tool');
  const words = [...COMMANDS.map(({ name }) => name).filter(isNewerCommand), 'rename'];
  const own = operation('mine', `${FILE}<sx:verb>${words.join(' ')}</sx:verb>`);
  box.describe('tool.rdf', rdf(own + application('tool', writing('mine'))));
  const { findings } = await box.json(['check', box.path('../home/.config/sflux')]);
  for (const word of words) {
    expect(await box.started([word, 'a.txt', '-o', `${word}.txt`])).toEqual(['tool', 'a.txt', '-o', `${word}.txt`]);
    expect(findings.map(({ message }) => message).join('\n')).toMatch(new RegExp(`^${word} (hides|.*yours wins)`, 'm'));
  }
});

test("each newer flag and placeholder gives way to a user's parameter, and check says so", async () => {
  const box = withPrograms('tool');
  const flags = [...ownFlags()].filter(isNewerFlag);
  const names = [
    ...flags.map((flag) => flag.slice(2).replace(/-(.)/g, (_, letter) => letter.toUpperCase())),
    'inputStem',
  ];
  const parameters = names.map((name) => `<rdf:li sx:name="${name}"/>`).join('');
  const words = names.map((name) => `{${name}}`).join(' ');
  box.describe('tool.rdf', rdf(operation('mine', FILE, parameters) + application('tool', writing('mine', words))));
  const typed = [...flags, '--input-stem'].flatMap((flag, at) => [flag, `v${at}`]);
  expect((await box.started(['mine', 'a.txt', ...typed])).slice(1, -3)).toEqual(names.map((_, at) => `v${at}`));
  const said = (await box.json(['check', box.path('../home/.config/sflux')])).findings.map(({ message }) =>
    message.split(' ').at(-1),
  );
  expect(said).toEqual(flags);
});

test("a user's operation with the IRI of a newer one takes nothing from that one's description", async () => {
  const box = withPrograms('tool');
  const ids = ['fileRenaming', 'tableComparison'];
  const own = ids.map((id) => operation(id, FILE)).join('');
  box.describe('tool.rdf', rdf(own + application('tool', ids.map((id) => writing(id)).join(''))));
  for (const id of ids) expect(await box.started([id, 'a.txt'])).toEqual(['tool', 'a.txt', '-o', `a-${id}.txt`]);
  const { exitCode, stdout } = await box.sflux(['check', box.path('../home/.config/sflux')]);
  expect([exitCode, stdout]).toEqual([0, expect.stringMatching(/tablecomparison now also stands .* yours wins/)]);
  await box.sflux(['rename', 'b.txt', '-o', 'c.txt']);
  expect(box.read('c.txt')).toBe('second\n');
});

test('a verb that an operation of the first release gains later gives way, and one that it had does not', async () => {
  const shipped = await shippedCatalog();
  const sorting = { ...shipped.operations.find(({ id }) => id === 'textSort'), verbs: ['sort', 'arrange'], entry: 1 };
  const own = { ...sorting, iri: 'urn:mine', id: 'mine', entry: 0 };
  const meant = (word) => operationsFor({ ...shipped, operations: [own, sorting] }, word).map(({ id }) => id);
  expect([meant('arrange'), meant('sort')]).toEqual([['mine'], ['mine', 'textSort']]);
});
