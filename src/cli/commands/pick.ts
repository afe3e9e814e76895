import type { Command } from 'commander';
import { SfluxError } from '../../system/error.js';
import { addBatchOptions, type BatchOptions } from '../batch/batch-options.js';
import { addExamples } from '../command.js';
import { openContext } from '../common-options.js';
import { requireFiles } from '../lists/file-arguments.js';
import { hasTerminal } from '../prompts/terminal.js';

export function define(command: Command): void {
  command.argument('[file...]', 'the files, or - for a list on standard input').action(pickOperation);
  addBatchOptions(command);
  addExamples(command, ['sflux pick photo.jpg', 'sflux pick -d small *.jpg', "find . -name '*.pdf' | sflux pick"]);
}

async function pickOperation(paths: string[], options: BatchOptions, command: Command): Promise<void> {
  const files = requireFiles(paths, options, 'sflux pick FILE...');
  if (!hasTerminal()) {
    const hints = ['sflux ops FILE..., and then sflux run OPERATION FILE...'];
    throw new SfluxError('usage', 'pick needs a terminal', { details: ['it has questions to ask'], hints });
  }
  const { pick } = await import('../pick/interview.js');
  await pick(await openContext(options), files, options, command);
}
