import { expect, test } from 'vitest';
import { compileDescriptors } from '../../src/load/compile-catalog.js';
import { extendCatalog } from '../../src/load/extend-catalog.js';
import { readDescriptor } from '../../src/load/read-descriptor.js';
import { findDescriptors, shippedDescriptors } from '../../src/load/search-path.js';
import { TYPE_DATA } from '../../src/rdf/iris.js';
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
const TYPE_IDS = [...new Set(named.filter((iri) => iri.startsWith(TYPE_DATA)).map((iri) => iri.slice(TYPE_DATA.length)))];
const SHARED_ITEM = 'urn:sflux:ffmpeg#ordinaryCodec';

test.each([
  [
    'a new operation and application',
    operation('tidy') + application('a', capability('tidy', '') + capability('open', '')),
  ],
  [
    'a recipe and a synonym',
    `<ops:Operation rdf:ID="mine" ops:name="mine"><ops:hasCategory rdf:resource="urn:sflux:category#recipes"/>
     <sx:steps><rdf:Seq><rdf:li sx:run="flip"/></rdf:Seq></sx:steps></ops:Operation><sx:Term sx:keywords="a, b"/>`,
  ],
  ['a broken descriptor', application('a', capability('open', '<rdf:li sx:value="{nothing}"/>'))],
  [
    'a moved program',
    '<rdf:Description rdf:about="http://sflow.org/data/2005-06/applications#sflux-text" apps:installationPath="/opt"/>',
  ],
  ['a redefined operation', operation('textReplace').replace('&op;', 'http://sflow.org/data/2005-06/operations#')],
  [
    'a type of its own',
    `<mm:MimeType rdf:about="http://sflow.org/data/2005-06/mimetype#text_x-mine" mm:name="text/x-mine" sx:extensions="mine"/>
     ${application('a', capability('open', '', '', 'text_x-mine'))}`,
  ],
  [
    'a program for a shipped operation, every shipped type and an alias',
    application(
      'a',
      [...TYPE_IDS, 'image_jpg'].map((id) => capability('imageFlip', '<rdf:li sx:words="{direction}"/>', '', id)).join(''),
    ),
  ],
  ['a fact of its own', '<sx:Fact rdf:ID="stripes" sx:importance="main"/>'],
  ['a type of a shipped name', '<mm:MimeType rdf:ID="t" mm:name="image/png" sx:extensions="ping"/>'],
  ['an item of a shipped program', application('a', capability('open', `<rdf:li rdf:resource="${SHARED_ITEM}"/>`))],
  ['an alias for a shipped type', '<mm:MimeType rdf:ID="t" mm:name="image/x-mine" sx:alias="image/png"/>'],
])('with %s, the extended catalog is the one that compiling every file gives', async (what, body) => {
  atHome().describe('mine.rdf', rdf(body));
  const files = findDescriptors();
  const sorted = (catalog) => ({
    ...catalog,
    categories: catalog.categories.toSorted((a, b) => (a.iri < b.iri ? -1 : 1)),
  });
  const whole = await compileDescriptors([readDescriptor(files[0]), ...parsed]);
  expect(whole.warnings).toHaveLength(what.includes('broken') ? 1 : 0);
  expect(sorted(await extendCatalog(shipped, files))).toEqual(sorted(whole));
});
