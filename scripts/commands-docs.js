import { INTRODUCTION, readManual, TOPICS } from './manual.js';
import { escapeMarkdown, table } from './markdown-table.js';

/** The text of docs/commands.md. */
export async function commandsPage() {
  const { program, commands } = await readManual();
  const index = commands.map(({ name, description }) => [
    `[${name}](#${name.replaceAll(' ', '-')})`,
    escapeMarkdown(description),
  ]);
  const blocks = [
    '# Commands',
    '<!-- Generated from the definitions in src/cli/ and from scripts/manual.js by `npm run docs`. -->',
    INTRODUCTION,
    table(['Command', 'Job'], index),
    '## Common options',
    "These may stand before or after a command's name.",
    termTable(['Option', 'Meaning'], program.terms, escapeMarkdown),
    ...commands.flatMap(commandBlocks),
    ...TOPICS.flatMap(({ title, paragraphs, head, terms }) => [
      `## ${title}`,
      ...(paragraphs ?? [termTable(head, terms)]),
    ]),
  ];
  return `${blocks.join('\n\n')}\n`;
}

function commandBlocks({ name, usage, description, terms, notes, examples }) {
  return [
    `## ${name}`,
    `${escapeMarkdown(description)}.`,
    fenced('text', usage),
    terms.length > 0 && termTable(['Argument or option', 'Meaning'], terms, escapeMarkdown),
    notes && fenced('text', notes),
    examples && fenced('sh', examples),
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
