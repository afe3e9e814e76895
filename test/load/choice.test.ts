import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { application, capability, OP, operation, option, plainOperation, rdf, typed } from '../support/rdf-xml.js';
import { withPrograms } from '../support/recorder.js';
import { jsonLines } from '../support/sandbox.js';

const TIDY = plainOperation('tidy');
const GUI = '<apps:hasGUI>true</apps:hasGUI>';
const level = (value, property = 'complexityLevel') => `<apps:${property}>${value}</apps:${property}>`;
const tidier = (id, { items = '', own = '', type = 'text_plain', more = '' } = {}) =>
  application(id, capability('tidy', items, own, type), more);
const chosen = async (box, ...args) => (await box.started(['run', 'tidy', ...args]))[0];

describe('among installed candidates', () => {
  // The loser has the advantage in the next criterion, so each row also shows which of the two counts more.
  test.each([
    ['the nearest type', { type: 'text_csv' }, { own: '<sx:priority>9</sx:priority>' }],
    ['a parent, before a content type', {}, { type: 'text', own: '<sx:priority>9</sx:priority>' }],
    ['the higher priority', { own: '<sx:priority>1</sx:priority>', more: GUI }, {}],
    ['no GUI', { more: level(5) }, { more: GUI + level(1) }],
    ['the lower complexityLevel', { more: level(1) }, { more: level(2) }],
    ['the lower complexity, which is the same', { more: level(1, 'complexity') }, { more: level(2) }],
  ])('the choice goes to %s', async (_, winner, loser) => {
    const box = withPrograms('alpha', 'omega');
    box.write('table.csv', 'a,b\n1,2\n');
    box.describe('1.rdf', rdf(TIDY + tidier('alpha', loser)));
    box.describe('2.rdf', rdf(tidier('omega', winner)));
    expect(await chosen(box, 'table.csv')).toBe('omega');
  });

  test('the id decides last, not the file, and one that is missing is passed over', async () => {
    const box = withPrograms('beta', 'omega');
    box.describe('1.rdf', rdf(TIDY + tidier('omega')));
    box.describe('2.rdf', rdf(tidier('beta') + tidier('absent')));
    expect(await chosen(box, 'a.txt')).toBe('beta');
  });

  test('an earlier entry goes before a nearer type, and --app before both', async () => {
    const box = withPrograms('near', 'early');
    box.describe('near.rdf', rdf(TIDY + tidier('near')));
    const flags = ['--descriptors', box.write('early.rdf', rdf(tidier('early', { type: 'text' })))];
    expect(await chosen(box, 'a.txt', ...flags)).toBe('early');
    expect(await chosen(box, 'a.txt', ...flags, '--app', 'NEAR')).toBe('near');
  });

  test('a file gets the same program in a batch as alone', async () => {
    const box = withPrograms('plain', 'tables');
    box.write('table.csv', 'a,b\n1,2\n');
    box.describe('both.rdf', rdf(TIDY + tidier('plain') + tidier('tables', { type: 'text_csv' })));
    const { stdout } = await box.sflux(['run', 'tidy', '--json', 'a.txt', 'table.csv', 'b.txt']);
    expect(jsonLines(stdout).map((job) => job.application)).toEqual(['plain', 'tables', 'plain']);
  });

  test('one that cannot use a given value, or needs one that was not given, is no candidate', async () => {
    const box = withPrograms('alpha', 'beta', 'gamma');
    const needing = (name) => ({ items: typed('integer', `apps:commandOption="--${name}"`) });
    box.describe(
      'all.rdf',
      rdf(TIDY + tidier('alpha', needing('width')) + tidier('beta') + tidier('gamma', needing('depth'))),
    );
    expect(await chosen(box, 'a.txt')).toBe('beta');
    expect(await chosen(box, 'a.txt', '-p', 'width=1')).toBe('alpha');
    expect(await chosen(box, 'a.txt', '-p', 'depth=1')).toBe('gamma');
    expect((await box.sflux(['run', 'tidy', 'a.txt', '-p', 'width=1', '-p', 'depth=1'])).exitCode).toBe(2);
    expect(box.calls()).toHaveLength(3);
  });
});

test("an operation's parameter fills one word for any program, and drops out with its option when unset", async () => {
  const box = withPrograms('alpha', 'beta');
  const alpha = tidier('alpha', { items: `${option('-t', 'sx:value="{title}"')}<rdf:li sx:value="{input}"/>` });
  const beta = tidier('beta', { items: '<rdf:li sx:value="{input}"/><rdf:li sx:value="--title={title}"/>' });
  box.describe('both.rdf', rdf(operation('tidy', '', '<rdf:li sx:name="title"/>') + alpha + beta));
  const title = 'a "b" $(c) * {input}';
  const run = ['run', 'tidy', 'a.txt'];
  expect(await box.started([...run, '-p', `title=${title}`])).toEqual(['alpha', '-t', title, 'a.txt']);
  expect(await box.started([...run, '-p', `title=${title}`, '--app', 'beta'])).toEqual([
    'beta',
    'a.txt',
    `--title=${title}`,
  ]);
  expect(await box.started(run)).toEqual(['alpha', 'a.txt']);
});

test("an item can depend on a table's delimiter", async () => {
  const box = withPrograms('tool');
  const items = option('--european', 'sx:when="inputDelimiter=semicolon|pipe"');
  box.describe('tool.rdf', rdf(TIDY + tidier('tool', { items })));
  box.write('us.csv', 'a,b\n1,2\n');
  box.write('de.csv', 'a;b\n1,5;2\n');
  expect(await box.started(['run', 'tidy', 'us.csv'])).toEqual(['tool', 'us.csv']);
  expect(await box.started(['run', 'tidy', 'de.csv'])).toEqual(['tool', 'de.csv', '--european']);
});

describe('the search path', () => {
  test('each place overrides those after it', async () => {
    const places = ['system', 'data', 'config', 'variable', 'flag'];
    const box = withPrograms(...places);
    const folders = {
      system: 'system/sflux/descriptors',
      data: '../home/.local/share/sflux/descriptors',
      config: '../home/.config/sflux/descriptors',
    };
    const env = { SFLUX_PATH: box.path('variable'), XDG_DATA_DIRS: box.path('system') };
    box.write('flag/.keep', '');
    box.write(`${folders.system}/tidy.rdf`, rdf(TIDY + tidier('tool').replace(' apps:execCommand="tool"', '')));
    for (const place of places) {
      box.write(
        `${folders[place] ?? place}/tool.rdf`,
        rdf(`<rdf:Description rdf:ID="tool" apps:execCommand="${place}"/>`),
      );
      expect((await box.started(['--descriptors', 'flag', 'run', 'tidy', 'a.txt'], { env }))[0]).toBe(place);
    }
  });

  test('a label of the user replaces the shipped one in its language alone', async () => {
    const box = withPrograms();
    const shipped = await box.json(['info', 'textReplace']);
    box.describe('names.ttl', `<${OP}textReplace> <http://sflow.org/schema/2005-06/operation#name> "Scambia"@it .`);
    expect((await box.json(['info', 'textReplace', '--lang', 'it'])).name).toBe('Scambia');
    expect(await box.json(['info', 'textReplace'])).toEqual(shipped);
  });

  test('a descriptor in the current folder is not read', async () => {
    const box = withPrograms('tool');
    for (const folder of ['.', 'descriptors', 'sflux/descriptors'])
      box.write(`${folder}/tool.rdf`, rdf(TIDY + tidier('tool')));
    const env = { SFLUX_PATH: ':.', XDG_DATA_DIRS: '.', XDG_CONFIG_HOME: '.' };
    expect((await box.sflux(['run', 'tidy', 'a.txt'], { env })).stderr).toContain('unknown operation tidy');
  });

  test('an id that two operations of one entry share is an error, and their IRIs still work', async () => {
    const box = withPrograms('tool');
    box.describe('two.rdf', rdf(`${TIDY}<ops:Operation rdf:ID="Tidy" ops:name="x"/>${tidier('tool')}`));
    expect(await box.sflux(['run', 'tidy', 'a.txt'])).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining('ambiguous'),
    });
    expect(await box.started(['run', `${OP}tidy`, 'a.txt'])).toEqual(['tool', 'a.txt']);
  });

  test.each([
    ['bad XML', '<ops:Operation rdf:ID="x"></ops:Category>'],
    ['a bad value', application('other', '', '<apps:hasGUI>perhaps</apps:hasGUI>')],
  ])('a descriptor with %s is skipped whole, with its file and line, and the others work', async (_, fault) => {
    const box = withPrograms('alpha', 'beta');
    box.describe('broken.rdf', rdf(`${tidier('alpha')}\n\n${fault}`));
    box.describe('sound.rdf', rdf(TIDY + tidier('beta')));
    const { exitCode, stderr } = await box.sflux(['run', 'tidy', 'a.txt']);
    expect(exitCode).toBe(0);
    expect(stderr).toContain(
      `warning: ${join(box.home, '.config/sflux/descriptors/broken.rdf')}:5: descriptor skipped`,
    );
    expect(box.calls()).toEqual([[join(box.bin, 'beta'), box.path('a.txt')]]);
  });
});
