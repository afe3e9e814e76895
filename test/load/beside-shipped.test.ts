import { DataFactory } from 'n3';
import { expect, test } from 'vitest';
import { Shipped } from '../../src/load/beside-shipped.js';
import { findingsOf } from '../../src/load/check-descriptors.js';
import { compileDescriptors } from '../../src/load/compile-catalog.js';
import { readDescriptor } from '../../src/load/read-descriptor.js';
import { findDescriptors, shippedDescriptors } from '../../src/load/search-path.js';
import { TYPE_DATA } from '../../src/rdf/iris.js';
import { checkOperations } from '../../src/resolve/check-operations.js';
import { shippedCatalog } from '../support/catalog.js';
import { application, capability, operation, rdf } from '../support/rdf-xml.js';
import { atHome } from './loading.js';

const shipped = await shippedCatalog();

const parsed = shippedDescriptors().map((file) => readDescriptor({ ...file, entry: 1 }));
const named = parsed
  .flatMap(({ statements }) => statements)
  .map(({ quad }) => quad.subject)
  .filter(({ termType }) => termType === 'NamedNode')
  .map(({ value }) => value);
const TYPE_IDS = [
  ...new Set(named.filter((iri) => iri.startsWith(TYPE_DATA)).map((iri) => iri.slice(TYPE_DATA.length))),
];
const SHARED_ITEM = 'urn:sflux:ffmpeg#ordinaryCodec';

const about = (iri, attributes) => `<rdf:Description rdf:about="${iri}" ${attributes}/>`;
const DIRECTION = '<rdf:li sx:words="{direction}"/>';

function sourcesOf(body) {
  atHome().describe('mine.rdf', rdf(body));
  const side = new Shipped(findDescriptors(), shipped);
  const added = side.others.map(readDescriptor);
  return { short: side.after(added), whole: { descriptors: [...added, ...parsed] }, files: [added[0].file] };
}

test.each([
  [
    'sound descriptors',
    0,
    `${operation('tidy')} ${application('a', capability('tidy', '') + capability('open', ''))}
     <ops:Operation rdf:ID="mine" ops:name="mine"><ops:hasCategory rdf:resource="urn:sflux:category#recipes"/>
     <sx:steps><rdf:Seq><rdf:li sx:run="flip"/></rdf:Seq></sx:steps></ops:Operation><sx:Term sx:keywords="a, b"/>
     <sx:Fact rdf:ID="stripes" sx:importance="main"/>
     <mm:MimeType rdf:about="&type;text_x-mine" mm:name="text/x-mine"><mm:hasContent rdf:resource="&type;text"/></mm:MimeType>
     <mm:MimeType rdf:ID="t" mm:name="image/png" sx:extensions="ping"/>
     ${application('b', [...TYPE_IDS, 'image_jpg', 'text_x-mine'].map((id) => capability('imageFlip', DIRECTION, '', id)).join(''))}`,
  ],
  [
    'slips and taken names',
    0,
    `${application('ffmpeg', capability('imageFlipp', '', '', 'image_jpgg') + capability('imageRotation', ''))}
     <ops:Operation rdf:ID="imageFlip" ops:name="x" sx:verb="rotate"><ops:hasCategory rdf:resource="&op;Imag"/></ops:Operation>
     <mm:MimeType rdf:ID="t" mm:name="text/x-mine"><mm:hasContent rdf:resource="&type;txt"/></mm:MimeType>`,
  ],
  ['a broken descriptor', 1, application('a', capability('open', '<rdf:li sx:value="{nothing}"/>'))],
])('%s give the same catalog and findings without the shipped files as with them', async (_, skipped, body) => {
  const { short, whole, files } = sourcesOf(body);
  const sorted = (catalog) => ({
    ...catalog,
    categories: catalog.categories.toSorted((a, b) => (a.iri < b.iri ? -1 : 1)),
    operations: catalog.operations.toSorted((a, b) => (a.iri < b.iri ? -1 : 1)),
  });
  const compiled = await compileDescriptors(short);
  expect([short.descriptors.length, compiled.warnings.length]).toEqual([1, skipped]);
  expect(sorted(compiled)).toEqual(sorted(await compileDescriptors(whole)));
  expect(await findingsOf(short, files, checkOperations)).toEqual(await findingsOf(whole, files, checkOperations));
});

test.each([
  ['a moved program', about('http://sflow.org/data/2005-06/applications#sflux-text', 'apps:installationPath="/opt"')],
  ['a redefined operation', operation('textReplace').replace('&op;', 'http://sflow.org/data/2005-06/operations#')],
  ['an alias for a shipped type', '<mm:MimeType rdf:ID="t" mm:name="image/x-mine" sx:alias="image/png"/>'],
  ['an item of a shipped program', application('a', capability('open', `<rdf:li rdf:resource="${SHARED_ITEM}"/>`))],
])('the shipped files are read beside %s', (_, body) => {
  const { short, whole } = sourcesOf(body);
  expect(short.descriptors).toHaveLength(whole.descriptors.length);
});

test('they are read beside a statement about anything that they name', () => {
  const side = new Shipped(shippedDescriptors(), shipped);
  const [first, ...statements] = parsed.flatMap((one) => one.statements);
  const subjects = new Map(statements.map(({ quad }) => [quad.subject.value, quad.subject]));
  const isMissed = (subject) => {
    const quad = DataFactory.quad(subject, DataFactory.namedNode('urn:test#says'), DataFactory.literal('x'));
    return side.after([{ statements: [{ ...first, quad }] }]).base !== undefined;
  };
  expect([...subjects.values()].filter((one) => one.termType === 'NamedNode' && isMissed(one))).toEqual([]);
});
