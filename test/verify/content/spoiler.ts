import { copyFileSync } from 'node:fs';
import { extname } from 'node:path';
import { expect } from 'vitest';
import { PREFIXES, sequence } from '../../support/fakes.js';
import { jsonLines } from '../../support/sandbox.js';

/** Marks the stand-in that does the job properly. */
export const HONEST = undefined;

/**
 * Runs a shipped operation under --strict by a stand-in that exits with 0 and delivers a result that was made beforehand.
 * Each of `ways` is `[name, make, message]`: `make(path)` writes that result, and the job must fail with `message`.
 * With `HONEST` for a message it must pass as verified. `before` names further inputs of a group.
 */
export async function expectCaught(
  box,
  { operation, input, before = [], isGroup = before.length > 0, from, to = from, extension, values = {} },
  ways,
) {
  const [own, made] = [extname(input), extension ? `.${extension}` : extname(input)];
  const inputs = ways.map(([name]) => `${name}${own}`);
  for (const [at, [, make]] of ways.entries()) {
    copyFileSync(box.path(input), box.path(inputs[at]));
    await make(`${inputs[at]}${made}`);
  }
  describeStandIn(box, { operation, from, to, made, parameters: Object.keys(values) });
  const words = ['run', operation, '--app', 'spoiler', '--strict', '--json', '-j1', '-f'];
  const given = Object.entries(values).flatMap((pair) => ['-p', pair.join('=')]);
  const calls = isGroup ? inputs.map((one) => [...before, one, '-o', `out${made}`]) : [[...inputs, '-d', 'out']];
  const jobs = [];
  for (const files of calls) {
    const { stdout, stderr } = await box.sflux([...words, ...given, ...files]);
    expect(stdout, stderr).not.toBe('');
    jobs.push(...jsonLines(stdout));
  }
  const found = jobs.map(({ error, contentVerified }, at) => [ways[at][0], error ?? { contentVerified }]);
  const wanted = ways.map(([name, , message]) => [
    name,
    message ? expect.stringMatching(message) : { contentVerified: true },
  ]);
  expect(Object.fromEntries(found)).toEqual(Object.fromEntries(wanted));
}

/** Gives a `make` that runs a program in the sandbox. `OUT` stands for the result. */
export function by(box, program, ...words) {
  return (path) =>
    box.exec(
      program,
      words.flatMap((word) => (Array.isArray(word) ? word : word.split(' '))).map((word) => word.replace('OUT', path)),
      { reject: true },
    );
}

function describeStandIn(box, { operation, from, to, made, parameters }) {
  // It copies the result that lies beside its last input, and passes over the values, which come first.
  const script = box.write('../deliver.sh', `shift $(($# - 2)); cp -R "$1${made}" "$2"\n`);
  const items = [{ raw: `sx:value "${script}"` }, ...parameters.map((name) => `{${name}}`), '{input}', '{output}'];
  box.share(
    'spoiler.ttl',
    `${PREFIXES} :spoiler a apps:Application ; apps:name "spoiler" ; apps:execCommand "sh" ; apps:canPerform [
      apps:operation <http://sflow.org/data/2005-06/operation#${operation}> ;
      apps:toMimeType <http://sflow.org/data/2005-06/mimetype#${from.replace('/', '_')}> ;
      sx:produces <http://sflow.org/data/2005-06/mimetype#${to.replace('/', '_')}> ;
      apps:parameters ${sequence(items)} ] .`,
  );
}
