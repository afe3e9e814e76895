import type { EventEmitter } from 'node:events';
import { FLAGS_WILL_CHANGE } from '../boot/events.js';

/** Enough jobs to show that there are many, and to have loaded the code that they need. */
export const LONG_BATCH = 10;

/**
 * Stops V8's optimizing compiler for the rest of a long batch. Its threads take a core from the programs, and after
 * each fork their memory must be faulted in again: that made a batch of small programs a sixth slower.
 */
export function stopOptimizer(): void {
  (process as EventEmitter).emit(FLAGS_WILL_CHANGE);
  process.getBuiltinModule('node:v8').setFlagsFromString('--no-opt');
}
