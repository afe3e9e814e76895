import type { Evidence } from '../evidence.js';
import type { Sample } from '../sample.js';

/** Looks inside a container. Nothing means that the inside tells no more than its signature. */
export type Reader = (sample: Sample) => Evidence | undefined | Promise<Evidence | undefined>;

/** The bytes of a sample from `start` up to `end`. */
export type Span = readonly [start: number, end: number];
