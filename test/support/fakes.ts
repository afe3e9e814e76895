import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';

export const PREFIXES = `
@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix mm: <http://sflow.org/schema/2005-06/mimetype#> .
@prefix ops: <http://sflow.org/schema/2005-06/operation#> .
@prefix apps: <http://sflow.org/schema/2005-06/applications#> .
@prefix sx: <urn:sflux:vocab#> .
@prefix type: <http://sflow.org/data/2005-06/mimetype#> .
@prefix : <urn:test#> .
`;

/** Turtle for an rdf:Seq of command-line items: a string is `sx:words`, and `{raw}` is the item's own Turtle. */
export function sequence(items) {
  const members = items.map((item, at) => `rdf:_${at + 1} [ ${item.raw ?? `sx:words ${JSON.stringify(item)}`} ]`);
  return `[ a rdf:Seq ; ${members.join(' ; ')} ]`;
}

/** Declares an operation. By default it makes a file, named with `-out`. */
export function declareOperation(box, id, turtle = 'sx:result "file" ; sx:suffix "-out"') {
  box.share(`${id}.ttl`, `${PREFIXES} :${id} a ops:Operation ; ops:name "${id}" ; ${turtle} .`);
}

/** Declares an application that performs one operation. With `source` it also installs the program. */
export function installFake(box, id, fake) {
  const { operation, source, takes = 'text_plain', items = ['{input} {output}'], batch, more = '', about = '' } = fake;
  const capability = `apps:operation :${operation} ; apps:toMimeType type:${takes} ; apps:parameters ${sequence(items)} ;
    ${batch ? `sx:batch ${sequence(batch)} ;` : ''} ${more}`;
  box.share(
    `application-${id}.ttl`,
    `${PREFIXES} :${id} a apps:Application ; apps:name "${id}" ; apps:execCommand "${id}" ;
      apps:canPerform [ a rdf:Bag ; rdf:_1 [ ${capability} ] ] ; ${about} .`,
  );
  if (source !== undefined) installProgram(box, id, source);
}

/** Puts a program on PATH. Its `source` finds `fs`, `path` and `args` defined, and each start is logged for `callsOf`. */
export function installProgram(box, id, source) {
  box.program(
    id,
    `const fs = require('node:fs'), path = require('node:path'), args = process.argv.slice(2);
    fs.appendFileSync(${JSON.stringify(logOf(box))}, JSON.stringify({ id: '${id}', pid: process.pid, file: process.argv[1], args }) + '\\n');
    ${source}`,
  );
}

/** For each `INPUT OUTPUT` pair, writes the input in capitals. A file's first word can make the program misbehave. */
export const SHOUT = `
  for (let at = 0; at < args.length; at += 2) {
    const [input, output] = args.slice(at);
    const text = fs.readFileSync(input, 'utf8');
    const [order, amount] = text.split(' ');
    if (order === 'nothing') continue;
    fs.writeFileSync(output, 'HALF');
    if (order === 'fail') { console.error('cannot shout ' + input); process.exit(7); }
    if (order === 'stubborn') process.on('SIGTERM', () => {});
    if (order === 'parent' || order === 'stubborn') {
      const child = require('node:child_process').spawn('sleep', ['600'], { stdio: 'ignore' });
      child.unref();
      fs.writeFileSync(process.env.HOME + '/grandchild', String(child.pid));
    }
    if (order === 'hang' || order === 'stubborn') { setInterval(() => {}, 1000); break; }
    while (order === 'await' && !fs.existsSync(process.env.HOME + '/' + amount)) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    }
    if (order === 'release') fs.writeFileSync(process.env.HOME + '/' + amount, '');
    fs.writeFileSync(output, text.toUpperCase());
  }`;

/** Installs the operation `shout` and its program; with `many`, that also takes many files in one call. */
export function installShout(box, { many = false, ...fake } = {}) {
  declareOperation(box, 'shout');
  installFake(box, 'shouter', { operation: 'shout', source: SHOUT, batch: many && ['{input} {output}'], ...fake });
}

/** Writes `{name: content}`, and gives the names. */
export function writeFiles(box, files) {
  for (const [name, content] of Object.entries(files)) box.write(name, content);
  return Object.keys(files);
}

/** Each start of a fake program so far: `{id, pid, file, args}`. */
export function callsOf(box) {
  const log = readFileSync(logOf(box), { encoding: 'utf8', flag: 'a+' });
  return log
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
}

export async function eventually(isSo) {
  for (let waited = 0; waited < 60_000 && !isSo(); waited += 20) await sleep(20);
  expect(isSo()).toBeTruthy();
}

/** The state that `ps` would give: `T` is stopped. A process that has ended has none. */
export function processState(pid) {
  const { stdout } = spawnSync('ps', ['-o', 'state=', '-p', String(pid)]);
  return String(stdout).trim().replace(/^Z.*/, '')[0];
}

function logOf(box) {
  return `${box.home}/calls.jsonl`;
}
