import type { WriteStream } from 'node:tty';
import { autocomplete, type Option, password, S_BAR, text } from '@clack/prompts';
import { printable } from '../../system/quote.js';
import { painter } from '../output/colors.js';
import { fitRows } from '../output/fit-rows.js';
import { LINE_WIDTH, wrap } from '../output/layout.js';
import { STDERR } from '../output/streams.js';
import { onTerminal } from './on-terminal.js';
import { search } from './search.js';

// This module is slow to load: import it with `await import()`, after terminal.ts has said that questions can be asked.
// Cancelling a question ends the process, so ask everything before changing anything.

const GUIDE_WIDTH = 3;
const MARKER_WIDTH = 2;

export interface Question {
  readonly label: string;
  /** Paragraphs under the label. */
  readonly help?: readonly (string | undefined)[];
}

export interface TextQuestion extends Question {
  /** Already typed, ready to be edited. */
  readonly initial?: string | undefined;
  /** What is typed is not shown. */
  readonly secret?: boolean | undefined;
  /** Says what is wrong with an answer, which is then asked for again. */
  readonly objection?: (answer: string) => string | undefined | Promise<string | undefined>;
}

export interface ChoiceQuestion<T> extends Question {
  /** The values that suit what has been typed, the best first. They follow the choices that hold its very words. */
  readonly find?: (typed: string) => readonly T[];
}

export interface Choice<T> {
  readonly value: T;
  /** Shown in aligned columns. */
  readonly cells: readonly string[];
  /** Shown while the choice is under the cursor. */
  readonly hint?: string | undefined;
  /** What typing finds it by, the most telling first; its cells when absent. */
  readonly keywords?: readonly string[];
}

/** A line of text, which may be empty. */
export function askText({ initial = '', objection, secret, ...question }: TextQuestion): Promise<string> {
  const validate = async (answer = ''): Promise<string> => printable((await objection?.(answer)) ?? '');
  return onTerminal((streams) => {
    const prompt = { ...streams, message: messageOf(question, widthIn(streams.output)), validate };
    return secret ? password({ ...prompt, clearOnError: true }) : text({ ...prompt, initialValue: initial });
  });
}

/** One of a list, which typing narrows. The cursor starts on `initial`, or else on the first. */
export async function askChoice<T>(
  question: ChoiceQuestion<T>,
  choices: readonly Choice<T>[],
  initial?: T,
): Promise<T> {
  // A choice may stand for nothing, and must not be taken for the initial one for that.
  const start = initial === undefined ? undefined : choices.find(({ value }) => value === initial);
  const chosen = await onTerminal((streams) => {
    const options = optionsOf(choices, widthIn(streams.output) - MARKER_WIDTH);
    const matching = (query: string): Option<Choice<T>>[] => {
      const found = (question.find?.(query) ?? []).flatMap((one) => options.filter(({ value }) => value.value === one));
      return [...new Set([...search(options, query, ({ value }) => value.keywords ?? value.cells), ...found])];
    };
    // The prompt asks for its options several times for each key.
    let shown = { query: '', options: matching('') };
    return autocomplete<Choice<T>>({
      ...streams,
      ...(start ? { initialValue: start } : {}),
      message: messageOf(question, widthIn(streams.output)),
      options() {
        if (this.userInput === shown.query) return shown.options;
        // The cursor would stay on its choice while better matches rise above it.
        this.focusedValue = undefined;
        shown = { query: this.userInput, options: matching(this.userInput) };
        return shown.options;
      },
      filter: () => true,
      validate: (choice) => (choice ? undefined : 'Change the search, or press Esc to cancel'),
    });
  });
  return chosen.value;
}

function widthIn({ columns }: WriteStream): number {
  return (columns || LINE_WIDTH) - GUIDE_WIDTH;
}

function messageOf({ label, help = [] }: Question, width: number): string {
  const linesOf = (paragraph = ''): string[] => wrap(oneLine(paragraph), Math.min(width, LINE_WIDTH)).filter(Boolean);
  const paint = painter(STDERR);
  return [...linesOf(label), ...help.flatMap(linesOf).map((line) => paint('dim', line))].join(`\n${S_BAR}  `);
}

function optionsOf<T>(choices: readonly Choice<T>[], width: number): Option<Choice<T>>[] {
  const labels = fitRows(
    choices.map(({ cells }) => cells.map(oneLine)),
    width,
  );
  return choices.map((value, at) => ({ value, label: labels[at] ?? '', hint: oneLine(value.hint ?? '') }));
}

function oneLine(words: string): string {
  return printable(words.replace(/\s+/g, ' '));
}
