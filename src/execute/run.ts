import { setMaxListeners } from 'node:events';
import { availableParallelism } from 'node:os';
import type { Catalog } from '../catalog/catalog.js';
import type { Detection } from '../detect/detection.js';
import type { Plan } from '../plan/job.js';
import { folderOf } from '../plan/locations.js';
import { Planner } from '../plan/planner.js';
import type { Request } from '../plan/request.js';
import { type Routing, routeConversion, routeOperation } from '../plan/routing.js';
import { type Context, createContext } from '../resolve/context.js';
import { SfluxError } from '../system/error.js';
import { foregone, type Outcome } from './outcome.js';
import { Performer } from './performer.js';
import { Pool, type Work } from './pool.js';
import { refreshEnvironment } from './process.js';
import { Publisher } from './publish.js';
import { Staging } from './staging.js';
import type { Terminal } from './task.js';

export interface RunOptions extends Request {
  /** After a program fails, try the next application or route. */
  readonly fallback?: boolean | undefined;
  /** Plan the jobs, and write nothing. */
  readonly dryRun?: boolean | undefined;
  /** How many programs run at once; by default, one for each core. */
  readonly jobs?: number | undefined;
  readonly failFast?: boolean | undefined;
  /** Seconds after which a program is stopped. */
  readonly timeout?: number | undefined;
  /** Stops the programs and removes what they had begun; the run then throws the signal's reason. */
  readonly signal?: AbortSignal | undefined;
  readonly detection?: Detection | undefined;
}

export interface ConvertOptions extends RunOptions {
  /** A type that every route must pass through. */
  readonly via?: string | undefined;
}

/** What only the command line needs. */
export interface Attachments {
  /** Opens the standard streams for a job that has no result and runs alone. */
  readonly terminal?: (() => Terminal) | undefined;
  readonly onSettled?: ((outcome: Outcome) => void) | undefined;
}

/**
 * Runs an operation once for each file, or once for all of them if it is a group operation.
 * Outcomes come in the order of the files. A wrong call throws; a file that fails gives a failed outcome.
 */
export async function* run(catalog: Catalog, operation: string, options: RunOptions): AsyncGenerator<Outcome> {
  const context = createContext(catalog, options.detection);
  yield* execute(context, await routeOperation(context, operation, options), options);
}

/** Converts each file through the cheapest chain of installed programs. Otherwise like `run`. */
export async function* convert(catalog: Catalog, options: ConvertOptions): AsyncGenerator<Outcome> {
  const context = createContext(catalog, options.detection);
  yield* execute(context, await routeConversion(context, options), options);
}

export async function* execute(
  context: Context,
  routing: Routing,
  options: RunOptions,
  { terminal, onSettled }: Attachments = {},
): AsyncGenerator<Outcome> {
  const { jobs = availableParallelism(), fallback = false, failFast = false, timeout } = options;
  if (!Number.isInteger(jobs) || jobs < 1)
    throw new SfluxError('usage', 'the number of jobs must be a whole number, at least 1');
  if (timeout !== undefined && !(timeout > 0))
    throw new SfluxError('usage', 'the timeout must be a number of seconds above 0');
  const { signal: outer } = options;
  outer?.throwIfAborted();
  const controller = new AbortController();
  const abort = (): void => controller.abort(outer?.reason);
  outer?.addEventListener('abort', abort);
  setMaxListeners(0, controller.signal);
  refreshEnvironment();

  const { operation } = routing;
  const planner = new Planner(context, routing, options);
  const staging = new Staging();
  const performer = new Performer({
    types: context.types,
    staging,
    publisher: new Publisher(planner.ledger, options),
    fallback,
    timeout,
    signal: controller.signal,
    failureTitle: (names) => (operation ? `${operation.id} failed on ${names}` : `cannot convert ${names}`),
  });

  async function* work(): AsyncGenerator<Work> {
    const mayHaveTerminal = terminal !== undefined && operation?.result === 'none' && !options.dryRun;
    const plans = planner.plans(controller.signal);
    for await (const { plan, alone } of mayHaveTerminal ? markingLoner(plans) : asIs(plans)) {
      const destination = plan.job?.destination;
      if (!options.dryRun && destination && 'absolute' in destination) staging.clear(folderOf(destination.absolute));
      if (plan.status === 'ready' && !options.dryRun)
        yield { job: plan.job, terminal: alone ? terminal?.() : undefined };
      else yield { outcome: foregone(context.types, plan) };
    }
  }

  const perform = performer.perform.bind(performer);
  try {
    yield* new Pool({ workers: jobs, failFast, perform, onSettled, controller }).outcomes(work());
  } finally {
    outer?.removeEventListener('abort', abort);
    staging.close();
  }
}

type Marked = AsyncGenerator<{ readonly plan: Plan; readonly alone: boolean }>;

/** Holds the first plan back until it is known whether another follows. */
async function* markingLoner(plans: AsyncGenerator<Plan>): Marked {
  const first = await plans.next();
  if (first.done) return;
  const second = await plans.next();
  yield { plan: first.value, alone: second.done === true };
  if (!second.done) yield { plan: second.value, alone: false };
  yield* asIs(plans);
}

async function* asIs(plans: AsyncIterable<Plan>): Marked {
  for await (const plan of plans) yield { plan, alone: false };
}
