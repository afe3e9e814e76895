import type { Context } from '../resolve/context.js';
import { parametersOf } from '../resolve/offers.js';
import type { Route } from '../resolve/routes.js';
import { explain, SfluxError } from '../system/error.js';
import { exists, realPath } from '../system/paths.js';
import { shellWord } from '../system/quote.js';
import { checkDelimiters } from './delimiter.js';
import { destinationOf, type Target } from './destination.js';
import { readInput } from './input.js';
import type { Input, Job, Plan } from './job.js';
import { identityOf, Ledger } from './ledger.js';
import { createAbsolutizer, isStaged } from './locations.js';
import { isTemplate } from './output-name.js';
import { paced } from './paced.js';
import { type FileEntry, type ParameterValues, pathOf, type Request } from './request.js';
import { withoutEarlierResults } from './resume.js';
import type { Routing } from './routing.js';
import { shardFilter } from './shard.js';
import { claimPlace } from './vacancy.js';

/** Turns the entries of a request's list into plans, in order. It reads the file system and changes nothing. */
export class Planner {
  readonly ledger = new Ledger();
  readonly #absolutize = createAbsolutizer();
  readonly #context: Context;
  readonly #routing: Routing;
  readonly #request: Request;
  readonly #target: Target;

  constructor(context: Context, routing: Routing, request: Request) {
    this.#context = context;
    this.#routing = routing;
    this.#request = request;
    const { operation, accept } = routing;
    this.#target = { types: context.types, request, operation, accept, absolutize: this.#absolutize };
  }

  async *plans(signal?: AbortSignal): AsyncGenerator<Plan> {
    const { force, inPlace, shard, skipExisting, output } = this.#request;
    const { operation } = this.#routing;
    const listed = paced(this.#request.files, signal);
    const resumes = skipExisting && output === undefined && !operation?.group;
    const files = resumes
      ? paced(
          withoutEarlierResults(listed, this.#request, operation, (path) => this.#keyOf(path)),
          signal,
        )
      : listed;
    const onePlace = this.#onePlace();
    let entries = files;
    // No job may replace a file that turns out to be a later input.
    if (force || inPlace || onePlace || operation?.group) {
      const all: FileEntry[] = [];
      for await (const entry of files) if (!isStaged(pathOf(entry))) all.push(entry);
      if (force) for (const entry of all) this.ledger.protect(pathOf(entry));
      if (operation?.group) {
        const [first, ...rest] = all;
        if (first !== undefined) yield await this.#plan([first, ...rest]);
        return;
      }
      if (onePlace) this.#refuseSeveral(all, onePlace);
      entries = paced(all, signal);
    }
    const isOurs = shard && shardFilter(shard);
    for await (const entry of entries) {
      const key = this.#keyOf(pathOf(entry));
      if (isStaged(pathOf(entry)) || (this.ledger.isFresh(key) && exists(key)) || !this.ledger.admit(key)) continue;
      // The other shards' files are planned too, for the destinations that they claim.
      const plan = await this.#plan([entry]);
      if (!isOurs || isOurs(key)) yield plan;
    }
  }

  #onePlace(): string | undefined {
    const { output } = this.#request;
    if (typeof output === 'object') return this.#routing.operation?.result === 'report' ? undefined : '-';
    return output !== undefined && !isTemplate(output) ? output : undefined;
  }

  #refuseSeveral(entries: readonly FileEntry[], output: string): void {
    const count = new Set(entries.map((entry) => this.#keyOf(pathOf(entry)))).size;
    if (count < 2) return;
    const hints = ['-d DIR', "-o '{dir}/{stem}-new.{ext}'"];
    const details = [`each of the ${count} inputs gives a result of its own`];
    throw new SfluxError('usage', `-o ${shellWord(output)} has room for one result`, { details, hints });
  }

  #keyOf(path: string): string {
    try {
      return this.#request.inPlace ? realPath(path) : this.#absolutize(path);
    } catch {
      // Reading the input will say what is wrong with it.
      return path;
    }
  }

  async #plan(entries: readonly [FileEntry, ...FileEntry[]]): Promise<Plan> {
    const [first, ...rest] = entries;
    let job: Job | undefined;
    try {
      const inputs: [Input, ...Input[]] = [await this.#read(pathOf(first))];
      for (const entry of rest) inputs.push(await this.#read(pathOf(entry)));
      job = await this.#jobFor(inputs, typeof first === 'string' ? undefined : first.values);
      const output = this.#existingResult(job);
      return output === undefined ? { status: 'ready', job } : { status: 'skipped', job, output };
    } catch (error) {
      return {
        status: 'failed',
        paths: entries.map(pathOf),
        error: explain(error, `cannot use ${pathOf(first)}`),
        job,
      };
    }
  }

  async #jobFor(inputs: Job['inputs'], own: ParameterValues | undefined): Promise<Job> {
    const [route = [], ...others] = this.#routing.routes(inputs, own);
    checkDelimiters(route, inputs);
    const outputType = route.length > 0 ? route.at(-1)?.outputType : inputs[0].type;
    const destination = destinationOf(this.#target, inputs[0], outputType);
    return {
      inputs,
      routes: [route, ...others],
      destination,
      attachments: await this.#attachments([route, ...others]),
    };
  }

  async #attachments(routes: readonly Route[]): Promise<Map<string, Input>> {
    const attachments = new Map<string, Input>();
    for (const step of routes.flat().filter(({ values }) => values.size > 0)) {
      for (const { name, type } of parametersOf(step)) {
        const path = step.values.get(name);
        if (type === 'file' && path !== undefined && !attachments.has(name))
          attachments.set(name, await this.#read(path));
      }
    }
    return attachments;
  }

  #existingResult(job: Job): string | undefined {
    const { destination, inputs, routes } = job;
    const { output, directory } = this.#request;
    const isResult = routes[0].length === 0;
    if (isResult && output === undefined && directory === undefined) return inputs[0].path;
    if (!('absolute' in destination)) return undefined;
    if (isResult && identityOf(destination.absolute) === identityOf(inputs[0].absolute)) return destination.path;
    return claimPlace(this.ledger, job, destination, this.#request);
  }

  #read(path: string): Promise<Input> {
    return readInput(this.#context, path, this.#absolutize);
  }
}
