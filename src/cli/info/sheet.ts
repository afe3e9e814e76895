import { printable } from '../../system/quote.js';
import { painter } from '../output/colors.js';
import { columns, hang } from '../output/layout.js';
import { STDOUT } from '../output/streams.js';

/** Everything about one thing, for a person and for a script. */
export interface Sheet {
  readonly title: string;
  readonly summary?: string | undefined;
  readonly facts: Facts;
  /** Lines that are ready to print, by heading. An empty section is left out. */
  readonly sections: Readonly<Record<string, readonly string[]>>;
  readonly json: object;
}

/** Values by label. One that is absent or empty is left out. */
export type Facts = Readonly<Record<string, string | undefined>>;

export function sheetLines({ title, summary, facts, sections }: Sheet): string[] {
  const paint = painter(STDOUT);
  const head = [paint('bold', printable(title)), ...(summary ? hang('', printable(summary)) : [])];
  const headed = Object.entries(sections)
    .filter(([, lines]) => lines.length > 0)
    .map(([heading, lines]) => [paint('bold', heading), ...lines]);
  return [head, factLines(facts, '  '), ...headed]
    .filter((lines) => lines.length > 0)
    .flatMap((lines, at) => (at === 0 ? lines : ['', ...lines]));
}

export function factLines(facts: Facts, indent: string): string[] {
  const paint = painter(STDOUT);
  return columns(
    Object.entries(facts).flatMap(([label, value]) =>
      value ? [[indent + paint('dim', label), printable(value)]] : [],
    ),
  );
}
