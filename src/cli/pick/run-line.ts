import type { Command } from 'commander';
import { shellLine } from '../../system/quote.js';
import { type Call, operationName } from './call.js';

// More paths than this would push the results off the screen.
const MOST_CHARACTERS = 1600;

/** The `sflux run` line that does the same without questions. `command` knows the flag for each option. */
export function runLine(call: Call, command: Command): string {
  const { filesFrom: _, shard, ...options } = call.options;
  const given = new Map<string, unknown>(
    Object.entries({ ...options, shard: shard && `${shard.index}/${shard.count}` }),
  );
  const flags = command.options.flatMap((option) => {
    const flag = option.short ?? option.long ?? '';
    return [given.get(option.attributeName()) ?? []]
      .flat()
      .flatMap((value) => (value === true ? [flag] : [flag, String(value)]));
  });
  const files = shellLine(call.selection.paths.map((path) => (path.startsWith('-') ? `./${path}` : path)));
  const start = shellLine(['sflux', 'run', operationName(call), ...flags]);
  return `${start} ${files.length > MOST_CHARACTERS ? 'FILE...' : files}`;
}
