import { INTRODUCTION, readManual, TOPICS } from './manual.js';
import { escapeMarkdown, table } from './markdown-table.js';

const ELSEWHERE =
  'Other pages explain [verbs and their flags](plain-words.md) and [lists of files and the names of results](batches.md), ' +
  'and list [every operation with its verbs](operations.md).';

/** The text of docs/commands.md. */
export async function commandsPage() {
  const { program, commands } = await readManual();
  const index = commands.filter(({ name }) => !isInner(name)).map(({ name }) => linkTo(name));
  const blocks = [
    '# Commands',
    '<!-- Generated from the definitions in src/cli/ and from scripts/manual.js by `npm run docs`. -->',
    `${INTRODUCTION} ${ELSEWHERE}`,
    `The commands are ${index.join(', ')}.`,
    '## Common options',
    "These may stand before or after a command's name.",
    termTable(['Option', 'Meaning'], program.terms, escapeMarkdown),
    ...commands.flatMap((command, at) => commandBlocks(command, commands.slice(0, at))),
    // The topics in prose are for the man page. Here, the pages that ELSEWHERE names say the same in full.
    ...TOPICS.filter(({ terms }) => terms).flatMap(({ title, head, terms }) => [`## ${title}`, termTable(head, terms)]),
  ];
  return `${blocks.join('\n\n')}\n`;
}

/** docs/batches.md explains this argument. */
const USUAL_FILES = /^file,the (files|photos), or - for a list/;

const isInner = (name) => name.split(' ').length > 2;
const linkTo = (name) => `[${name.replace('sflux ', '')}](#${name.replaceAll(' ', '-')})`;
const optionsOf = ({ terms }) => terms.filter(([term]) => term.startsWith('-')).map(String);

function commandBlocks(command, earlier) {
  const { name, usage, description, notes, examples } = command;
  // Options are listed once: a command refers to the earlier one that has most of its own, and no others.
  const [model] = earlier
    .filter((one) => optionsOf(one).length > 1 && optionsOf(one).every((option) => optionsOf(command).includes(option)))
    .toSorted((a, b) => optionsOf(b).length - optionsOf(a).length);
  const terms = command.terms.filter(
    (term) => !(model && optionsOf(model).includes(String(term))) && !USUAL_FILES.test(String(term)),
  );
  const shared = model ? ` It takes the options of ${linkTo(model.name)}${terms.length > 0 ? ', and these' : ''}.` : '';
  const isBrief = isInner(name) && examples && !examples.includes('\n');
  return [
    `${isInner(name) ? '###' : '##'} ${name}`,
    `${escapeMarkdown(description)}: \`${usage}\`${isBrief && examples !== name ? `, as in \`${examples}\`` : ''}.${shared}`,
    terms.length > 0 && termTable(['Argument or option', 'Meaning'], terms, escapeMarkdown),
    notes && fenced('text', notes),
    examples && !isBrief && fenced('sh', examples),
  ].filter(Boolean);
}

function termTable(head, terms, toMarkdown = (text) => text) {
  return table(
    head,
    terms.map(([term, meaning]) => [`\`${term}\``, toMarkdown(meaning)]),
  );
}

function fenced(language, text) {
  return `\`\`\`${language}\n${text}\n\`\`\``;
}
