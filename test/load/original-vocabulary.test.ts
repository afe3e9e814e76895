import { copyFileSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { application, capability, OP, option, plainOperation, rdf, typed, typeLink } from '../support/rdf-xml.js';
import { withPrograms } from '../support/recorder.js';
import { ROOT } from '../support/sandbox.js';

const RETURNS_TEXT = typeLink('ops:returnMimeType', 'text_plain');

/** The program `tool`, which performs `tidy` with these items. */
function tool(items, { result = RETURNS_TEXT, type = 'text_plain', more = '' } = {}) {
  const box = withPrograms('tool');
  box.share(
    'tool.rdf',
    rdf(plainOperation('tidy', result) + application('tool', capability('tidy', items, '', type), more)),
  );
  return box;
}

// Laid out as in 2005: nodes by reference, an installation path that is wrong here, and no closing tag.
const STITCHER = `<?xml version="1.0"?>
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"
  xmlns:apps="http://sflow.org/schema/2005-06/applications#" xml:base="http://example.org/programs">
<apps:Application rdf:ID="stitcher">
  <apps:name>Stitcher</apps:name>
  <apps:installationPath>/opt/stitcher</apps:installationPath>
  <apps:execCommand>stitcher</apps:execCommand>
  <apps:hasGUI> TRUE </apps:hasGUI>
  <apps:canPerform><rdf:Bag><rdf:li rdf:nodeID="_stitch"/></rdf:Bag></apps:canPerform>
</apps:Application>
<rdf:Description rdf:nodeID="_stitch">
  <apps:toMimeType rdf:resource="http://sflow.org/data/2005-06/mimetype#image_jpeg"/>
  <apps:operation rdf:resource="${OP}imageConcatenation"/>
  <apps:parameters><rdf:Seq><rdf:li rdf:nodeID="_p1"/></rdf:Seq></apps:parameters>
</rdf:Description>
<rdf:Description rdf:nodeID="_p1"><apps:commandOption>--stack</apps:commandOption></rdf:Description>
`;

describe('the calling convention', () => {
  test('an old descriptor performs a shipped operation as PROGRAM INPUT… PARAMETERS… -o OUTPUT', async () => {
    const box = withPrograms('stitcher');
    for (const name of ['a.jpg', 'b.jpg']) copyFileSync(join(ROOT, 'examples', name), box.path(name));
    box.write('stitcher.rdf', STITCHER);
    const args = ['run', 'imageConcatenation', 'a.jpg', 'b.jpg', '-o', 'both.jpg', '--app', 'Stitcher'];
    // The stand-in writes text, which no check would take for a photo.
    args.push('--no-verify');
    const { exitCode, stdout, stderr } = await box.sflux([...args, '--descriptors', 'stitcher.rdf']);
    expect({ exitCode, stdout }).toEqual({ exitCode: 0, stdout: 'both.jpg' });
    expect(stderr).toContain('stitcher.rdf:16: the closing </rdf:RDF> is missing');
    const program = join(box.bin, 'stitcher');
    const output = expect.stringMatching(/\.jpg$/);
    expect(box.calls()).toEqual([[program, box.path('a.jpg'), box.path('b.jpg'), '--stack', '-o', output]]);
    expect(box.read('both.jpg')).toBe(`made by ${program}`);
  });

  test.each([
    ['returnMimeType', RETURNS_TEXT, ['-o', 'a-tidy.txt']],
    ['groupOperation', '<ops:groupOperation>true</ops:groupOperation>', ['-o', 'a-tidy.txt']],
    ['sx:result', '<sx:result>file</sx:result>', ['-o', 'a-tidy.txt']],
    ['none of them', '', []],
  ])('an output is named only for an operation that makes a file: %s', async (_, result, output) => {
    const box = tool(option('--neat'), { result });
    expect(await box.started(['run', 'tidy', 'a.txt'])).toEqual(['tool', 'a.txt', '--neat', ...output]);
  });

  test('a Seq of over ten items keeps its order, however it is written', async () => {
    const places = [10, 2, 12, 1, 9, 3, 11, 4, 8, 5, 7, 6];
    const box = tool(places.map((at) => `<rdf:_${at} apps:commandOption="-w${at}"/>`).join(''), { result: '' });
    expect((await box.started(['run', 'tidy', 'a.txt'])).join(' ')).toBe(
      'tool a.txt -w1 -w2 -w3 -w4 -w5 -w6 -w7 -w8 -w9 -w10 -w11 -w12',
    );
  });

  test('parameterOrder goes before the place in the Seq, and is a number', async () => {
    const box = tool([10, 9, 1].map((at) => option(`-p${at}`, `apps:parameterOrder="${at}"`)).join(''), { result: '' });
    expect(await box.started(['run', 'tidy', 'a.txt'])).toEqual(['tool', 'a.txt', '-p1', '-p9', '-p10']);
  });

  test('the program is the one under installationPath, and else the one on PATH', async () => {
    const box = tool('', { more: '<apps:installationPath>~/opt</apps:installationPath>' });
    await box.started(['run', 'tidy', 'a.txt']);
    mkdirSync(join(box.home, 'opt'));
    copyFileSync(join(box.bin, 'tool'), join(box.home, 'opt/tool'));
    await box.started(['run', 'tidy', 'b.txt']);
    expect(box.calls().map(([program]) => program)).toEqual([join(box.bin, 'tool'), join(box.home, 'opt/tool')]);
  });
});

describe('typed parameters', () => {
  const ITEMS = [
    option('--fixed'),
    typed('integer', 'apps:commandOption="--max-width" apps:parameterHelp="Columns of a line"'),
    typed('boolean', 'apps:commandOption="-j"'),
    typed('string', 'apps:parameterLabel="Page title:"'),
  ].join('');
  const run = (...values) => ['run', 'tidy', 'a.txt', ...values.flatMap((value) => ['-p', value])];

  test('a value is the next word, and a boolean passes its option only when true', async () => {
    const box = tool(ITEMS, { result: '' });
    const values = ['max-width=72', 'page-title=Tom & $Jerry {input}'];
    const [start, title] = [['tool', 'a.txt', '--fixed', '--max-width', '72'], 'Tom & $Jerry {input}'];
    expect(await box.started(run(...values, 'j=true'))).toEqual([...start, '-j', title]);
    expect(await box.started(run(...values, 'j=false'))).toEqual([...start, title]);
    expect(await box.started(run(...values))).toEqual([...start, title]);
  });

  test.each([
    [['page-title=x'], /needs a value for max-width.*Columns of a line/s],
    [['max-width=72'], /needs a value for page-title/],
    [['max-width=wide', 'page-title=x'], /max-width must be a whole number/],
    [['max-width=72', 'page-title=x', 'j=maybe'], /j must be true or false/],
    [['max-width=72', 'page-title=x', 'fixed=1'], /no parameter fixed/],
  ])('%j is refused, and nothing is started', async (values, message) => {
    const box = tool(ITEMS);
    expect(await box.sflux(run(...values))).toMatchObject({ exitCode: 2, stderr: expect.stringMatching(message) });
    expect(box.calls()).toEqual([]);
  });
});

describe('types', () => {
  const ids = async (box, type) => (await box.json(['ops', '--type', type])).operations.map(({ id }) => id);

  test('a ContentType stands for every type under it', async () => {
    const box = tool('', { type: 'image' });
    expect(await ids(box, 'image/x-never-seen')).toContain('tidy');
    expect(await ids(box, 'text/plain')).not.toContain('tidy');
    copyFileSync(join(ROOT, 'examples/a.jpg'), box.path('photo.jpg'));
    expect(await box.started(['run', 'tidy', 'photo.jpg'])).toEqual(['tool', 'photo.jpg', '-o', 'photo.txt']);
  });

  test('an undeclared type is read from its IRI', async () => {
    const box = tool('', { type: 'audio_x-never-seen' });
    expect(await ids(box, 'audio/x-never-seen')).toContain('tidy');
    expect(await ids(box, 'audio/mpeg')).not.toContain('tidy');
  });

  test('a type matches through an alias and through a parent', async () => {
    expect(await ids(tool('', { type: 'image_pjpeg' }), 'image/jpeg')).toContain('tidy');
    expect(await ids(tool(''), 'text/csv')).toContain('tidy');
  });

  test('the operations of a docx come before those that it has as a zip', async () => {
    const box = withPrograms('tool');
    const docx = 'application_vnd.openxmlformats-officedocument.wordprocessingml.document';
    const capabilities = capability('asZip', '', '', 'application_zip') + capability('asDocx', '', '', docx);
    box.describe(
      'tool.rdf',
      rdf(plainOperation('asZip') + plainOperation('asDocx') + application('tool', capabilities)),
    );
    expect((await ids(box, 'docx')).filter((id) => id.startsWith('as'))).toEqual(['asDocx', 'asZip']);
  });

  test('canApply is shown, and decides nothing', async () => {
    const box = tool('');
    const canApply = '<mm:canApply rdf:resource="&op;tidy"/>';
    box.describe('type.rdf', rdf(`<mm:MimeType rdf:ID="x" mm:name="Model/X-Knot">${canApply}</mm:MimeType>`));
    expect(await box.json(['info', 'model/x-knot'])).toMatchObject({ canApply: ['tidy'] });
    expect(await ids(box, 'model/x-knot')).not.toContain('tidy');
  });
});

describe('an application with a GUI', () => {
  const TYPES = typeLink('apps:canRead', 'text_plain') + typeLink('apps:canWrite', 'text_csv');

  test('offers open for what it can read and edit for what it can write, and one without offers neither', async () => {
    const box = withPrograms('window', 'console');
    const gui = '<apps:hasGUI>true</apps:hasGUI>';
    box.describe('both.rdf', rdf(application('window', '', gui + TYPES) + application('console', '', TYPES)));
    const offered = async (type, id) =>
      (await box.json(['ops', '--type', type])).operations
        .filter(({ applications }) => applications.some((one) => one.id === id))
        .map((one) => one.id);
    expect(await offered('txt', 'window')).toEqual(['open']);
    expect(await offered('csv', 'window')).toEqual(['edit', 'open']);
    expect(await offered('csv', 'console')).toEqual([]);
  });

  test('gets the file itself, and outlives sflux', async () => {
    const box = withPrograms();
    // It writes only once the test has seen sflux end.
    const source = `const { existsSync, writeFileSync } = require('node:fs');
      const until = Date.now() + 60000;
      const poll = () => {
        if (existsSync(${JSON.stringify(box.path('ended'))})) writeFileSync(process.argv[2], 'edited');
        else if (Date.now() < until) setTimeout(poll, 20);
      };
      poll();`;
    box.program('window', source);
    box.describe('window.rdf', rdf(application('window', '', `<apps:hasGUI>true</apps:hasGUI>${TYPES}`)));
    const table = box.write('table.csv', 'a,b\n1,2\n');
    expect((await box.sflux(['run', 'edit', 'table.csv'])).exitCode).toBe(0);
    box.write('ended', '');
    await vi.waitFor(() => expect(readFileSync(table, 'utf8')).toBe('edited'), 60_000);
  });
});

describe('names and categories', () => {
  const names = (texts) =>
    Object.entries(texts)
      .map(([tag, text]) => `<ops:name xml:lang="${tag}">${text}</ops:name>`)
      .join('');
  const category = (id, texts, father) =>
    `<ops:Category rdf:ID="${id}">${names(texts)}${father ? `<ops:hasFather rdf:resource="#${father}"/>` : ''}</ops:Category>`;

  function office(namespace = 'operation#') {
    const box = withPrograms('tool');
    const body = `${category('Office', { en: 'Office', it: 'Ufficio' })}
      ${category('Letters', { en: 'Letters', it: 'Lettere' }, 'Office')} ${category('Drafts', { fr: 'Brouillons' }, 'Letters')}
      <ops:Operation rdf:about="&op;tidy">${names({ de: 'Ordnen', en: 'Tidy', it: 'Riordina' })}
        <ops:shortComment xml:lang="en">Put in order</ops:shortComment>
        <ops:shortComment xml:lang="it">Mette in ordine</ops:shortComment>
        <ops:hasCategory rdf:resource="#Drafts"/>
      </ops:Operation> ${application('tool', capability('tidy', ''))}`;
    box.describe('tool.rdf', rdf(body).replace('schema/2005-06/operation#', `schema/2005-06/${namespace}`));
    return box;
  }

  test.each(['operation#', 'operations#'])('an operation stands under its category tree, in %s', async (namespace) => {
    const box = office(namespace);
    expect((await box.sflux(['ops', 'a.txt'])).stdout).toMatch(
      /^Office \/ Letters \/ Brouillons\n +tidy .*\n +Tidy: Put in order$/m,
    );
    expect((await box.sflux(['--lang', 'it', 'ops', 'a.txt'])).stdout).toMatch(
      /^Ufficio \/ Lettere \/ Brouillons\n +tidy .*\n +Riordina: Mette in ordine$/m,
    );
  });

  test.each([
    [['--lang', 'it'], { LC_ALL: 'de_DE' }, 'Riordina'],
    [[], { LC_ALL: 'de_DE', LC_MESSAGES: 'it_IT' }, 'Ordnen'],
    [[], { LC_MESSAGES: 'it_IT', LANG: 'de_DE' }, 'Riordina'],
    [[], { LANG: 'it_CH.UTF-8' }, 'Riordina'],
    [['--lang', 'IT-ch'], {}, 'Riordina'],
    [['--lang', 'ja'], {}, 'Tidy'],
    [[], { LANG: 'C' }, 'Tidy'],
  ])('with %j and %j the name is %s', async (flags, env, name) => {
    const { operations } = await office().json(['ops', '--type', 'txt', ...flags], { env });
    expect(operations.find(({ id }) => id === 'tidy').name).toBe(name);
  });

  test("the original's TextEdit category is Modifica in Italian", async () => {
    expect((await withPrograms().json(['info', 'textReplace', '--lang', 'it'])).category).toMatch(/Modifica$/);
  });
});
