import { expect, test } from 'vitest';
import { findingsOf } from '../../src/load/check-descriptors.js';
import { readDescriptor } from '../../src/load/read-descriptor.js';
import { descriptorsIn } from '../../src/load/search-path.js';
import { application, capability, OP, operation, rdf, typed } from '../support/rdf-xml.js';
import { sandbox } from '../support/sandbox.js';

const CONTEXT = rdf(`<mm:MimeType rdf:about="&type;text_plain" mm:name="text/plain"/>
  <ops:Category rdf:about="&op;Edit" ops:name="Edit"/>
  ${operation('view')} ${operation('make', '<sx:result>file</sx:result>')}
  ${operation('label', '', '<rdf:li sx:name="title" sx:required="true"/><rdf:li sx:name="side" sx:choices="left right"/>')}`);

/** The findings for a document, as text. */
async function check(text) {
  const box = sandbox();
  const files = descriptorsIn([box.write('a.rdf', text), box.write('context.rdf', CONTEXT)]);
  const findings = await findingsOf({ descriptors: files.map((file, entry) => readDescriptor({ ...file, entry })) }, [
    files[0].path,
  ]);
  return findings.map(
    ({ line, severity, message, hint }) => `${line} ${severity}: ${message}${hint ? ` (${hint})` : ''}`,
  );
}

const app = (more) => application('a', '', more);
const using = (id, items, more, type) => application('a', capability(id, items, more, type));
const category = (id, father) =>
  `<ops:Category rdf:ID="${id}" ops:name="x"><ops:hasFather rdf:resource="#${father}"/></ops:Category>`;

test.each([
  ['a sound descriptor', using('label', '<rdf:li sx:words="--title={title} {side}" sx:when="side=left"/>')],
  ['another vocabulary', app('<dc:creator xmlns:dc="http://purl.org/dc/elements/1.1/">me</dc:creator>')],
  ['a well-known type that is not declared', using('view', '', '', 'audio_x-flac')],
  ['an escaped string inside a word', using('label', '<rdf:li sx:value="t={title}:{side}" sx:escape=":"/>')],
])('%s is no finding', async (_, body) => {
  expect(await check(rdf(body))).toEqual([]);
});

test.each([
  [app('<apps:hasGui>true</apps:hasGui>'), 'error: unknown property apps:hasGui (did you mean apps:hasGUI?)'],
  [app('<apps:licence>x</apps:licence>'), 'error: unknown property apps:licence (did you mean apps:license?)'],
  [app('<sx:version>1</sx:version>'), 'error: unknown property sx:version (did you mean apps:version?)'],
  [app('<ops:name>x</ops:name>'), 'error: ops:name means nothing on an application (did you mean apps:name?)'],
  [
    app('<sx:priority>1</sx:priority>'),
    'error: sx:priority means nothing on an application (it belongs on a type or an operation or a capability)',
  ],
  [
    using('view', '<rdf:li><rdf:Seq sx:when="x"><rdf:li sx:value="a"/></rdf:Seq></rdf:li>'),
    'error: sx:when means nothing on a list',
  ],
  [
    app('<y:probe xmlns:y="urn:sflux:vocabs#">x</y:probe>'),
    'error: unknown namespace urn:sflux:vocabs# (did you mean urn:sflux:vocab#?)',
  ],
  ['<ops:Catgory rdf:ID="c"/>', 'error: unknown class ops:Catgory (did you mean ops:Category?)'],
  [app('').replace('apps:name="a"', ''), 'error: a has no apps:name'],
  ['<mm:MimeType rdf:ID="text_x"/>', 'error: text_x has no mm:name'],
  [app('<apps:complexityLevel>9</apps:complexityLevel>'), 'error: apps:complexityLevel must be from 1 to 5, not 9'],
  [app('<apps:execCommand>b</apps:execCommand>'), 'error: apps:execCommand has more than one value'],
  [using('veiw', ''), `error: apps:operation refers to ${OP}veiw, which is not described (did you mean view?)`],
  [operation('x', '<ops:hasCategory rdf:resource="#Edit"/>'), `(did you mean ${OP}Edit?)`],
  [
    application('a', '<rdf:li rdf:nodeID="gone"/>'),
    'error: apps:canPerform refers to a capability that is described nowhere',
  ],
  [using('view', '', '', 'text_plian'), 'warning: text/plian is not a known MIME type (did you mean text/plain?)'],
  [using('view', '', '', 'txet'), 'error: txet/* is not a known MIME type'],
  [category('A', 'B') + category('B', 'A'), 'error: the categories form a cycle: B > A > B'],
  [
    '<mm:MimeType rdf:ID="t" mm:name="text/x"><sx:parent rdf:resource="#t"/></mm:MimeType>',
    'error: text/x descends from itself',
  ],
  [using('view', '<rdf:li sx:value="{inptu}"/>'), 'error: unknown placeholder {inptu} (did you mean {input}?)'],
  [
    using('label', '<rdf:li sx:value="{title}" sx:when="side=lfet"/>'),
    'error: side can never be lfet (did you mean left?)',
  ],
  [
    using('view', '<rdf:li sx:value="a" sx:when="inputDelimiter=colon"/>'),
    'error: inputDelimiter is one of comma, semicolon, tab, pipe, not colon',
  ],
  [using('view', '', '<sx:when>inputDelimiter=tab</sx:when>'), 'error: only an item can test inputDelimiter'],
  [using('label', ''), 'error: label requires {title}, which the command line does not use'],
  [using('make', '<rdf:li sx:value="{input}"/>'), 'error: make makes a file, but the program is not told where'],
  [using('view', '<rdf:li sx:value="{output}"/>'), 'error: the command line names an output, but view has no result'],
  [
    operation('x', '<sx:conversion>true</sx:conversion>', typed('string', 'sx:name="n" sx:required="true"')),
    'error: a conversion must run without values',
  ],
  [operation('x', '<sx:requiresOneOf>n</sx:requiresOneOf>'), 'error: n is not a parameter of x'],
  [using('label', '<rdf:li sx:value="text={title}"/>'), 'warning: any text can stand for {title} inside a larger word'],
  [using('view', '<rdf:li apps:commandOption="-a 1"/>'), 'warning: the program gets "-a 1" as one word'],
  ['<rdf:Description rdf:nodeID="lost" apps:commandOption="-a"/>', 'warning: nothing refers to this node'],
  ['<ops:Operation rdf:ID="View" ops:name="x"/>', `warning: the id View hides ${OP}view`],
])('a fault is found, on its line (%#)', async (body, expected) => {
  const findings = await check(rdf(body));
  expect(findings).toEqual([expect.stringContaining(expected)]);
  expect(findings[0]).toMatch(/^3 /);
});

test('two operations of one entry cannot share an id', async () => {
  expect(await check(rdf(`${operation('x')}\n<ops:Operation rdf:ID="X" ops:name="x"/>`))).toEqual([
    expect.stringContaining('3 error: the id x is also that of http://example.org/test#X'),
    expect.stringContaining(`4 error: the id X is also that of ${OP}x`),
  ]);
});

test('RDF about something else is pointed out', async () => {
  expect(await check('<http://example.org/a> <http://example.org/b> 1 .')).toEqual([
    expect.stringContaining('warning: it describes no application'),
  ]);
});
