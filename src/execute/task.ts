import type { TypeRegistry } from '../mime/registry.js';
import type { Input, Job } from '../plan/job.js';
import type { Step } from '../resolve/candidates.js';
import type { Handover } from './handover.js';
import type { Channel } from './process.js';
import type { Area } from './staging.js';

/** One step's work on one input, or on one group. */
export interface Task {
  readonly step: Step;
  readonly inputs: readonly Input[];
  readonly attachments: Job['attachments'];
  /** The destination folder, on whose file system the result is staged; undefined for a result that goes elsewhere. */
  readonly folder: string | undefined;
  /** The real stem of the result. */
  readonly stem: string;
  readonly extension: string;
}

/** What a task left behind. */
export interface Product {
  /** A private folder that holds nothing but `names`. */
  readonly folder: string;
  readonly names: readonly string[];
  readonly report?: Uint8Array;
  readonly warning?: string;
  /** The warning is one that the descriptor knows: something was lost. */
  readonly isPartial?: boolean;
}

/** Hears of a result that is whole before its program has ended, and may move it. */
export type OnEarly = (task: Task, product: Product) => void;

/** What a chunk of jobs works with. */
export interface Bench {
  readonly types: TypeRegistry;
  readonly handover: Handover;
  /** A new private folder that lasts until the chunk is published. */
  readonly lease: (folder: string | undefined) => Area;
  /** Opens a temporary file that has no name. */
  readonly spool: () => number;
  /** The worker's own folder, which lasts for the run. */
  readonly scratch: () => string;
  /** The standard streams, for a job with no result that runs alone. */
  readonly terminal: Terminal | undefined;
  readonly timeout: number | undefined;
  readonly signal: AbortSignal;
}

/** Standard input, output and error, as file descriptors. */
export type Terminal = readonly [Channel, number, number];
