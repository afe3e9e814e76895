import { closeSync, fstatSync, openSync, readFileSync, readSync, renameSync } from 'node:fs';
import { type Item, mentions } from '../catalog/template.js';
import { expandBatch, expandEnvironment, expandItems, printsResult } from '../plan/arguments.js';
import type { Step } from '../resolve/candidates.js';
import { fsPath } from '../system/path-bytes.js';
import { childPath, listFolder, splitPath } from '../system/paths.js';
import { Alerts, mayAlert } from './alerts.js';
import { collect } from './collect.js';
import { EarlyResults } from './early-results.js';
import { plainStem } from './plain-name.js';
import { type Exit, type Launch, runProgram, startDetached, TAIL_BYTES } from './process.js';
import { checkExit, lastLines, ProgramFailure, respellReport } from './program-failure.js';
import { type Setup, setUp } from './setup.js';
import type { Bench, OnEarly, Product, Task } from './task.js';

/** Whether a step's many-files form writes all its results to one folder. */
export function sharesFolder({ capability }: Step): boolean {
  return capability.inputMode !== 'copy' && !mentions(capability.batch ?? [], 'output', 'outputStem');
}

/** Whether a step's many-files form tells of each result as soon as it can be published. */
export function announcesResults(step: Step): boolean {
  const { application, capability } = step;
  return application.announces === true && mentions(capability.batch ?? [], 'output') && !mayAlert(capability);
}

/** Starts one program for the tasks: in its one-file form for one, in its many-files form for several. */
export async function invoke(
  bench: Bench,
  tasks: readonly [Task, ...Task[]],
  onEarly: OnEarly | undefined,
): Promise<Product[]> {
  const [{ step, folder }] = tasks;
  const many = tasks.length > 1;
  const items = (many && step.capability.batch) || step.capability.items;
  if (step.operation.result === 'none')
    return [await handOver(bench, await setUp(bench, tasks[0], items, undefined), items)];

  const common = many && sharesFolder(step) ? bench.lease(folder) : undefined;
  const setups: Setup[] = [];
  for (const task of tasks) setups.push(await setUp(bench, task, items, common ?? bench.lease(task.folder)));
  const [first] = setups;
  const printed = printsResult(step) && first?.area ? childPath(first.area.real, first.outputName) : undefined;
  const alerts = new Alerts(step.capability);
  const early = many && onEarly && announcesResults(step) ? new EarlyResults(bench.types, setups, onEarly) : undefined;
  const onLine: Launch['onLine'] = (line, from) => {
    alerts.hear(line);
    if (from === 'stdout') early?.hear(line);
  };
  const exit = await writingTo(printed, (stdout) => runProgram({ ...launchOf(bench, setups, items), onLine, stdout }));

  const shown = (text: string): string[] => lastLines(text, first?.spellings ?? new Map());
  const tail = shown(exit.tail);
  checkExit(step, exit, tail, bench.timeout);
  if (alerts.failures.length > 0)
    throw new ProgramFailure(`${step.application.id} reported an error`, shown(alerts.failures.join('\n')));
  const warnings = exit.code === 0 ? shown(alerts.warnings.join('\n')) : tail;
  const warning = warnings.length > 0 ? { warning: warnings.join('\n'), isPartial: alerts.warnings.length > 0 } : {};
  // Warnings belong to one file, as errors do.
  if (many && warnings.length > 0) throw new ProgramFailure('a file of the chunk has warnings', tail);

  const strays = new Set(common ? listFolder(common.real) : []);
  const products = setups.map((setup): Product => {
    const announced = early?.productOf(setup);
    if (announced) return announced;
    const own = common ? bench.lease(folder).real : (setup.area?.real ?? '');
    const writtenStem = common ? inputStem(setup) : plainStem(setup.task.stem);
    if (common) moveOwn(strays, writtenStem, common.real, own);
    if (step.operation.result === 'report' && printed)
      return { folder: own, names: [], ...warning, report: readReport(setup, printed) };
    const names = collect(bench.types, setup, own, writtenStem);
    if (names.length === 0)
      throw new ProgramFailure(`${step.application.id} reported success, but wrote no output`, tail);
    return { folder: own, names, ...warning };
  });
  if (strays.size > 0) throw new ProgramFailure('a result belongs to no file of the chunk', tail);
  return products;
}

/** An operation with no result: the program has the real file, and what it starts may go on. */
async function handOver(bench: Bench, setup: Setup, items: readonly Item[]): Promise<Product> {
  const { step } = setup.task;
  const launch = { ...launchOf(bench, [setup], items), handsOver: true };
  const nothing = { folder: '', names: [] };
  if (step.capability.detached || bench.terminal) {
    const [terminalInput, stdout, stderr] = bench.terminal ?? [];
    const exit = await (step.capability.detached
      ? startDetached(launch)
      : runProgram({ ...launch, terminalInput, stdout, stderr }));
    checkExit(step, exit, [], bench.timeout);
    return nothing;
  }
  // Files, not pipes: a viewer that outlives the program would die of writing to a closed pipe.
  const [stdout, stderr] = [bench.spool(), bench.spool()];
  try {
    const exit = await runProgram({ ...launch, stdout, stderr });
    const tail = lastLines(readEnd(stderr, TAIL_BYTES).toString(), setup.spellings);
    checkExit(step, exit, tail, bench.timeout);
    const report = respellReport(readEnd(stdout, Infinity), setup.spellings);
    return { ...nothing, ...(report.length > 0 && { report }), ...(tail.length > 0 && { warning: tail.join('\n') }) };
  } finally {
    closeSync(stdout);
    closeSync(stderr);
  }
}

function launchOf({ timeout, signal }: Bench, setups: readonly Setup[], items: readonly Item[]): Launch {
  const [{ task, cwd }] = setups as [Setup];
  const scopes = setups.flatMap((setup) => setup.scopes);
  const args = setups.length > 1 ? expandBatch(items, scopes) : expandItems(items, scopes);
  const env = expandEnvironment(task.step, scopes[0] ?? new Map());
  return { path: task.step.program.path, args, cwd, env, timeout, signal };
}

async function writingTo(path: string | undefined, run: (file: number | undefined) => Promise<Exit>): Promise<Exit> {
  const file = path === undefined ? undefined : openSync(fsPath(path), 'wx');
  try {
    return await run(file);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

// A path in a typed report, such as JSON, would need that type's own quoting.
function readReport({ task, spellings }: Setup, path: string): Buffer {
  const report = readFileSync(fsPath(path));
  return task.step.outputType === 'text/plain' ? respellReport(report, spellings) : report;
}

function readEnd(file: number, most: number): Buffer {
  const { size } = fstatSync(file);
  const end = Buffer.alloc(Math.min(size, most));
  return end.subarray(0, end.length > 0 ? readSync(file, end, 0, end.length, size - end.length) : 0);
}

function inputStem({ scopes }: Setup): string {
  return splitPath(scopes[0]?.get('input') ?? '').name.replace(/\.[^.]*$/, '');
}

function moveOwn(strays: Set<string>, stem: string, from: string, to: string): void {
  for (const name of [...strays].filter(
    (one) => one === stem || one.startsWith(`${stem}.`) || one.startsWith(`${stem}-`),
  )) {
    renameSync(fsPath(childPath(from, name)), fsPath(childPath(to, name)));
    strays.delete(name);
  }
}
