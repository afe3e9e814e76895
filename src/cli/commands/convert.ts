import type { Command } from 'commander';
import { routeConversion } from '../../plan/routing.js';
import { addBatchOptions, type BatchOptions } from '../batch/batch-options.js';
import { runBatch } from '../batch/run-batch.js';
import { addExamples } from '../command.js';
import { openContext } from '../common-options.js';
import { listTargets } from '../convert/list-targets.js';
import { requireFiles } from '../lists/file-arguments.js';

export function define(command: Command): void {
  command.argument('[file...]', 'the files, or - for a list on standard input').action(convertFiles);
  addBatchOptions(command).option('--via <type>', 'pass through this type');
  addExamples(command, [
    'sflux convert --to pdf notes.md',
    "sflux convert --to 'image/avif, image/*;q=0.5' -d web *.jpg",
    'sflux convert photo.jpg        # lists what it can become',
  ]);
}

async function convertFiles(paths: string[], options: BatchOptions): Promise<void> {
  const context = await openContext(options);
  const files = requireFiles(paths, options, 'sflux convert --to pdf FILE...');
  const { to, output, directory, inPlace } = options;
  if ((to ?? output ?? directory ?? inPlace) === undefined) await listTargets(context, files, options);
  else await runBatch(context, files, options, (request) => routeConversion(context, request));
}
