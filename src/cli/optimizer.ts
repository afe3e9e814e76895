import type { EventEmitter } from 'node:events';
import { FLAGS_WILL_CHANGE } from './boot/events.js';

/** After this many files, the time that the compiler takes is small beside the whole. */
const RESUME_AT = 20_000;

/**
 * Gives a function to call for each file that is done. From `pauseAt` files on, when the code that they need has been
 * loaded, V8's optimizing compiler rests. It would spend seconds on threads that take a core from the work, and whose
 * memory must be faulted in again after each fork: that made lists of some thousand files a sixth slower.
 */
export function pausingOptimizer(pauseAt: number): () => void {
  let files = 0;
  return () => {
    files++;
    if (files === pauseAt) setFlag('--no-opt');
    if (files === RESUME_AT) setFlag('--opt');
  };
}

function setFlag(flag: string): void {
  (process as EventEmitter).emit(FLAGS_WILL_CHANGE);
  process.getBuiltinModule('node:v8').setFlagsFromString(flag);
}
