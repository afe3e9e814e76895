import type { Command } from 'commander';
import { parseAccept } from '../../mime/accept.js';
import type { TypeRegistry } from '../../mime/registry.js';
import { SfluxError } from '../../system/error.js';
import { commandArguments } from '../argv.js';
import { addExamples, collect } from '../command.js';
import { type CommonOptions, openContext } from '../common-options.js';
import { EXAMPLE, parseSampleCommand } from '../new/sample-command.js';
import { printNote, printWarning } from '../output/messages.js';
import { writeJson, writeLines, writeOutput } from '../output/streams.js';

interface Options extends CommonOptions {
  readonly type?: readonly string[];
  readonly operation?: string;
  readonly to?: readonly string[];
  readonly group?: boolean;
  readonly edits?: boolean;
  readonly dryRun?: boolean;
  readonly force?: boolean;
}

export function define(command: Command): void {
  command
    .argument('<command...>', 'a command line with {input}, {output} and {PARAMETER}: in quotes, or after --')
    .option('--type <types>', 'the MIME types or extensions that it takes', collect)
    .option('--operation <name>', 'an operation that exists, or a new name')
    .option('--to <types>', 'what it writes, if not the type that it takes', collect)
    .option('--group', 'it takes many files and makes one result')
    .option('--edits', 'it changes its input, so give it a copy')
    .option('-n, --dry-run', 'print the descriptor, and write nothing')
    .option('-f, --force', 'replace the descriptor of the same program and operation')
    .action(describeProgram);
  addExamples(command, [
    EXAMPLE,
    "sflux new --type txt --operation textWrap 'fold -w {width} {input} > {output}'",
    'sflux new --type txt --operation lineCount -- wc -l {input}',
  ]);
}

async function describeProgram(words: string[], options: Options): Promise<void> {
  const { type, operation, to, group = false, edits = false } = options;
  if (!type || operation === undefined) {
    throw new SfluxError('usage', `sflux new needs ${type ? '--operation' : '--type'}`, { hints: [EXAMPLE] });
  }
  refuseMixedOptions(words);
  const command = parseSampleCommand(words);
  const { types } = await openContext(options);
  const [takes, produces] = [await typesOf(type, types), to ? await typesOf(to, types) : []];
  const { propose, save } = await import('../new/proposal.js');
  const proposal = await propose({ command, operation, takes, produces, group, edits }, options.descriptors);
  const { path, xml, application, example } = proposal;

  if (!options.dryRun) save(proposal, options.force);
  for (const { message, hint } of proposal.warnings) printWarning(options, message, hint ? [hint] : []);
  if (options.json) writeJson({ path, application, operation: proposal.operation, descriptor: xml });
  else if (options.dryRun) writeOutput(xml);
  else writeLines([path]);
  if (options.dryRun) return;
  printNote(options, `${application} now performs ${proposal.isNew ? 'the new operation ' : ''}${proposal.operation}:`);
  printNote(options, `  ${example}`);
}

/** In `sort -f {input}` without quotes or `--`, the `-f` would be taken for ours, and be lost to the program. */
function refuseMixedOptions(words: readonly string[]): void {
  const last = commandArguments().slice(-words.length);
  if (words.length === 1 || words.every((word, at) => word === last[at])) return;
  throw new SfluxError('usage', "cannot tell the program's options from those of sflux new", {
    details: ['put the command line in quotes, or last and after --'],
    hints: [EXAMPLE],
  });
}

async function typesOf(lists: readonly string[], types: TypeRegistry): Promise<string[]> {
  const accepted = await parseAccept(lists.join(), types);
  return [...new Set(accepted.filter(({ q }) => q > 0).map(({ range }) => range))];
}
