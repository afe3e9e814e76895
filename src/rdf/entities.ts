import { RdfError } from './document.js';
import { MAX_BYTES, MAX_DEPTH, tooDeep, tooLarge } from './limits.js';

// Comments are matched so that a declaration inside one is passed over. One without a quoted value is external.
const DECLARATION = /<!--.*?(?:-->|$)|<!ENTITY\s+([^\s%]\S{0,255})\s+(?:"([^"]*)"|'([^']*)'|SYSTEM|PUBLIC)/gs;
const PREDEFINED = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

/**
 * Adds a DOCTYPE's entities to the XML parser's table. Each is expanded when it is used, and every use counts
 * towards the size limit, of which the document itself has taken `size`.
 */
export function declareEntities(
  doctype: string,
  table: Record<string, string>,
  size: number,
  line: () => number,
): void {
  const declared = new Map<string, string | undefined>();
  const expanded = new Map<string, string>();
  const spent = { inEntities: 0, inDocument: size };

  for (const [, name, double, single] of doctype.matchAll(DECLARATION)) {
    if (name === undefined || declared.has(name) || PREDEFINED.has(name)) continue;
    declared.set(name, double ?? single);
    Object.defineProperty(table, name, { get: () => spend('inDocument', expand(name, [])), configurable: true });
  }

  function spend(where: keyof typeof spent, text: string): string {
    spent[where] += Buffer.byteLength(text);
    if (spent[where] > MAX_BYTES) throw tooLarge(line(), ' once its entities are expanded');
    return text;
  }

  function expand(name: string, within: readonly string[]): string {
    const known = PREDEFINED.get(name) ?? expanded.get(name);
    if (known !== undefined) return known;
    if (within.length >= MAX_DEPTH) throw tooDeep(line());
    const text = replacementText(name, within).replace(/&([^\s&;]+);/g, (_, inner: string) =>
      spend('inEntities', inner.startsWith('#') ? character(inner) : expand(inner, [...within, name])),
    );
    expanded.set(name, text);
    return text;
  }

  // XML 1.0, 4.5: character references are replaced once on declaration, and the result is read again on use.
  function replacementText(name: string, within: readonly string[]): string {
    const refuse = (why: string): RdfError => new RdfError(`the entity &${name}; ${why}`, line());
    if (within.includes(name)) throw refuse('refers to itself');
    if (!declared.has(name)) throw refuse('is not declared');
    const text = declared.get(name)?.replace(/&(#\w+);/g, (_, reference: string) => character(reference));
    if (text === undefined) throw refuse('is external, and external entities are never read');
    if (text.includes('<')) throw refuse('holds markup, and only entities of plain text are read');
    return text;
  }

  function character(reference: string): string {
    const code = Number(reference.replace('#', '0'));
    if (Number.isInteger(code) && code > 0 && code <= 0x10ffff) return String.fromCodePoint(code);
    throw new RdfError(`&${reference}; is not a character`, line());
  }
}
