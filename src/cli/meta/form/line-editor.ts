import { createInterface } from 'node:readline';
import { PassThrough } from 'node:stream';
import { search } from '../../prompts/search.js';
import type { Frame, Screen } from './screen.js';

export interface LineQuestion {
  readonly label: string;
  readonly initial?: string;
  /** Narrowed by what is typed. */
  readonly offers?: readonly string[];
  /** The line holds several values with semicolons between them, and an offer stands for the last. */
  readonly isList?: boolean;
}

export interface LineState extends LineQuestion {
  readonly line: string;
  readonly cursor: number;
  /** The offer that the arrows have reached; -1 for none. */
  readonly chosen: number;
}

/** Stands for a line break, so that a value stays on one line. */
const BREAK = '↵';

/** Asks for a line within the form, with readline's editing keys. Esc gives undefined. */
export async function askLine(
  screen: Screen,
  question: LineQuestion,
  frame: (state: LineState) => Frame,
): Promise<string | undefined> {
  const editor = createInterface({ input: new PassThrough(), output: new PassThrough().resume(), terminal: true });
  const type = (text: string): void => editor.write(text.replace(/\r\n?|\n/g, BREAK).replace(/\p{Cc}/gu, ' '));
  const initial = question.initial ?? '';
  type(initial);
  const untouched = editor.line;
  let typed = editor.line;
  let chosen = -1;
  const lead = (): string => (question.isList ? (/^.*;\s*/s.exec(typed)?.[0] ?? '') : '');
  const offers = (): string[] =>
    search(question.offers ?? [], typed === untouched ? '' : typed.slice(lead().length), (one) => [one]);
  try {
    for (;;) {
      const key = await screen.ask(() =>
        frame({ ...question, offers: offers(), line: editor.line, cursor: editor.cursor, chosen }),
      );
      const isEnter = key.name === 'return' || key.name === 'enter';
      if (key.name === 'escape') return undefined;
      if (isEnter && !key.meta) return editor.line === untouched ? initial : editor.line.replaceAll(BREAK, '\n');
      if (key.name === 'up' || key.name === 'down' || key.name === 'tab') {
        const places = offers().length + 1;
        chosen = ((chosen + 1 + (key.name === 'up' || key.shift ? places - 1 : 1)) % places) - 1;
        const offer = offers()[chosen];
        const start = question.isList && typed === untouched && typed ? `${typed}; ` : lead();
        editor.write('', { ctrl: true, name: 'e' });
        editor.write('', { ctrl: true, name: 'u' });
        type(offer === undefined ? typed : start + (question.isList ? joinList([offer]) : offer));
        continue;
      }
      if (isEnter) type('\n');
      else if (key.name === 'paste') type(key.sequence ?? '');
      // On an empty line, Ctrl-D would close the editor.
      else if (editor.line || !(key.ctrl && key.name === 'd'))
        editor.write(key.sequence?.startsWith('\x1b') ? '' : (key.sequence ?? ''), key);
      [typed, chosen] = [editor.line, -1];
    }
  } finally {
    editor.close();
  }
}

/** A semicolon within a value is doubled. */
export function joinList(texts: readonly string[]): string {
  return texts.map((text) => text.replaceAll(';', ';;')).join('; ');
}

export function splitList(line: string): string[] {
  return (line.match(/(?:[^;]|;;)+/g) ?? []).map((text) => text.replaceAll(';;', ';').trim()).filter(Boolean);
}
