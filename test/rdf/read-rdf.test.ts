import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { RdfError } from '../../src/rdf/document.js';
import { readRdf } from '../../src/rdf/read-rdf.js';
import { escapeAttribute, escapeText } from '../../src/rdf/xml-literal.js';

const NAMESPACES = 'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:x="http://example.org/"';
const document = (body, head = '') => `${head}<rdf:RDF ${NAMESPACES}>${body}</rdf:RDF>`;
const about = (properties, head = '') =>
  document(`<rdf:Description rdf:about="a">${properties}</rdf:Description>`, head);
const objects = (content) => read(content).statements.map(({ quad }) => quad.object.value);

function read(content) {
  const result = readRdf(Buffer.from(content), { base: 'http://example.org/base/' });
  return { ...result, prefixes: Object.fromEntries([...result.namespaces].map(([iri, prefix]) => [prefix, iri])) };
}

function refusal(content) {
  try {
    read(content);
  } catch (error) {
    expect(error).toBeInstanceOf(RdfError);
    return `${error.line}: ${error.message}`;
  }
  return 'accepted';
}

describe('encodings', () => {
  const declared = (name) => `<?xml version="1.0" encoding="${name}"?>`;

  test.each([
    ['UTF-8 with a mark', 'utf8', true, declared('UTF-8')],
    ['UTF-8 whose mark contradicts the declaration', 'utf8', true, declared('ISO-8859-1')],
    ['UTF-8 that still claims to be UTF-16', 'utf8', false, declared('UTF-16')],
    ['UTF-16LE with a mark', 'utf-16le', true, declared('UTF-8')],
    ['UTF-16BE with a mark', 'utf-16be', true, ''],
    ['UTF-16LE without a mark', 'utf-16le', false, declared('UTF-16')],
    ['UTF-16BE without a mark', 'utf-16be', false, ''],
    ['UTF-32', 'utf-32le', true, ''],
    ['declared Latin-9', 'iso-8859-15', false, declared('ISO-8859-15')],
    ['Windows-1252 declared as Latin-1', 'windows-1252', false, declared('ISO-8859-1')],
    ['undeclared Windows-1252', 'windows-1252', false, ''],
  ])('%s is read', (_, encoding, addBOM, head) => {
    const { statements, warnings } = read(iconv.encode(about('<x:p>città 5€</x:p>', head), encoding, { addBOM }));
    expect([statements[0].quad.object.value, warnings]).toEqual(['città 5€', []]);
  });

  test('a false declaration of UTF-8 is read as Windows-1252, with a warning at the first bad byte', () => {
    const { statements, warnings } = read(Buffer.from(about('\n\n<x:p>più</x:p>', declared('UTF-8')), 'latin1'));
    expect(statements[0].quad.object.value).toBe('più');
    expect(warnings).toEqual([{ line: 3, message: 'not valid UTF-8, so read as Windows-1252' }]);
  });

  test('an unknown encoding is named', () => {
    expect(refusal(about('', declared('klingon')))).toBe('1: unknown encoding klingon');
  });
});

describe('literals', () => {
  test('text, CDATA and the text around comments all count', () => {
    expect(objects(about('<x:p> a<![CDATA[<b>]]>c<!-- no -->&amp;d </x:p>'))).toEqual([' a<b>c&d ']);
  });

  test('an XML literal is escaped, and declares the namespaces that it uses', () => {
    const content = `<x:b z='"' a="1">1 &lt; 2<x:i/><!--c--></x:b>&amp;`;
    expect(objects(about(`<x:p rdf:parseType="Literal">${content}</x:p><x:q>next</x:q>`))).toEqual([
      '<x:b xmlns:x="http://example.org/" a="1" z="&quot;">1 &lt; 2<x:i></x:i><!--c--></x:b>&amp;',
      'next',
    ]);
  });

  test('any text comes back exactly, from an element or an attribute', () => {
    const text = fc.string({ unit: fc.constantFrom(...'a <>&"\'\t\r\n];é😀') });
    const property = fc.property(text, (value) => {
      const body = `<rdf:Description x:a="${escapeAttribute(value)}"><x:b>${escapeText(value)}</x:b></rdf:Description>`;
      expect(objects(document(body))).toEqual([value, value]);
    });
    fc.assert(property, { seed: 1 });
  });
});

describe('documents', () => {
  test('a statement has the line on which its element or attribute starts', () => {
    const body = '\n<x:T\nrdf:about="a"\nx:p="1">\n<x:q>2\n\n</x:q>\n<x:r\r\nx:s="3"/></x:T>';
    const { statements } = read(`\n\n${document(body, '<?xml version="1.0"?>')}`);
    const lines = statements.map(({ quad, line }) => `${quad.predicate.value.slice(-1)}${line}`);
    expect(lines).toEqual(['e4', 'p6', 'q7', 'r10', 's11']);
  });

  test('an XMP packet is unwrapped, and its prefixes are reported', () => {
    const body = document('<rdf:Description about="" x:p="1"/>');
    const packet = `<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?><m:xmpmeta xmlns:m="adobe:ns:meta/" m:xmptk="t">${body}</m:xmpmeta>  <?xpacket end="w"?>\0\0`;
    const { statements, prefixes } = read(packet);
    expect(statements.map(({ quad }) => [quad.subject.value, quad.object.value])).toEqual([
      ['http://example.org/base/', '1'],
    ]);
    expect(prefixes.x).toBe('http://example.org/');
  });

  test('a node may be the root, and a property may set the base', () => {
    const root = `<x:T ${NAMESPACES} rdf:about="a"><x:p xml:base="http://b.example/" rdf:resource=" c "/></x:T>`;
    const { quad } = read(root).statements[1];
    expect([quad.subject.value, quad.object.value]).toEqual(['http://example.org/base/a', 'http://b.example/c']);
  });

  test.each([
    ['RDF/XML', document('<rdf:Description rdf:nodeID="n" x:p="1"/><rdf:Description rdf:nodeID="n" x:q="2"/>')],
    ['Turtle', '_:n <p> 1 . _:n <q> 2 .'],
  ])('a blank node of %s belongs to its document', (_, text) => {
    const [first, second] = [text, text].map((each) => read(each).statements.map(({ quad }) => quad.subject.value));
    expect(first[0]).toBe(first[1]);
    expect(first[0]).not.toBe(second[0]);
  });

  test('a document that lacks only its closing tag is read, with a warning', () => {
    const { statements, warnings } = read(about('\n<x:p>1</x:p>').replace('</rdf:RDF>', '\n'));
    expect(statements).toHaveLength(1);
    expect(warnings).toEqual([{ line: 2, message: 'the closing </rdf:RDF> is missing' }]);
  });

  test('a document that is cut off inside a node or a tag is refused', () => {
    const whole = about('<x:p>1</x:p><!-- c --><x:q rdf:resource="b"/>');
    const accepted = [...whole].map((_, end) => whole.slice(0, end)).filter((cut) => refusal(cut) === 'accepted');
    expect(accepted).toEqual([`<rdf:RDF ${NAMESPACES}>`, whole.replace('</rdf:RDF>', '')]);
  });

  test.each([
    [' \n', '1: the document is empty'],
    [about('\n<x:p>\n</x:q>'), '3: mismatched end tag: <x:p> of line 2 is not closed'],
    [about('\n<y:p/>'), '2: unbound namespace prefix: "y"'],
    [about('\n<x:p>&nope;</x:p>'), '2: the entity &nope; is not declared'],
    [about('\n\n<x:p rdf:ID="1"/>'), '3: Not a valid NCName: 1'],
    ['<html>\n</html>', '1: <html> has no namespace, so it is not RDF'],
    ['<a/> <b> 1 .\n<a> y:b 2 .', '2: not valid Turtle: Undefined prefix "y:"'],
    ['@prefix x: <x#> .\n\nx:a x:b "open', '3: not valid Turtle: Unexpected ""open"'],
  ])('a fault is reported with its line (%#)', (text, expected) => {
    expect(refusal(text)).toBe(expected);
  });

  test('Turtle is recognised, with its lines and prefixes', () => {
    const { statements, prefixes } = read('# note\n@prefix x: <http://example.org/> .\nx:a x:p 1 ;\n\n  x:q "é"@it\n.');
    expect(statements.map(({ quad, line }) => [quad.object.value, line])).toEqual([
      ['1', 3],
      ['é', 5],
    ]);
    expect(prefixes).toEqual({ x: 'http://example.org/' });
  });
});

describe('entities and limits', () => {
  const using = (declarations, text) => about(`<x:p>${text}</x:p>`, `<!DOCTYPE rdf:RDF [${declarations}]>`);

  test('entities nest, may be empty or hold the other quote, and are not declared by a comment', () => {
    const declarations = `<!-- <!ENTITY a "no"> --><!ENTITY b "&a;'&#233;&amp;&e;"><!ENTITY a 'x'><!ENTITY e "">`;
    expect(objects(using(declarations, '&b;'))).toEqual(["x'é&"]);
  });

  test('an external entity is never read', () => {
    expect(refusal(using(`<!ENTITY e SYSTEM "file://${import.meta.filename}">`, '&e;'))).toMatch(/is external/);
  });

  test('an entity that refers to itself is refused', () => {
    expect(refusal(using('<!ENTITY a "&b;"><!ENTITY b "&a;">', '&a;'))).toMatch(/refers to itself/);
  });

  test('a document is refused past 8 MiB, also when only its entities or prefixes make it so', () => {
    const doubling = Array.from({ length: 40 }, (_, at) => `<!ENTITY e${at + 1} "&e${at};&e${at};">`).join('');
    const long = 'x'.repeat(100_000);
    expect(refusal(about(' '.repeat(8 << 20)))).toMatch(/limit of 8 MiB$/);
    expect(refusal(using(`<!ENTITY e0 "ha">${doubling}`, '&e40;'))).toMatch(/8 MiB once its entities/);
    expect(refusal(using(`<!ENTITY e "${long}">`, '&e;'.repeat(100)))).toMatch(/8 MiB once its entities/);
    expect(refusal(`@prefix x: <${long}> . ${'x:a x:b x:c .'.repeat(100)}`)).toMatch(/8 MiB once its prefixes/);
  });

  test('a document is refused past 256 levels', () => {
    const nested = (depth) => about('<x:p rdf:parseType="Resource">'.repeat(depth - 2) + '</x:p>'.repeat(depth - 2));
    expect(refusal(nested(256))).toBe('accepted');
    expect(refusal(nested(257))).toMatch(/limit of 256 levels/);
    expect(refusal(`<a/> <p> ${'[ <p> '.repeat(257)}1${']'.repeat(257)} .`)).toMatch(/limit of 256 levels/);
  });
});

test('read verbatim, IRIs stay as they are written, and every namespace keeps its prefix', () => {
  const text = `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
    <rdf:Description rdf:about="Drone Data" xmlns:a="no-iri/"><a:link rdf:resource="../x y"/></rdf:Description>
    <rdf:Description rdf:about="" xmlns:a="urn:other#" a:size="1"/></rdf:RDF>`;
  const { statements, namespaces } = readRdf(Buffer.from(text), { base: 'file:///a/b', verbatim: true });
  expect(statements.map(({ quad }) => [quad.subject.value, quad.predicate.value, quad.object.value])).toEqual([
    ['Drone Data', 'no-iri/link', '../x y'],
    ['', 'urn:other#size', '1'],
  ]);
  expect([namespaces.get('no-iri/'), namespaces.get('urn:other#')]).toEqual(['a', 'a']);
});
