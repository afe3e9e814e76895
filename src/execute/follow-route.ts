import { constants, copyFileSync, renameSync, statSync } from 'node:fs';
import type { TypeRegistry } from '../mime/registry.js';
import { delimiterOf } from '../plan/delimiter.js';
import { fitStem, withExtension } from '../plan/file-name.js';
import type { Input, Job } from '../plan/job.js';
import { folderOf } from '../plan/locations.js';
import type { Step } from '../resolve/candidates.js';
import type { Route } from '../resolve/routes.js';
import { fsPath } from '../system/path-bytes.js';
import { childPath } from '../system/paths.js';
import { callsFor } from './chunking.js';
import { invoke } from './invoke.js';
import type { Bench, OnEarly, Product, Task } from './task.js';

/** A job, and the route that it is to take. */
export interface Attempt {
  readonly job: Job;
  readonly route: Route;
}

/** How far an attempt has come. */
interface Journey {
  readonly attempt: Attempt;
  readonly files: readonly Input[];
  readonly warnings: readonly string[];
}

/**
 * Takes jobs whose routes are alike through them step by step, and gives each one's staged result.
 * On a route of one step, `onEarly` may hear of some of them sooner.
 */
export async function followRoutes(
  bench: Bench,
  attempts: readonly Attempt[],
  onEarly: (at: number, product: Product) => void,
): Promise<Product[]> {
  const length = attempts[0]?.route.length ?? 0;
  if (length === 0) return attempts.map(({ job }) => copyOf(bench, job));

  let journeys = attempts.map((attempt): Journey => ({ attempt, files: attempt.job.inputs, warnings: [] }));
  for (let at = 0; ; at++) {
    const legs = journeys.map((journey) => ({ journey, tasks: tasksFor(bench.types, journey, at) }));
    const all = legs.flatMap(({ tasks }) => tasks);
    const deliver = (task: Task, product: Product): void => onEarly(all.indexOf(task), product);
    const made = await invokeAll(bench, all, length === 1 ? deliver : undefined);
    const ends = legs.map(({ journey: { attempt, warnings }, tasks }) => {
      const products = tasks.map((task) => made.get(task) as Product);
      return { attempt, tasks, products, warnings: warnings.concat(products.flatMap(({ warning }) => warning ?? [])) };
    });
    if (at === length - 1) {
      return ends.map(({ tasks, products, warnings }) => ({
        ...merge(tasks, products),
        warning: [...new Set(warnings)].join('\n'),
      }));
    }
    journeys = ends.map(({ attempt, tasks, warnings }) => ({
      attempt,
      files: tasks.flatMap((task) => intermediates(bench.types, task, made.get(task))),
      warnings,
    }));
  }
}

async function invokeAll(
  bench: Bench,
  tasks: readonly Task[],
  onEarly: OnEarly | undefined,
): Promise<Map<Task, Product>> {
  const made = new Map<Task, Product>();
  for (const call of callsFor(tasks)) {
    const products = await invoke(bench, call, onEarly);
    for (const [at, product] of products.entries()) made.set(call[at] as Task, product);
  }
  return made;
}

function tasksFor(types: TypeRegistry, { attempt: { job, route }, files }: Journey, at: number): Task[] {
  const { destination, attachments } = job;
  const step = route[at] as Step;
  const isLast = at === route.length - 1;
  const folder = isLast ? stagingFolder(job) : undefined;
  const proper = types.extensions(step.outputType ?? '');
  const chosen = isLast && 'extension' in destination ? destination.extension.toLowerCase() : '';
  // A program that picks its format by the extension may know only the usual one.
  const keepsChosen = proper.includes(chosen) && step.capability.produces.length === 0;
  const extension = keepsChosen ? chosen : (proper[0] ?? (chosen || job.inputs[0].extension));
  const stem = destination.kind === 'file' ? destination.stem : job.inputs[0].stem;
  // The pages that an earlier step made go on one by one, under their own numbers.
  if (files.length > 1 && !step.operation.group) {
    return files.map((file) => ({ step, inputs: [file], attachments, folder, stem: file.stem, extension }));
  }
  return [{ step, inputs: files, attachments, folder, stem, extension }];
}

function stagingFolder({ destination }: Job): string | undefined {
  return 'absolute' in destination ? folderOf(destination.absolute) : undefined;
}

function intermediates(
  types: TypeRegistry,
  { step, inputs, stem: taskStem, extension }: Task,
  product: Product | undefined,
): Input[] {
  const { folder = '', names = [] } = product ?? {};
  // Beside a document there may be its pictures, which are not pages.
  const pages = names.filter((name) => name.toLowerCase().endsWith(`.${extension}`));
  return (pages.length > 0 ? pages : names).map((name, _, all) => {
    const absolute = childPath(folder, name);
    const { size, mtimeMs, mode } = statSync(fsPath(absolute));
    const misnamed = pages.length === 0;
    const stem = all.length > 1 ? name.replace(/\.[^.]*$/, '') : taskStem;
    const origin = { path: inputs[0]?.path ?? absolute, type: step.outputType ?? '', charset: undefined };
    const delimiter = delimiterOf(types, origin.type, absolute);
    return { ...origin, delimiter, absolute, size, modified: mtimeMs, mode, stem, extension, misnamed };
  });
}

function merge(tasks: readonly Task[], products: readonly Product[]): Product {
  const [first = { folder: '', names: [] }] = products;
  if (products.length < 2) return first;
  const names = products.flatMap(({ folder, names: own }, at) =>
    own.map((name) => {
      const { stem = '', extension = '' } = tasks[at] ?? {};
      const final = own.length === 1 ? withExtension(fitStem(stem, extension ? `.${extension}` : ''), extension) : name;
      renameSync(fsPath(childPath(folder, name)), fsPath(childPath(first.folder, final)));
      return final;
    }),
  );
  return { ...first, names };
}

function copyOf(bench: Bench, job: Job): Product {
  const { real } = bench.lease(stagingFolder(job));
  copyFileSync(fsPath(job.inputs[0].absolute), fsPath(childPath(real, 'copy')), constants.COPYFILE_FICLONE);
  return { folder: real, names: ['copy'] };
}
