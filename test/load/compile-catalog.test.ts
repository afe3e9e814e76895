import { dirname } from 'node:path';
import { describe, expect, test } from 'vitest';
import { application, capability, OP, operation, rdf, typed } from '../support/rdf-xml.js';
import { compile, line } from './loading.js';

const MAKES_FILE = '<sx:result>file</sx:result>';
const ANGLE = typed('integer', 'sx:name="angle"');

/** The only capability of an application for an operation that has an `angle`. */
async function compiled(items, more = '', result = MAKES_FILE) {
  const catalog = await compile(
    rdf(operation('turn', result, ANGLE) + application('a', capability('turn', items, more))),
  );
  expect(catalog.warnings).toEqual([]);
  return catalog.applications[0].capabilities[0];
}

describe('the S-Flux calling convention', () => {
  const option = '<rdf:li apps:commandOption="--go"/>';

  test.each([
    ['a declared result type', '<ops:returnMimeType rdf:resource="&type;text_plain"/>', '', true],
    ['a group', '<ops:groupOperation> TRUE </ops:groupOperation>', '', true],
    ['a folder', '<sx:result>folder</sx:result>', '', true],
    ['no result', '', '', false],
    ['a report', '<sx:result>report</sx:result>', '', false],
    ['a result on standard output', MAKES_FILE, '<sx:outputMode>stdout</sx:outputMode>', false],
    ['an edited copy', MAKES_FILE, '<sx:inputMode>copy</sx:inputMode>', false],
  ])('with %s', async (_, result, more, hasOutput) => {
    expect(line(await compiled(option, more, result))).toEqual([
      '<input>',
      '--go',
      ...(hasOutput ? ['-o', '<output>'] : []),
    ]);
  });

  test('an output that is placed is not added again, and a placed input turns the convention off', async () => {
    expect(line(await compiled('<rdf:li sx:value="{output}"/>'))).toEqual(['<input>', '<output>']);
    expect(line(await compiled('<rdf:li sx:words="-i {input}"/>', '', ''))).toEqual(['-i', '<input>']);
  });

  test('a typed item is a parameter, named after its option or else its label', async () => {
    const found = await compiled(
      typed('integer', 'apps:commandOption="--max-size"') +
        typed('boolean', 'apps:commandOption="-q"') +
        typed('string', 'apps:parameterLabel="Città d\'origine:"') +
        typed('string', 'apps:commandOption="--ext="'),
    );
    expect(found.parameters.map(({ name, type, required }) => [name, type, required])).toEqual([
      ['max-size', 'integer', true],
      ['q', 'boolean', false],
      ['citta-d-origine', 'string', true],
      ['ext2', 'string', true],
    ]);
    expect(line(found).slice(1, -2)).toEqual(['--max-size', '<max-size>', '-q', '<citta-d-origine>', '--ext=<ext2>']);
    expect(found.items[2].conditions).toEqual([{ name: 'q' }]);
  });

  test('an item that asks for a place takes it from the one that stands there', async () => {
    const items = '<rdf:li sx:value="b"/><rdf:li sx:value="c"/><rdf:li sx:value="a" apps:parameterOrder="1"/>';
    expect(line(await compiled(items, '', ''))).toEqual(['<input>', 'a', 'b', 'c']);
  });
});

describe('templates', () => {
  test('words are parsed once, and white space counts only between quotes', async () => {
    const items = `<rdf:li sx:value=" a {angle?}"/><rdf:li sx:words=" {{{angle}}}\n{input}"/><rdf:li sx:value=""/>
      <rdf:li rdf:parseType="Resource"><apps:commandOption>{x}</apps:commandOption><sx:value>\n {output} </sx:value></rdf:li>`;
    expect(line(await compiled(items))).toEqual([' a <angle?>', '{<angle>}', '<input>', '', '{x}', '<output>']);
  });

  test('every term of a capability is read', async () => {
    const more = `<sx:when>angle=90|270 !angle inputType!=Image/GIF</sx:when><sx:successCodes>0 3</sx:successCodes>
      <sx:environment>A=b={scratch}</sx:environment><sx:priority>-2</sx:priority><sx:lossy>1</sx:lossy><sx:utf8>true</sx:utf8>
      <sx:listLine>file {input}</sx:listLine><sx:outputMode>CWD</sx:outputMode><apps:execCommand>b</apps:execCommand>
      <ops:URLComment>http://example.org/b</ops:URLComment><sx:produces rdf:resource="&type;image_png"/>
      <sx:failureMatch>^Error</sx:failureMatch><sx:warningMatch>lost \\d+</sx:warningMatch>
      <sx:batch><rdf:Seq><rdf:li sx:value="{input}" sx:escape="%"/></rdf:Seq></sx:batch>`;
    expect(await compiled('<rdf:li sx:value="{inputList}"/>', more)).toMatchObject({
      conditions: [
        { name: 'angle', values: ['90', '270'] },
        { name: 'angle', negated: true },
        { name: 'inputType', values: ['image/gif'], negated: true },
      ],
      successCodes: [0, 3],
      failureMatch: '^Error',
      warningMatch: 'lost \\d+',
      environment: { A: ['b=', { name: 'scratch' }] },
      priority: -2,
      lossy: true,
      utf8: true,
      listLine: ['file ', { name: 'input' }],
      outputMode: 'cwd',
      command: 'b',
      url: 'http://example.org/b',
      produces: ['image/png'],
      batch: [{ words: [[{ name: 'input' }]], escape: '%' }],
    });
  });

  test('shared lists are spliced in, and types get their canonical names', async () => {
    const shared = `<rdf:Seq rdf:nodeID="run"><rdf:li sx:value="x"/><rdf:li sx:value="y"/></rdf:Seq>
      <rdf:Bag rdf:nodeID="types"><rdf:li rdf:resource="&type;image_jpg"/><rdf:li rdf:resource="&type;audio"/>
        <rdf:li rdf:resource="&type;image_svg+xml"/><rdf:li rdf:resource="#odd"/></rdf:Bag>
      <mm:MimeType rdf:ID="odd" mm:name=" Model/X-Odd "/>
      <mm:MimeType rdf:about="&type;image_jpeg" mm:name="image/jpeg" sx:alias="image/jpg"/>`;
    const items = '<rdf:li rdf:nodeID="run"/><rdf:li sx:value="{input}"/><rdf:li rdf:nodeID="run"/>';
    const body = application('a', capability('see', items, '<apps:toMimeType rdf:nodeID="types"/>'));
    const [found] = (await compile(rdf(body + shared))).applications[0].capabilities;
    expect(line(found)).toEqual(['x', 'y', '<input>', 'x', 'y']);
    expect(found.takes).toEqual(['text/plain', 'image/jpeg', 'audio/*', 'image/svg+xml', 'model/x-odd']);
  });
});

describe('applications and operations', () => {
  test('every original property is read, and a GUI offers open and edit', async () => {
    const more = `<apps:license>MIT</apps:license><apps:price>3</apps:price><apps:webURL>http://example.org</apps:webURL>
      <apps:version>2</apps:version><apps:hasGUI>true</apps:hasGUI><apps:complexity>4</apps:complexity>
      <apps:installationPath>bin</apps:installationPath><sx:otherCommand>./old</sx:otherCommand>
      <apps:canRead rdf:resource="&type;image"/><apps:canWrite rdf:resource="&type;image_png"/>`;
    const [found] = (await compile(rdf(application('a', '', more)))).applications;
    expect(found).toMatchObject({ license: 'MIT', price: '3', url: 'http://example.org', version: '2', complexity: 4 });
    expect(found.installationPath).toMatch(/^\/.*\/work\/bin$/);
    expect(found.commands.map(dirname)).toEqual(['.', found.installationPath]);
    expect(found.capabilities).toMatchObject([
      { operation: `${OP}open`, takes: ['image/*'], detached: true },
      { operation: `${OP}edit`, takes: ['image/png'], detached: true },
    ]);
  });

  test('what has no name or description goes by its id', async () => {
    const body = application('a', capability('polish', '')).replace('apps:name="a"', '');
    const { applications, operations, warnings } = await compile(rdf(body));
    expect([applications[0].name, operations[0].name, warnings]).toEqual([{ '': 'a' }, { '': 'polish' }, []]);
  });

  test('both spellings of the operation namespace are one', async () => {
    const plural = rdf(operation('turn', MAKES_FILE)).replaceAll('operation#', 'operations#');
    const { operations } = await compile([plural, rdf(application('a', capability('turn', '')))]);
    expect(operations).toMatchObject([{ iri: `${OP}turn`, result: 'file' }]);
  });

  test('a cycle of categories is cut', async () => {
    const category = (id, father) =>
      `<ops:Category rdf:ID="${id}"><ops:hasFather rdf:resource="#${father}"/></ops:Category>`;
    const { categories } = await compile(rdf(category('A', 'B') + category('B', 'A')));
    expect(categories.map(({ parent }) => parent)).toEqual(['http://example.org/test#B', undefined]);
  });

  test('Turtle says the same, with collections for lists', async () => {
    const { applications } = await compile(`@prefix apps: <http://sflow.org/schema/2005-06/applications#> .
      [] a apps:Application ; apps:execCommand "tool" ; apps:canPerform (
        [ apps:operation <${OP}see> ; apps:toMimeType "text/plain" ;
          apps:parameters ( [ apps:commandOption "-a" ] [ apps:commandOption "-b" ] ) ] ) .`);
    expect([applications[0].id, line(applications[0].capabilities[0])]).toEqual(['tool', ['<input>', '-a', '-b']]);
  });
});

describe('several descriptors', () => {
  test('the earliest entry wins for each property, and for each language of a label', async () => {
    const names = (...pairs) => pairs.map(([tag, name]) => `<ops:name xml:lang="${tag}">${name}</ops:name>`).join('');
    const turn = (more) => rdf(`<ops:Operation rdf:about="&op;turn">${more}</ops:Operation>`);
    const { operations } = await compile(
      turn(`${names(['it', 'Gira'])}<sx:suffix>-mine</sx:suffix>`),
      turn(`${names(['en', 'Turn'], ['IT', 'Ruota'])}<sx:suffix>-turned</sx:suffix>${MAKES_FILE}`),
    );
    expect(operations).toMatchObject([{ name: { it: 'Gira', en: 'Turn' }, suffix: '-mine', result: 'file', entry: 0 }]);
  });

  test('files of one entry add up, and keep their blank nodes apart', async () => {
    const file = (word) =>
      rdf(
        `${application('a', capability('see', '<rdf:li rdf:nodeID="p"/>'))}<rdf:Description rdf:nodeID="p" sx:value="${word}"/>`,
      );
    const { applications } = await compile([file('one'), file('two')]);
    expect(applications[0].capabilities.map(line)).toEqual([
      ['<input>', 'one'],
      ['<input>', 'two'],
    ]);
  });

  const withItems = (items) => application('bad', capability('see', items));
  const doubling = Array.from(
    { length: 40 },
    (_, at) => `<rdf:Seq rdf:nodeID="n${at}">${`<rdf:li rdf:nodeID="n${at + 1}"/>`.repeat(2)}</rdf:Seq>`,
  );

  test.each([
    ['<oops', 'descriptor skipped'],
    [withItems('<rdf:li sx:value="{nope}"/>'), 'unknown placeholder {nope}'],
    [withItems('<rdf:li sx:value="{"/>'), 'brace'],
    [withItems('<rdf:li sx:value="x" sx:when="nope"/>'), 'not a parameter'],
    [withItems('<rdf:li rdf:nodeID="nowhere"/>'), 'an item has no'],
    [withItems('<rdf:li>-x</rdf:li>'), 'not plain text'],
    [withItems(typed('date', 'apps:commandOption="-d"')), 'unknown parameter type'],
    [withItems(typed('integer', 'sx:name="n" sx:default="9" sx:maximum="5"')), 'default "9"'],
    [withItems(typed('string', 'sx:name="n" sx:pattern="("')), 'regular expression'],
    [
      `${withItems('<rdf:li rdf:nodeID="s"/>')}<rdf:Seq rdf:nodeID="s"><rdf:li rdf:nodeID="s"/></rdf:Seq>`,
      'contains itself',
    ],
    [withItems('<rdf:li rdf:nodeID="n0"/>') + doubling.join(''), 'limit'],
    [withItems('').replace('apps:execCommand="bad"', ''), 'no apps:execCommand'],
    [withItems('').replace(/<apps:toMimeType.*?>/, ''), 'no apps:toMimeType'],
    [application('bad', '', '<apps:hasGUI>maybe</apps:hasGUI>'), 'true or false'],
  ])('a broken file is skipped whole, with its line, and the others load (%#)', async (fault, message) => {
    const broken = rdf(`${application('sound', '')}\n${fault}`).replace(/<oops\n/, '<oops <');
    const { applications, warnings } = await compile([broken, rdf(application('good', ''))]);
    expect(applications.map(({ id }) => id)).toEqual(['good']);
    expect(warnings).toMatchObject([
      { file: expect.stringMatching(/0-0\.rdf$/), line: 4, message: expect.stringContaining(message) },
    ]);
  });

  test('an unknown property does not stop a load', async () => {
    const { applications, warnings } = await compile(rdf(application('a', '', '<apps:colour>red</apps:colour>')));
    expect([applications.length, warnings]).toEqual([1, []]);
  });
});
