import { readFileSync } from 'node:fs';
import { SfluxError } from '../system/error.js';
import { packageRoot } from '../system/folders.js';
import { exists } from '../system/paths.js';
import { shellLine } from '../system/quote.js';
import { nearest } from '../system/suggest.js';
import { addCommonOptions, addExamples, buildCommand, createCommand } from './command.js';
import { COMMANDS } from './commands.js';
import { columns } from './output/layout.js';

/** What `sflux` does without a command of its own: help, the version, or an error. */
export async function runOverview(words: readonly string[]): Promise<void> {
  const { version, description } = JSON.parse(readFileSync(`${packageRoot}/package.json`, 'utf8'));
  const program = addCommonOptions(createCommand('sflux'))
    .usage('COMMAND [options]')
    .description(description)
    .version(version, '-V, --version', 'show the version')
    .argument('[words...]');
  const listing = columns(COMMANDS.map(({ name, summary }) => [`  ${name}`, summary]));
  program.addHelpText('after', `\nCommands:\n${listing.join('\n')}`);
  addExamples(program, [
    'sflux ops photo.jpg',
    'sflux run imageConcatenation a.jpg b.jpg',
    'sflux convert --to pdf notes.md',
    'sflux run --help',
  ]);
  program.allowUnknownOption(words.some((word) => !word.startsWith('-'))).action(async ([first, second]: string[]) => {
    const name = first === 'help' ? second : first;
    if (name === undefined) return program.help();
    const entry = COMMANDS.find((one) => one.name === name);
    if (!entry) throw await unknownCommand(name);
    (await buildCommand(entry)).help();
  });
  await program.parseAsync(words, { from: 'user' });
}

async function unknownCommand(word: string): Promise<SfluxError> {
  const near = await nearest(
    word,
    COMMANDS.map(({ name }) => name),
  );
  const guess = exists(word) ? ['ops', word] : /^[a-z]+[A-Z]\w+$/.test(word) ? ['run', word] : ['--help'];
  const details = near && guess.length === 1 ? [`did you mean ${near}?`] : [];
  return new SfluxError('usage', `unknown command ${word}`, { details, hints: [shellLine(['sflux', ...guess])] });
}
