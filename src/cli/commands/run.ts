import type { Command } from 'commander';
import { routeOperation } from '../../plan/routing.js';
import { findOperation } from '../../resolve/ids.js';
import { addBatchOptions, type BatchOptions } from '../batch/batch-options.js';
import { runBatch } from '../batch/run-batch.js';
import { addExamples } from '../command.js';
import { openContext } from '../common-options.js';
import { requireFiles } from '../lists/file-arguments.js';

export function define(command: Command): void {
  command
    .argument('<operation>', 'an id from sflux ops')
    .argument('[file...]', 'the files, or - for a list on standard input')
    .action(runOperation);
  addBatchOptions(command);
  addExamples(command, [
    'sflux run imageConcatenation a.jpg b.jpg',
    'sflux run imageRotation -p angle=90 --in-place photo.jpg',
    "find . -name '*.jpg' | sflux run imageResize -p width=400 -d thumbs",
  ]);
}

async function runOperation(name: string, paths: string[], options: BatchOptions): Promise<void> {
  const context = await openContext(options);
  const { id } = await findOperation(context.catalog, name);
  const files = requireFiles(paths, options, `sflux run ${id} FILE...`);
  await runBatch(context, files, options, (request) => routeOperation(context, name, request));
}
