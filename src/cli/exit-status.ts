import { type ErrorKind, SfluxError } from '../system/error.js';

export const EXIT = { done: 0, failed: 1, usage: 2, unsupported: 3 } as const satisfies Record<
  ErrorKind | 'done',
  number
>;

export function statusOf(error: unknown): number {
  return error instanceof SfluxError ? EXIT[error.kind] : EXIT.failed;
}

/** The status of a batch so far, with one more file's. It stays 2 or 3 only while every file agrees. */
export function mergeStatus(batch: number | undefined, file: number): number {
  return batch === undefined || batch === file ? file : EXIT.failed;
}

export function signalStatus(signal: NodeJS.Signals): number {
  return 128 + process.getBuiltinModule('node:os').constants.signals[signal];
}
