import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { callsOf, installFake, PREFIXES, sequence, writeFiles } from '../support/fakes.js';
import { jsonLines, sandbox } from '../support/sandbox.js';

const KINDS = {
  aa: 'document',
  bb: 'document',
  cc: 'document',
  dd: 'document',
  lossy: 'document',
  pic: 'image',
  snd: 'audio',
  film: 'video',
};

/** Each program appends its name to the text, so that a result tells its route. */
const STAMP = `for (let at = args[0] === '-l' ? 2 : 0; at < args.length; at += 2) {
  const level = args[0] === '-l' ? args[1] : '';
  fs.writeFileSync(args[at + 1], fs.readFileSync(args[at]) + ' ' + path.basename(__filename) + level);
}`;

/** A machine whose only programs convert between types of our own. An edge is `from>to`, with any fake's fields. */
function graph(edges) {
  const box = sandbox();
  box.env.PATH = box.bin;
  const types = Object.entries(KINDS).map(
    ([name, kind]) => `type:text_x-${name} a mm:MimeType ; mm:name "text/x-${name}" ; sx:extensions "x${name}" ;
      sx:kind "${kind}" ; sx:lossy ${name === 'lossy'} .`,
  );
  const level = sequence([{ raw: 'sx:name "level" ; apps:parameterType xsd:integer' }]);
  box.share(
    'graph.ttl',
    `${PREFIXES} ${types.join('\n')}
    :change a ops:Operation ; ops:name "change" ; sx:result "file" ; sx:conversion true ; sx:parameters ${level} .
    :retouch a ops:Operation ; ops:name "retouch" ; sx:result "file" .`,
  );
  for (const [edge, { more = '', ...fake } = {}] of edges.map((one) => [one].flat())) {
    const [from, to] = edge.split('>');
    const typed = { takes: `text_x-${from}`, more: `sx:produces type:text_x-${to} ; ${more}` };
    installFake(box, fake.id ?? `${from}2${to}`, { operation: 'change', source: STAMP, ...typed, ...fake });
  }
  writeFiles(box, { 'in.xaa': 'start' });
  const convert = (...args) => box.sflux(['convert', ...args]);
  const routeTo = async (type, ...flags) => (await convert('--to', `x${type}`, '-o', '-', ...flags, 'in.xaa')).stdout;
  return { box, convert, routeTo };
}

test("a user's descriptors open a route of several steps, and only the result reaches the folder", async () => {
  const { box, convert } = graph(['aa>bb', 'bb>cc', 'cc>dd']);
  const [job] = jsonLines((await convert('--to', 'xdd', '--json', 'in.xaa')).stdout);
  expect(job).toMatchObject({ status: 'done', outputs: ['in.xdd'] });
  expect(job.steps.map(({ application, to }) => `${application} ${to}`)).toEqual([
    'aa2bb text/x-bb',
    'bb2cc text/x-cc',
    'cc2dd text/x-dd',
  ]);
  expect([box.read('in.xdd'), box.list(), readdirSync(box.tmp)]).toEqual([
    'start aa2bb bb2cc cc2dd',
    ['in.xaa', 'in.xdd'],
    [],
  ]);
});

test.each([
  ['fewer steps', ['aa>bb', 'bb>dd', 'aa>dd'], 'aa2dd'],
  ['a detour to a lossy program', [['aa>dd', { more: 'sx:lossy true' }], 'aa>bb', 'bb>dd'], 'aa2bb bb2dd'],
  ['a detour to a lossy type', ['aa>lossy', 'lossy>dd', 'aa>bb', 'bb>cc', 'cc>dd'], 'aa2bb bb2cc cc2dd'],
  ['a long way to a picture of the text', ['aa>pic', 'pic>dd', 'aa>bb', 'bb>cc', 'cc>dd'], 'aa2bb bb2cc cc2dd'],
  ['a conversion to an edit', [['aa>dd', { operation: 'retouch' }], 'aa>bb', 'bb>dd'], 'aa2bb bb2dd'],
  ['an installed program to a missing one', [['aa>dd', { source: undefined }], 'aa>bb', 'bb>dd'], 'aa2bb bb2dd'],
  ['the first id in a tie', ['aa>cc', 'cc>dd', 'aa>bb', 'bb>dd'], 'aa2bb bb2dd'],
])('a route prefers %s', async (_, edges, route) => {
  expect(await graph(edges).routeTo('dd')).toBe(`start ${route}`);
});

test('a route never passes through an unrelated kind of media', async () => {
  const { convert, routeTo } = graph(['aa>snd', 'snd>film']);
  expect(await convert('--to', 'xfilm', 'in.xaa')).toMatchObject({
    exitCode: 3,
    stderr: expect.stringContaining('no chain'),
  });
  expect(await routeTo('snd')).toBe('start aa2snd');
});

test('--via and --app steer', async () => {
  const { routeTo } = graph(['aa>dd', 'aa>bb', 'bb>dd', 'aa>cc', 'cc>dd']);
  expect([await routeTo('dd', '--via', 'xcc'), await routeTo('dd', '--app', 'bb2dd')]).toEqual([
    'start aa2cc cc2dd',
    'start aa2bb bb2dd',
  ]);
});

test('an Accept list gets the best type that can be reached, and -o implies its type', async () => {
  const { convert } = graph(['aa>bb', 'bb>cc']);
  expect((await convert('--to', 'xdd, xcc;q=0.8, xbb;q=0.5', 'in.xaa')).stdout).toBe('in.xcc');
  expect(jsonLines((await convert('-o', 'out.xbb', '--json', 'in.xaa')).stdout)[0].steps).toMatchObject([
    { to: 'text/x-bb' },
  ]);
});

test('a value reaches each step that has its parameter, and one that no step has is an error', async () => {
  const levelled = { items: ['-l {level}', '{input} {output}'] };
  const { convert, routeTo } = graph(['aa>bb', ['bb>cc', levelled], ['cc>dd', levelled]]);
  expect(await routeTo('dd', '-p', 'level=7')).toBe('start aa2bb bb2cc7 cc2dd7');
  for (const value of ['level=7', 'nonesuch=7'])
    expect((await convert('--to', 'xbb', '-p', value, 'in.xaa')).exitCode).toBe(2);
});

test('with no route, the missing program is named', async () => {
  const { convert } = graph([
    'aa>bb',
    ['bb>cc', { source: undefined, about: 'sx:aptPackage "bb-tools" ; sx:brewPackage "bb-tools"' }],
  ]);
  expect(await convert('--to', 'xcc', 'in.xaa')).toMatchObject({
    exitCode: 3,
    stderr: expect.stringMatching(/needs bb2cc.*install bb-tools/s),
  });
});

test('a file that has the type is skipped, or copied to a destination', async () => {
  const { box, convert } = graph(['aa>bb']);
  expect(jsonLines((await convert('--to', 'xaa', '--json', 'in.xaa')).stdout)).toMatchObject([
    { status: 'skipped', outputs: ['in.xaa'] },
  ]);
  expect([(await convert('--to', 'xaa', '-d', 'out', 'in.xaa')).stdout, box.read('out/in.xaa')]).toEqual([
    'out/in.xaa',
    'start',
  ]);
  expect(callsOf(box)).toEqual([]);
});

test('without --to, it lists what the file can become', async () => {
  const { convert } = graph(['aa>bb', 'bb>pic', 'cc>dd']);
  expect((await convert('in.xaa')).stdout).toBe('in.xaa (text/x-aa) can become\n  document  xbb\n  image     xpic');
});

test('--dry-run shows each step', async () => {
  const { box, convert } = graph(['aa>bb', 'bb>cc']);
  expect((await convert('--to', 'xcc', '-n', 'in.xaa')).stdout).toMatch(/^aa2bb in.xaa (\S+\.xbb)\nbb2cc \1 in.xcc$/);
  expect(box.list()).toEqual(['in.xaa']);
});

test('--fallback takes the next route after a failure', async () => {
  const { routeTo } = graph([['aa>dd', { source: 'process.exit(1)' }], 'aa>bb', 'bb>dd']);
  expect([await routeTo('dd'), await routeTo('dd', '--fallback')]).toEqual(['', 'start aa2bb bb2dd']);
});

test("an early step's warning is not lost", async () => {
  const warning = { source: `${STAMP}; console.error('a picture is missing')`, more: 'sx:warningMatch "missing"' };
  const { stderr } = await graph([['aa>bb', warning], 'bb>cc']).convert('--to', 'xcc', 'in.xaa');
  expect(stderr).toBe('warning: in.xaa\n  a picture is missing');
});

test('mixed types are routed file by file, many to a process at each step', async () => {
  const many = { batch: ['{input} {output}'] };
  const { box, convert } = graph([
    ['aa>bb', many],
    ['bb>cc', many],
  ]);
  const names = writeFiles(box, { '1.xaa': '1', '2.xbb': '2', '3.xaa': '3', '4.xbb': '4', '5.xaa': '5' });
  const { stdout } = await convert('--to', 'xcc', '-j1', ...names);
  expect(stdout.split('\n').map(box.read)).toEqual([
    '1 aa2bb bb2cc',
    '2 bb2cc',
    '3 aa2bb bb2cc',
    '4 bb2cc',
    '5 aa2bb bb2cc',
  ]);
  expect(callsOf(box)).toHaveLength(3);
});

test('pages that one step makes all go through the next, into a folder', async () => {
  const source = `for (let page = 1; page <= 10; page++) fs.writeFileSync(args[1].replace('.xbb', '-' + page + '.xbb'), 'page ' + page)`;
  const { box, convert } = graph([
    ['aa>bb', { source }],
    ['bb>cc', { batch: ['{input} {output}'] }],
  ]);
  expect((await convert('--to', 'xcc', 'in.xaa')).stdout).toBe('in');
  expect([box.list('in').length, box.read('in/in-01.xcc'), box.read('in/in-10.xcc')]).toEqual([
    10,
    'page 1 bb2cc',
    'page 10 bb2cc',
  ]);
});

test('run hints at the conversion that would make a file fit', async () => {
  const { box } = graph(['aa>bb', ['bb>bb', { operation: 'retouch' }]]);
  const { exitCode, stderr } = await box.sflux(['run', 'retouch', 'in.xaa']);
  expect([exitCode, stderr]).toEqual([3, expect.stringContaining('try: sflux convert --to xbb in.xaa')]);
});

test('run of a conversion chains its own steps when no one program will do', async () => {
  const { box } = graph(['aa>bb', 'bb>cc']);
  await box.sflux(['run', 'change', '--to', 'xcc', 'in.xaa']);
  expect(box.read('in.xcc')).toBe('start aa2bb bb2cc');
});
