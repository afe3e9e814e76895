import { ANY_FILE, type TypeRegistry } from '../../mime/registry.js';
import { printable } from '../../system/quote.js';
import { painter } from '../output/colors.js';
import { columns, hang, paragraphs } from '../output/layout.js';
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
  return paragraphs([head, factLines(facts, '  '), ...headed]);
}

export function factLines(facts: Facts, indent: string): string[] {
  const paint = painter(STDOUT);
  return columns(
    Object.entries(facts).flatMap(([label, value]) =>
      value ? [[indent + paint('dim', label), printable(value)]] : [],
    ),
  );
}

/** A few types by name, and many by extension. */
export function typesText(types: TypeRegistry, names: readonly string[]): string {
  const short = (name: string): string => (names.length > 3 && types.extensions(name)[0]) || name;
  return [...new Set(names.map((name) => (name === ANY_FILE ? 'any file' : short(name))))].join(', ');
}
