import { mkdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { application, capability, plainOperation, rdf } from '../support/rdf-xml.js';
import { sandbox } from '../support/sandbox.js';

const SOUND = rdf(plainOperation('tidy') + application('tool', capability('tidy', '')));
const FLAWED = rdf(
  [
    application('one', '', '<apps:licence>MIT</apps:licence>'),
    application('two', capability('textReplce', '')),
    application('three', capability('open', '', '', 'text_plian')),
  ].join('\n'),
);

test('a sound descriptor gives no finding, and exit status 0', async () => {
  const box = sandbox();
  box.write('tool.rdf', SOUND);
  const expected = { exitCode: 0, stdout: '', stderr: '1 descriptor checked: nothing wrong' };
  expect(await box.sflux(['check', 'tool.rdf'])).toMatchObject(expected);
});

test('every finding of every file is reported with its line, and an error gives exit status 1', async () => {
  const box = sandbox();
  box.write('mine/a.rdf', FLAWED);
  box.write('mine/b.ttl', '@prefix x: <urn:x#> .\nx:a x:b .\n');
  const { exitCode, stdout, stderr } = await box.sflux(['check', 'mine']);
  expect(stdout.split('\n')).toEqual([
    'mine/a.rdf:3: error: unknown property apps:licence',
    '  did you mean apps:license?',
    expect.stringMatching(/^mine\/a.rdf:4: error: apps:operation refers to \S+#textReplce, which is not described$/),
    '  did you mean textReplace?',
    'mine/a.rdf:5: warning: text/plian is not a known MIME type',
    '  did you mean text/plain?',
    expect.stringMatching(/^mine\/b.ttl:2: error: not valid Turtle/),
  ]);
  expect({ exitCode, stderr }).toEqual({ exitCode: 1, stderr: '2 descriptors checked: 3 errors, 1 warning' });
});

test('a warning alone gives exit status 0, and -q hides it', async () => {
  const box = sandbox();
  box.write('open-ended.rdf', SOUND.replace('</rdf:RDF>', ''));
  expect(await box.sflux(['check', 'open-ended.rdf'])).toMatchObject({
    exitCode: 0,
    stdout: expect.stringContaining('warning'),
  });
  expect(await box.sflux(['check', '-q', 'open-ended.rdf'])).toMatchObject({ exitCode: 0, stdout: '', stderr: '' });
});

test('without an argument the whole search path is checked, and with one only that', async () => {
  const box = sandbox();
  const file = box.describe('flawed.rdf', FLAWED);
  const { exitCode, stdout } = await box.sflux(['check', '--json']);
  expect(exitCode).toBe(1);
  expect(JSON.parse(stdout).findings[0]).toEqual({
    severity: 'error',
    file,
    line: 3,
    message: 'unknown property apps:licence',
    hint: 'did you mean apps:license?',
  });
  expect((await box.sflux(['check', box.write('tool.rdf', SOUND)])).exitCode).toBe(0);
});

test('a reference may lead to a descriptor of --descriptors', async () => {
  const box = sandbox();
  box.write('tool.rdf', rdf(application('tool', capability('tidy', ''))));
  box.write('tidy.rdf', rdf(plainOperation('tidy')));
  expect((await box.sflux(['check', 'tool.rdf'])).exitCode).toBe(1);
  expect((await box.sflux(['check', 'tool.rdf', '--descriptors', 'tidy.rdf'])).exitCode).toBe(0);
});

test('a missing file and a folder without descriptors are errors', async () => {
  const box = sandbox();
  mkdirSync(box.path('empty'));
  expect(await box.sflux(['check', 'gone.rdf', 'empty'])).toMatchObject({
    exitCode: 1,
    stdout: 'gone.rdf: error: no such file or directory\nempty: error: the folder holds no .rdf or .ttl file',
  });
});

test.each([
  ['size', rdf(`<!--${' '.repeat(8 << 20)}-->`), 'larger than the limit of 8 MiB'],
  ['depth', rdf(`${'<ops:Category><ops:hasFather>'.repeat(129)}`), 'nested deeper than the limit of 256 levels'],
])('a descriptor past the limit of %s is refused by name, and other commands go on', async (_, text, message) => {
  const box = sandbox();
  box.describe('huge.rdf', text);
  expect(await box.sflux(['check'])).toMatchObject({ exitCode: 1, stdout: expect.stringContaining(message) });
  expect(await box.sflux(['apps'])).toMatchObject({ exitCode: 0, stderr: expect.stringContaining(message) });
});
