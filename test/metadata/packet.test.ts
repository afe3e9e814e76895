import fc from 'fast-check';
import { isomorphic } from 'rdf-isomorphic';
import { expect, test } from 'vitest';
import { readPackets } from '../../src/metadata/xmp/read-packet.js';
import { writePacket } from '../../src/metadata/xmp/write-packet.js';
import { writeTurtle } from '../../src/metadata/xmp/write-turtle.js';
import { writeXml } from '../../src/metadata/xmp/write-xml.js';
import { readRdf } from '../../src/rdf/read-rdf.js';

const text = fc.string({ unit: fc.constantFrom(...'<>&"\' \t\n\r]a\\é日😀\u0085\u2028') });
const iri = fc.constantFrom('urn:a/x', 'urn:a/y', 'http://example.org/b#é', 'http://example.org/c/z-1');
const { properties } = fc.letrec((tie) => ({
  properties: fc.uniqueArray(fc.record({ iri, value: tie('value') }), { selector: (one) => one.iri }),
  value: fc.oneof(
    { maxDepth: 3 },
    fc.record({ kind: fc.constant('text'), text, language: fc.constantFrom(undefined, 'x-default', 'zh-hant-tw') }),
    fc.record({ kind: fc.constant('link'), text: iri }),
    fc.record({
      kind: fc.constant('list'),
      form: fc.constantFrom('Alt', 'Seq', 'Bag'),
      items: fc.array(tie('value'), { maxLength: 3 }),
    }),
    fc.record({ kind: fc.constant('structure'), properties: tie('properties') }),
  ),
}));
const description = properties.map((properties) => ({ about: 'file:///a.jpg', properties, namespaces: new Map() }));

test('any tree of values comes back from its packet', () => {
  const holds = (one) => expect(readPackets(writePacket(one, 'image/png')).properties).toEqual(one.properties);
  fc.assert(
    fc.property(description, (one) => void holds(one)),
    { seed: 8, numRuns: 150 },
  );
});

test('RDF/XML and Turtle state the same graph', () => {
  const graphOf = (written) => readRdf(Buffer.from(written), { base: 'file:///' }).statements.map(({ quad }) => quad);
  const agree = (one) => isomorphic(graphOf(writeXml([one])), graphOf(writeTurtle([one])));
  fc.assert(fc.property(description, agree), { seed: 8, numRuns: 40 });
});
