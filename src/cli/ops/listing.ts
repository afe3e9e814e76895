import { type ApplicableOperation, applicableOperations, isRunnable } from '../../resolve/applicable.js';
import type { CommandContext } from '../common-options.js';
import { operationLines, operationsJson } from '../output/operations.js';

/** What `ops` is asked, without the files: those of one type all get the same answer. */
export interface Question {
  readonly types: readonly string[];
  readonly all: boolean;
  readonly json: boolean;
}

export interface Listing {
  /** Lines of text, or with `json` an object for each operation. Empty when no operation is shown. */
  readonly entries: readonly (string | object)[];
  /** How many more there are for programs that are not installed. */
  readonly hidden: number;
}

export function listingOf(context: CommandContext, { types, all, json }: Question): Listing {
  const applicable = applicableOperations(context, types);
  const runnable = (one: ApplicableOperation): boolean => isRunnable(context, one, types);
  const shown = all || types.length === 0 ? applicable : applicable.filter(runnable);
  const hidden = applicable.length - shown.length;
  if (shown.length === 0) return { entries: [], hidden };
  return { entries: json ? operationsJson(context, shown) : operationLines(context, shown, hidden), hidden };
}
