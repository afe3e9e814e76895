import { INTRODUCTION, readManual, TOPICS } from './manual.js';

// Left alone, a formatter turns these into typographic characters that a shell does not understand.
const GLYPHS = { '\\': '\\e', '-': '\\-', "'": '\\(aq', '"': '\\(dq', '`': '\\(ga', '~': '\\(ti', '^': '\\(ha' };

/** The text of man/sflux.1. It has no date or version, so that it changes only when a command does. */
export async function manPage() {
  const { program, commands } = await readManual();
  const lines = [
    '.\\" Generated from the definitions in src/cli/ and from scripts/manual.js by `npm run docs`.',
    '.TH SFLUX 1 "" sflux "User Commands"',
    '.nr HY 0',
    '.nh',
    '.ad l',
    '.SH NAME',
    `sflux \\- ${roff(program.description.replace(/^./, (first) => first.toLowerCase()))}`,
    '.SH SYNOPSIS',
    `.B ${roff(program.usage)}`,
    '.SH DESCRIPTION',
    prose(INTRODUCTION),
    ...verbatim(program.examples),
    '.SH OPTIONS',
    "These may stand before or after a command's name.",
    ...termLines(program.terms, roff),
    '.SH COMMANDS',
    ...commands.flatMap(({ usage, description, terms, notes, examples }) => [
      `.SS ${roff(usage)}`,
      roff(`${description}.`),
      ...termLines(terms, roff),
      ...verbatim(notes),
      ...verbatim(examples),
    ]),
    ...TOPICS.flatMap(({ title, paragraphs, terms }) => [
      `.SH ${title.toUpperCase()}`,
      ...(terms ? termLines(terms, prose) : [paragraphs.map(prose).join('\n.PP\n')]),
    ]),
    '.SH SEE ALSO',
    prose('The rest of the manual is in `$(npm root -g)/sflux/docs`.'),
  ];
  return `${lines.join('\n')}\n`;
}

function termLines(terms, format) {
  return terms.flatMap(([term, meaning]) => ['.TP', `.B ${roff(term)}`, format(meaning)]);
}

function verbatim(text) {
  // Written to fit --help, which indents less.
  return text ? ['.PP', '.in 2n', '.EX', roff(text), '.EE', '.in'] : [];
}

function prose(text) {
  return roff(text).replace(/\\\(ga(.*?)\\\(ga/g, '\\fB$1\\fR');
}

function roff(text) {
  return text
    .replace(/[\\'"`~^-]/g, (character) => GLYPHS[character])
    .replace(
      /[^\n -~]/gu,
      (character) => `\\[u${character.codePointAt(0).toString(16).toUpperCase().padStart(4, '0')}]`,
    )
    .replace(/^\./gm, '\\&.');
}
