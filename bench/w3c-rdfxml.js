// Runs the W3C RDF/XML test suite through sflux's reader: node bench/w3c-rdfxml.js FOLDER
// FOLDER is rdf/rdf11/rdf-xml of https://github.com/w3c/rdf-tests.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DataFactory, Parser, Store } from 'n3';
import { isomorphic } from 'rdf-isomorphic';
import { importSource } from '../scripts/import-source.js';

const BASE = 'https://w3c.github.io/rdf-tests/rdf/rdf11/rdf-xml/';
const MANIFEST = 'http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#';

const folder = process.argv[2];
if (!folder || !existsSync(join(folder, 'manifest.ttl'))) {
  console.error('usage: node bench/w3c-rdfxml.js FOLDER   (the folder that holds manifest.ttl)');
  process.exit(2);
}

const { readRdf } = await importSource('src/rdf/read-rdf.ts');
const bytesOf = (iri) => readFileSync(join(folder, iri.slice(BASE.length)));
const triplesOf = (iri) => new Parser({ baseIRI: iri }).parse(bytesOf(iri).toString());
const manifest = new Store(triplesOf(`${BASE}manifest.ttl`));
const field = (test, name) => manifest.getObjects(test, DataFactory.namedNode(MANIFEST + name), null)[0]?.value;

/** Why the test fails, if it does. A test without an expected graph must be refused. */
function fault({ action, result }) {
  const bytes = bytesOf(action);
  try {
    const quads = new Store(readRdf(bytes, { base: action }).statements.map(({ quad }) => quad)).getQuads();
    if (!result) return 'was accepted';
    return isomorphic(quads, triplesOf(result)) ? undefined : 'gave another graph';
  } catch (error) {
    const refused = !result && error.line > 0;
    return refused ? undefined : error.message;
  }
}

const tests = manifest.extractLists()[field(null, 'entries')].map((test) => {
  const files = { action: field(test, 'action'), result: field(test, 'result') };
  return { name: field(test, 'name'), kind: files.result ? 'evaluation' : 'negative', fault: fault(files) };
});
for (const test of tests) if (test.fault) console.log(`FAIL ${test.name}: ${test.fault}`);
for (const kind of ['evaluation', 'negative']) {
  const ofKind = tests.filter((test) => test.kind === kind);
  console.log(`${kind}: ${ofKind.filter((test) => !test.fault).length} of ${ofKind.length} pass`);
}
process.exitCode = tests.some((test) => test.fault) ? 1 : 0;
