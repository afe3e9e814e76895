import { declareOperation, installFake, PREFIXES, sequence } from './fakes.js';

// A made-up format for testing facts: two bytes that no detector knows, and then the facts themselves as JSON.
// Zeros may pad it.

export const book = (facts) => `\0\x01${JSON.stringify(facts)}`;
export const factsIn = (box, name) => JSON.parse(box.read(name).slice(2).replaceAll('\0', ''));

const READ = "const read = (file) => JSON.parse(fs.readFileSync(file, 'utf8').slice(2).replaceAll('\\0', ''));";

const COUNTER = `${READ}
  for (const file of args) {
    try { console.log(JSON.stringify(read(file))); } catch { console.log('{"error": "it is no book"}'); }
  }`;

/** Its first word says what to do to each `INPUT OUTPUT` pair. */
const BINDER = `${READ}
  const [order, ...files] = args;
  for (let at = 0; at < files.length; at += 2) {
    const facts = read(files[at]);
    if (order === 'dropLeaf') facts.leaves--;
    if (order === 'dropNotes') facts.notes = [];
    if (order === 'grow') facts.padding = 'x'.repeat(50);
    const whole = '\\0\\x01' + JSON.stringify(facts);
    const content = { cut: whole.slice(0, 5), mistype: '%PDF-1.4\\n%%EOF\\n' }[order] ?? whole;
    fs.writeFileSync(files[at + 1], content);
  }`;

export const BOOK = 'application_x-book';

/** Installs the type, its facts and inspector, and the operation `rebind`, of which `more` says more. */
export function installBooks(box, more = 'sx:changes "none"', binder = {}) {
  box.share(
    'books.ttl',
    `${PREFIXES}
    type:${BOOK} a mm:MimeType ; mm:name "application/x-book" ; sx:extensions "book" .
    :leaves a sx:Fact ; sx:importance "main" ; sx:singular "leaf" ; sx:plural "leaves" .
    :notes a sx:Fact ; sx:singular "note" ; sx:plural "notes" .`,
  );
  declareOperation(box, 'count', 'sx:result "report"');
  installFake(box, 'counter', {
    operation: 'count',
    takes: BOOK,
    source: COUNTER,
    items: ['{input}'],
    batch: ['{input}'],
    more: `sx:facts ${sequence([{ raw: 'sx:name "leaves notes duration"' }])}`,
  });
  const parameters = sequence([{ raw: 'sx:name "order" ; sx:default "keep"' }, ...(binder.parameters ?? [])]);
  declareOperation(box, 'rebind', `sx:result "file" ; sx:suffix "-out" ; sx:parameters ${parameters} ; ${more}`);
  const items = ['{order}', '{input} {output}'];
  installFake(box, 'binder', { operation: 'rebind', takes: BOOK, source: BINDER, items, batch: items, ...binder });
}
