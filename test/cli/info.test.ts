import { describe, expect, test } from 'vitest';
import { application, capability, OP, option, rdf, typed, typeLink } from '../support/rdf-xml.js';
import { withPrograms } from '../support/recorder.js';

const EVERYTHING = rdf(`
  <mm:ContentType rdf:ID="craft"/>
  <mm:MimeType rdf:about="&type;model_x-knot" mm:name="model/x-knot" sx:alias="model/knot" sx:extensions="knot knt">
    <mm:hasContent rdf:resource="#craft"/> <mm:canApply rdf:resource="&op;untie"/> ${typeLink('sx:parent', 'application_zip')}
  </mm:MimeType>
  <ops:Category rdf:ID="Crafts" ops:name="Crafts"/>
  <ops:Category rdf:ID="Knots" ops:name="Knots"><ops:hasFather rdf:resource="#Crafts"/></ops:Category>
  <ops:Operation rdf:about="&op;untie" ops:shortComment="Undo the knots" ops:groupOperation="true"
      ops:URLComment="https://example.org/untie">
    <ops:name xml:lang="en">Untie</ops:name> <ops:name xml:lang="it">Sciogli</ops:name>
    <ops:hasCategory rdf:resource="#Knots"/> ${typeLink('ops:returnMimeType', 'text_csv')}
  </ops:Operation>
  <apps:Application rdf:ID="sailor" apps:name="The Sailor" apps:license="GPL" apps:price="12 EUR" apps:version="1.4"
      apps:webURL="https://example.org/sailor" apps:hasGUI="true" apps:installationPath="/opt/boat"
      apps:execCommand="sail" apps:complexity="4" sx:aptPackage="sailor-deb">
    ${typeLink('apps:canRead', 'image_gif')} ${typeLink('apps:canWrite', 'image_png')}
    <apps:canPerform><rdf:Bag>${capability(
      'untie',
      option('--gently') +
        typed(
          'integer',
          'apps:commandOption="--loops" apps:parameterLabel="Loops:" apps:parameterHelp="How many to undo"',
        ) +
        typed('boolean', 'apps:commandOption="--cut"'),
      '<apps:URLComment>https://example.org/sailor/untie</apps:URLComment>',
      'model_x-knot',
    )}</rdf:Bag></apps:canPerform>
  </apps:Application>`);

function described(...programs) {
  const box = withPrograms(...programs);
  box.share('everything.rdf', EVERYTHING);
  return { ...box, text: async (...args) => (await box.sflux(['info', ...args])).stdout.replace(/\s+/g, ' ') };
}

describe('an operation', () => {
  test('is shown with its properties, parameters, applications and an example', async () => {
    const text = await described().text('UNTIE');
    for (const part of [
      'untie: Untie Undo the knots',
      'Category Crafts / Knots',
      'once for the whole group',
      'a new file (text/csv)',
      'https://example.org/untie',
      '--loops a whole number; required Loops: How many to undo --cut true or false',
      'sailor (not installed) Takes model/x-knot Web page https://example.org/sailor/untie Install sudo apt install sailor-deb',
      'sflux run untie -p loops=N FIRST.knot SECOND.knot',
    ]) {
      expect(text).toContain(part);
    }
  });

  test('is the same as JSON, by its IRI and in the chosen language', async () => {
    expect(await described('sail').json(['info', `${OP}untie`, '--lang', 'it'])).toMatchObject({
      kind: 'operation',
      id: 'untie',
      name: 'Sciogli',
      comment: 'Undo the knots',
      category: 'Crafts / Knots',
      group: true,
      returns: 'text/csv',
      url: 'https://example.org/untie',
      parameters: [
        { name: 'loops', type: 'integer', label: 'Loops:', help: 'How many to undo', required: true },
        { name: 'cut' },
      ],
      applications: [{ id: 'sailor', installed: true, takes: ['model/x-knot'] }],
    });
  });

  test('has an example that runs once its blanks are filled', async () => {
    const box = described('sail');
    const { example } = await box.json(['info', 'untie']);
    for (const name of ['FIRST.knot', 'SECOND.knot']) box.write(name, Buffer.of(0, 1, 2));
    expect(await box.started(example.replace('=N', '=3').split(' ').slice(1))).toEqual(
      expect.arrayContaining(['FIRST.knot', 'SECOND.knot', '--loops', '3']),
    );
  });

  test('says which applications can use a parameter, when not all can', async () => {
    const box = described();
    box.share('knife.rdf', rdf(application('knife', capability('untie', ''))));
    expect(await box.text('untie')).toContain('cut true or false; only with sailor');
  });
});

describe('an application', () => {
  test('is shown with every property, its command lines and how to install it', async () => {
    const text = await described().text('sailor');
    for (const part of [
      'sailor: The Sailor Installed no Install sudo apt install sailor-deb Command sail Folder /opt/boat',
      'Version 1.4 Licence GPL Price 12 EUR GUI yes Complexity 4 of 5 Can read image/gif Can write image/png',
      'Web page https://example.org/sailor ',
      'Command sail {input} --gently --loops {loops} [--cut] -o {output} Web page https://example.org/sailor/untie',
      'Loops: How many to undo',
      'open Takes image/gif',
      'edit Takes image/png',
      'FIRST.knot SECOND.knot --app sailor',
    ]) {
      expect(text).toContain(part);
    }
  });

  test('is the same as JSON', async () => {
    const box = described('sail');
    expect(await box.json(['info', 'sailor'])).toMatchObject({
      ...{ kind: 'application', id: 'sailor', name: 'The Sailor', installed: true, program: `${box.bin}/sail` },
      ...{
        license: 'GPL',
        price: '12 EUR',
        version: '1.4',
        url: 'https://example.org/sailor',
        gui: true,
        complexity: 4,
      },
      ...{ installationPath: '/opt/boat', commands: ['sail'], canRead: ['image/gif'], canWrite: ['image/png'] },
      operations: ['untie', 'open', 'edit'],
      capabilities: [{ operation: 'untie', takes: ['model/x-knot'], url: 'https://example.org/sailor/untie' }, {}, {}],
    });
  });
});

describe('a type', () => {
  test.each(['model/x-knot', 'KNT', '.knot', '*.knot'])('is found as %s', async (name) => {
    expect(await described('sail').json(['info', name])).toEqual({
      ...{ kind: 'type', canonical: 'model/x-knot', type: 'model/x-knot', known: true, content: 'craft' },
      ...{
        aliases: ['model/knot'],
        parents: ['application/zip', 'application/octet-stream'],
        extensions: ['knot', 'knt'],
      },
      canApply: ['untie'],
      operations: expect.arrayContaining(['untie']),
    });
  });

  test('is shown in the canonical form of what was typed, with the type that an alias stands for', async () => {
    const box = described();
    expect((await box.json(['info', ' Text / HTML (page); Level=1 ; CharSet="UTF-8"'])).canonical).toBe(
      'text/html; charset="utf-8"; level="1"',
    );
    expect(await box.text('Model/Knot;a=B')).toContain(
      'model/knot; a="B" Alias of model/x-knot Aliases model/knot Parents application/zip, application/octet-stream Extensions knot, knt',
    );
  });

  test('need not be known, but must be well formed', async () => {
    const box = described();
    expect(await box.json(['info', 'X-Foo/Bar'])).toMatchObject({ canonical: 'x-foo/bar', known: false });
    expect(await box.sflux(['info', 'text/plain; charset'])).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining('expected "=" at the end'),
    });
  });
});

test('a name with two meanings gives the first, and says how to get the other', async () => {
  const box = described();
  box.describe('knot.rdf', rdf(application('knot', '')));
  expect(await box.sflux(['info', 'knot'])).toMatchObject({
    stdout: expect.stringContaining('Installed'),
    stderr: 'For the type of that name: sflux info model/x-knot',
  });
});

test.each([
  ['untye', 'did you mean untie?'],
  ['a.txt', 'try: sflux ops a.txt'],
  ['notes/c.txt', 'try: sflux ops notes/c.txt'],
  [`${OP}nothing`, 'is not an operation'],
])('%s is a usage error', async (name, advice) => {
  const box = described();
  box.write('notes/c.txt', '');
  expect(await box.sflux(['info', name])).toMatchObject({
    exitCode: 2,
    stdout: '',
    stderr: expect.stringContaining(advice),
  });
});
