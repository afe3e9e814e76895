import type { TypeRegistry } from '../mime/registry.js';
import type { Job } from '../plan/job.js';
import { parametersOf } from '../resolve/offers.js';
import { sampleAssignment } from '../resolve/parameter-value.js';
import { nameFiles } from '../resolve/refusals.js';
import type { Route } from '../resolve/routes.js';
import { reasonOf, SfluxError } from '../system/error.js';
import { isAnnounced } from './chunking.js';
import { type Attempt, followRoutes } from './follow-route.js';
import { Handover } from './handover.js';
import { type Outcome, outcomeOf } from './outcome.js';
import { ProgramFailure } from './program-failure.js';
import type { Publisher } from './publish.js';
import type { Staging } from './staging.js';
import type { Bench, Product, Terminal } from './task.js';

export interface PerformerOptions {
  readonly types: TypeRegistry;
  readonly staging: Staging;
  readonly publisher: Publisher;
  readonly fallback: boolean;
  readonly timeout: number | undefined;
  readonly signal: AbortSignal;
  /** The title of a job's failure, given its inputs' names. */
  readonly failureTitle: (names: string) => string;
}

/** A job as the pool hands it out. */
export interface Assignment {
  readonly job: Job;
  readonly terminal?: Terminal | undefined;
  /** False once it is settled, or an earlier failure has called it off. */
  isWanted(): boolean;
  settle(outcome: Outcome): void;
}

/** Carries chunks of jobs through to their outcomes. */
export class Performer {
  readonly #options: PerformerOptions;
  readonly #handover: Handover;
  readonly #scratches = new Map<number, string>();

  constructor(options: PerformerOptions) {
    this.#options = options;
    this.#handover = new Handover(options.types, options.staging);
  }

  /** When a chunk fails, it is divided until each error belongs to one file. */
  async perform(chunk: readonly Assignment[], worker: number): Promise<void> {
    const assignments = chunk.filter((assignment) => assignment.isWanted());
    const [first, second] = assignments;
    if (!first) return;
    if (!second) return this.#performAlone(first, worker);
    const failure = await this.#attempt(assignments, worker, 0);
    if (failure === undefined) return;
    const left = assignments.filter((assignment) => assignment.isWanted());
    for (const part of divide(left, failure)) await this.perform(part, worker);
  }

  async #performAlone(assignment: Assignment, worker: number): Promise<void> {
    const { job } = assignment;
    const failures: unknown[] = [];
    for (const choice of (this.#options.fallback ? job.routes : [job.routes[0]]).keys()) {
      const failure = await this.#attempt([assignment], worker, choice, failures);
      if (failure === undefined) return;
      failures.push(failure);
      if (!(failure instanceof ProgramFailure)) break;
    }
    const error = this.#explain(job, failures);
    assignment.settle(
      outcomeOf(this.#options.types, job, { status: 'failed', outputs: [], error }, job.routes[failures.length - 1]),
    );
  }

  /** Settles every assignment, or only those whose results came early, and then gives the reason. */
  async #attempt(
    assignments: readonly Assignment[],
    worker: number,
    choice: number,
    earlier: readonly unknown[] = [],
  ): Promise<unknown> {
    const attempts = assignments.map(({ job }): Attempt => ({ job, route: job.routes[choice] ?? [] }));
    const releases: (() => void)[] = [];
    let published = Promise.resolve();
    const deliver = (at: number, product: Product): void => {
      const assignment = assignments[at] as Assignment;
      published = published.then(async () => {
        if (assignment.isWanted()) assignment.settle(await this.#publish(attempts[at] as Attempt, product, earlier));
      });
    };
    try {
      const products = await followRoutes(this.#bench(worker, releases, assignments[0]?.terminal), attempts, deliver);
      for (const [at, product] of products.entries()) deliver(at, product);
      return undefined;
    } catch (failure) {
      this.#options.signal.throwIfAborted();
      return failure;
    } finally {
      await published.finally(() => releases.map((release) => release()));
    }
  }

  async #publish({ job, route }: Attempt, product: Product, earlier: readonly unknown[]): Promise<Outcome> {
    const { types, publisher } = this.#options;
    const fellBack = earlier.map((failure) => `${reasonOf(failure)}, so ${applicationsOf(route)} took over`);
    const warning = [...fellBack, ...(product.warning ? [product.warning] : [])].join('\n');
    try {
      return outcomeOf(types, job, await publisher.publish(job, { ...product, warning }), route);
    } catch (failure) {
      return outcomeOf(types, job, { status: 'failed', outputs: [], error: this.#explain(job, [failure]) }, route);
    }
  }

  #bench(worker: number, releases: (() => void)[], terminal: Terminal | undefined): Bench {
    const { types, staging, timeout, signal } = this.#options;
    const lease: Bench['lease'] = (folder) => {
      const area = staging.lease(folder);
      releases.push(area.release);
      return area;
    };
    const scratch = (): string => {
      const folder = this.#scratches.get(worker) ?? staging.temporary().plain;
      this.#scratches.set(worker, folder);
      return folder;
    };
    return { types, handover: this.#handover, lease, scratch, spool: () => staging.spool(), terminal, timeout, signal };
  }

  #explain({ inputs, routes }: Job, failures: readonly unknown[]): SfluxError {
    const last = failures.at(-1);
    if (last instanceof SfluxError) return last;
    const details = failures.flatMap((failure) => [
      reasonOf(failure),
      ...(failure instanceof ProgramFailure ? failure.tail.map((line) => `| ${line}`) : []),
    ]);
    const tried = routes.slice(0, failures.length).map(applicationsOf);
    const others = [...new Set(routes.map(applicationsOf))].filter((names) => !tried.includes(names));
    const fallback = others.length > 0 ? [`--fallback, to go on to ${others.join(' or ')}`] : [];
    const hints = last instanceof ProgramFailure ? [...valueHints(routes[0], last), ...fallback] : [];
    return new SfluxError('failed', this.#options.failureTitle(nameFiles(inputs)), { details, hints });
  }
}

function divide(left: readonly Assignment[], failure: unknown): (readonly Assignment[])[] {
  // The program most likely stopped at the first file that it did not announce.
  if (left[0] && isAnnounced(left[0].job)) return [left.slice(0, 1), left.slice(1)];
  // Halving would wait for the whole timeout at every level.
  if (failure instanceof ProgramFailure && failure.timedOut) return left.map((one) => [one]);
  const middle = Math.ceil(left.length / 2);
  return [left.slice(0, middle), left.slice(middle)];
}

/** A program that complains of a password, say, may want the parameter of that name. */
function valueHints(route: Route, { tail }: ProgramFailure): string[] {
  const words = tail.join(' ').toLowerCase().split(/\W+/);
  const unset = route.flatMap((step) => parametersOf(step).filter(({ name }) => !step.values.has(name)));
  const wanted = unset.filter(({ name, type }) => type === 'string' && words.includes(name.toLowerCase()));
  return wanted.map((parameter) => `-p ${sampleAssignment(parameter)}`);
}

function applicationsOf(route: Route): string {
  return route.map(({ application }) => application.id).join(' + ');
}
