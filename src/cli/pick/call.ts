import type { Operation } from '../../catalog/operation.js';
import type { ConvertOptions } from '../../execute/run.js';
import { checkRequest, wantedTypes } from '../../plan/check-request.js';
import { readSteering, routeOperation } from '../../plan/routing.js';
import type { Query } from '../../resolve/candidates.js';
import { namer } from '../../resolve/ids.js';
import { type BatchOptions, requestOf } from '../batch/batch-options.js';
import { runBatch } from '../batch/run-batch.js';
import type { CommandContext } from '../common-options.js';
import type { Selection } from './selection.js';

/** A `sflux run` in the making: answers become its options. */
export interface Call {
  readonly context: CommandContext;
  readonly operation: Operation;
  readonly selection: Selection;
  readonly options: BatchOptions;
}

export function withOptions(call: Call, options: BatchOptions): Call {
  return { ...call, options: { ...call.options, ...options } };
}

/** The name that selects the call's operation. */
export function operationName({ context, operation }: Call): string {
  return namer(context.catalog.operations)(operation);
}

/** For planning alone: what it sends to standard output is dropped. */
export function draftRequest({ selection, options }: Call): ConvertOptions {
  return requestOf(selection.paths, options, { write: (_, done) => done() });
}

/** Throws if the call's options contradict each other or its operation. */
export async function queryOf(call: Call): Promise<Query> {
  const { context, operation } = call;
  const request = draftRequest(call);
  checkRequest(request, operation);
  const { values, application } = await readSteering(context, request);
  return { operation, values, application, wanted: await wantedTypes(context.types, request, operation) };
}

export function runCall(call: Call): Promise<void> {
  const { context, selection, options } = call;
  return runBatch(context, selection.paths, options, (request) =>
    routeOperation(context, operationName(call), request),
  );
}
