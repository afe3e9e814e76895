import { mentions } from '../catalog/template.js';
import { batchParts, expandEnvironment, expandItems, printsResult, scopesOf } from '../plan/arguments.js';
import type { Job } from '../plan/job.js';
import { folderOf } from '../plan/locations.js';
import type { Step } from '../resolve/candidates.js';
import type { Route } from '../resolve/routes.js';
import { announcesResults, sharesFolder } from './invoke.js';
import { plainStem } from './plain-name.js';
import type { Task } from './task.js';

export const MOST_JOBS = 200;
const MOST_INPUT_BYTES = 256 * 2 ** 20;
/** Well under the least argument limit of the systems that we run on, 256 KiB. */
const MOST_ARGUMENT_BYTES = 128 * 2 ** 10;
const STAGING_BYTES = 200;

const routeKeys = new WeakMap<Route, string>();

/** Whether the step has a form that takes many files. */
function takesMany(step: Step): boolean {
  const { operation, capability } = step;
  const makesFiles = operation.result !== 'none' && !printsResult(step);
  return capability.batch !== undefined && makesFiles && !operation.group && capability.inputMode !== 'gathered';
}

/** Whether the job's result can be published while the rest of its chunk is still being made. */
export function isAnnounced({ routes: [route] }: Job): boolean {
  return route.length === 1 && route.every(announcesResults);
}

/** Jobs with the same key can share a process; undefined for a job that cannot. */
export function chunkKey({ routes: [route], destination, inputs, attachments }: Job): string | undefined {
  const last = route.at(-1);
  if (!last || !route.some(takesMany) || !('absolute' in destination)) return undefined;
  const key = routeKeys.get(route) ?? JSON.stringify(route.map(sharedPart));
  routeKeys.set(route, key);
  const inOneFolder = takesMany(last) && sharesFolder(last);
  const startsInFolder = route[0]?.capability.inputMode === 'document' && takesMany(route[0]);
  return [
    key,
    mentions(last.capability.batch ?? [], 'ext') && destination.extension,
    inOneFolder && folderOf(destination.absolute),
    startsInFolder && folderOf(inputs[0].absolute),
    inputs[0].delimiter,
    attachments.size,
  ].join('\0');
}

/** How many of the jobs, from the first, fit in one call. */
export function fittingCount(jobs: readonly Job[]): number {
  let inputBytes = 0;
  let argumentBytes = 0;
  // The jobs share their capabilities, and so the fixed words that repeat for each.
  const literals = (jobs[0]?.routes[0] ?? []).flatMap(({ capability }) =>
    batchParts(capability.batch ?? []).run.flatMap(({ words }) => words.flat()),
  );
  const fixedBytes = STAGING_BYTES + literals.filter((token) => typeof token === 'string').join(' ').length;
  const beyond = jobs.findIndex(({ inputs: [input], destination, routes: [route] }) => {
    const words = [
      input.absolute,
      'absolute' in destination ? destination.absolute : '',
      ...(route[0]?.values.values() ?? []),
    ];
    inputBytes += input.size;
    argumentBytes += Buffer.byteLength(words.join()) + fixedBytes;
    return inputBytes > MOST_INPUT_BYTES || argumentBytes > MOST_ARGUMENT_BYTES;
  });
  return beyond < 0 ? jobs.length : Math.max(1, beyond);
}

/** Divides one step's tasks into calls. Where results are told apart by stem, no stem may start another in its call. */
export function callsFor(tasks: readonly Task[]): [Task, ...Task[]][] {
  const calls: [Task, ...Task[]][] = [];
  for (const task of tasks) {
    const admits = (call: readonly Task[]): boolean =>
      call.length < MOST_JOBS && !(sharesFolder(task.step) && call.some((other) => stemsClash(task, other)));
    const call = takesMany(task.step) ? calls.find(admits) : undefined;
    if (call) call.push(task);
    else calls.push([task]);
  }
  return calls;
}

function sharedPart(step: Step): unknown {
  const { application, capability, inputType, outputType } = step;
  const [scope = new Map()] = scopesOf(step, [{ path: '', type: inputType, delimiter: undefined }], []);
  const { before, after } = batchParts(capability.batch ?? []);
  const words = [expandItems([...before, ...after], [scope]), expandEnvironment(step, scope)];
  return [application.iri, application.capabilities.indexOf(capability), outputType, words];
}

function stemsClash(a: Task, b: Task): boolean {
  const [shorter = '', longer = ''] = [a, b].map(({ inputs }) => plainStem(inputs[0]?.stem ?? '').toLowerCase()).sort();
  return longer.startsWith(shorter) && /^([-.]|$)/.test(longer.slice(shorter.length));
}
