import { cpSync, mkdirSync, readdirSync, readFileSync, renameSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { decodePath, encodePath } from '../../src/system/path-bytes.js';
import { runInLibrary } from '../support/library.js';
import { lacks } from '../support/programs.js';
import { jsonLines, sandbox } from '../support/sandbox.js';
import { stepOf, untried } from './coverage.js';
import { samplePath } from './sample.js';

const AWKWARD_FOLDER = '-f%d [1] c:d\udce9';
const AWKWARD_LEAD = `-%03d [0] a:b @x $(id) *?'é"\\;\n😀`;

/**
 * Runs an application's cases against the real program. They go through the built library, and the first with awkward
 * names through the built command.
 *
 * `needs` names the programs to skip without, and `prepare(box)` may set the sandbox up.
 * A case is `{operation, title, inputs, check, values?, to?, files?, awkward?, rename?}`:
 * - `inputs` and `files` name samples; `files` lie beside the inputs, for parameters and documents to refer to.
 * - `to` is a MIME type.
 * - `check({output, report, inputs, box})` measures the result. Paths are absolute.
 * - It runs with `--strict`, unless `losses` names the facts that it loses, or `warns` matches its warning of a loss.
 * - `awkward: false` keeps it from being repeated under awkward names, and `awkward: true` asks for that.
 * - `rename: false` keeps it from being repeated under other names at all, since its check needs the sample's.
 */
export function testApplication(id, { needs, prepare, cases }) {
  test(`${id} has a case for each capability, and for each type that it takes or produces`, () => {
    expect(untried(id, cases)).toEqual({ capabilities: [], takes: [], produces: [] });
  });

  describe.skipIf(lacks(...needs))(id, () => {
    const suite = { id, prepare };
    for (const one of cases) test(`${one.operation} ${one.title}`, () => runCase(suite, one, [asItIs]));

    const renamable = cases.filter(({ rename }) => rename !== false);
    const awkward = firstOfEach(
      id,
      renamable.filter((one) => one.awkward !== false),
      conventionOf,
    );
    if (awkward.length === 0) throw new Error(`${id} has no case that can take an awkward name`);
    for (const one of new Set([...awkward, ...cases.filter((one) => one.awkward)])) {
      const way = { ...suite, throughCommand: one === awkward[0] };
      test(`${one.operation} takes awkward names: ${one.title}`, () => runCase(way, one, [awkwardly]));
    }

    const batches = ({ capability }) => capability.batch && capability;
    for (const one of firstOfEach(id, renamable, batches)) {
      const namings = [asItIs, (name) => `second ${name}`, (name) => `elsewhere/${name}`];
      test(`${one.operation} gives the same for many files at once: ${one.title}`, () => runCase(suite, one, namings));
    }
  });
}

const asItIs = (name) => name;
const awkwardly = (name) => `${AWKWARD_FOLDER}/${AWKWARD_LEAD}${name}`;

/** Capabilities that agree in this get their files in the same way. */
function conventionOf({ operation, capability: { command, inputMode, outputMode, listLine } }) {
  return JSON.stringify([command, inputMode, outputMode, listLine, operation.group, operation.result]);
}

function firstOfEach(id, cases, keyOf) {
  const keys = cases.map((one) => keyOf(stepOf(id, one)));
  return cases.filter((_, at) => keys[at] && keys.indexOf(keys[at]) === at);
}

/** Runs the case once, on a copy of its inputs under each naming. */
async function runCase(
  { id, prepare, throughCommand },
  { operation, inputs, files = [], values = {}, to, check, losses, warns },
  namings,
) {
  const box = sandbox();
  await prepare?.(box);
  const paths = namings.flatMap((naming) => inputs.map(naming));
  const placed = new Map(paths.map((path, at) => [path, inputs[at % inputs.length]]));
  for (const folder of new Set(['.', ...paths.map(dirname)]))
    for (const name of files) placed.set(join(folder, name), name);
  for (const [path, name] of placed) await place(box, name, path);

  const request = { operation, application: id, files: paths, values, to, jobs: 1, strict: !losses && !warns };
  const jobs = await (prepare || throughCommand ? runCommand : runInLibrary)(box, request);
  expect(jobs.map(({ status, application, error }) => [status, application, error])).toEqual(
    namings.map(() => ['done', id, null]),
  );

  for (const job of jobs) {
    if (losses) expect(job.losses.map(({ fact }) => fact).sort()).toEqual(losses.toSorted());
    if (warns) expect(job.warning).toMatch(warns);
  }

  // Nothing but the results has appeared, and the inputs are as they were.
  const known = [...placed.keys(), ...jobs.flatMap(({ outputs }) => outputs)];
  for (const folder of new Set(known.map(dirname))) {
    const present = readdirSync(encodePath(box.path(folder)), 'buffer').map((name) => join(folder, decodePath(name)));
    expect(present.filter((path) => !known.some((one) => one === path || dirname(one) === path))).toEqual([]);
  }
  for (const [path, name] of placed) {
    const sample = await samplePath(name);
    if (statSync(sample).isFile())
      expect(readFileSync(encodePath(box.path(path))).equals(readFileSync(sample))).toBe(true);
  }

  for (const job of jobs) {
    const [output] = job.outputs.map((path) => plainly(box, path));
    await check({ output, report: job.report, inputs: job.inputs.map((path) => box.path(path)), box });
  }
}

async function runCommand(box, { operation, application, files, values, to, strict }) {
  const flags = [
    ...Object.entries(values).flatMap((pair) => ['-p', pair.join('=')]),
    ...(to ? ['--to', to] : []),
    ...(strict ? ['--strict'] : []),
  ];
  const words = ['run', operation, '--app', application, '--json', '-0', '-j1', ...flags];
  const { stdout, stderr, exitCode } = await box.sflux(words, { input: encodePath(files.join('\0')) });
  expect(exitCode, stderr).toBe(0);
  return jsonLines(stdout);
}

async function place(box, name, path) {
  // Only rename takes bytes that are not UTF-8 on every Node.
  const copy = join(box.tmp, 'copy');
  cpSync(await samplePath(name), copy, { recursive: true, verbatimSymlinks: true });
  mkdirSync(encodePath(dirname(box.path(path))), { recursive: true });
  renameSync(copy, encodePath(box.path(path)));
}

/** Moves a result to a name that the measuring programs can take. */
function plainly(box, path) {
  if (!path.includes(AWKWARD_LEAD)) return box.path(path);
  const output = box.path(basename(path).replace(AWKWARD_LEAD, ''));
  renameSync(encodePath(box.path(path)), output);
  for (const name of statSync(output).isDirectory() ? readdirSync(output) : []) {
    renameSync(join(output, name), join(output, name.replace(AWKWARD_LEAD, '')));
  }
  return output;
}
