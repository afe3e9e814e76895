import { compare } from '../system/compare.js';
import { SfluxError } from '../system/error.js';

/** A media type in canonical form (RFC 2045, section 5.1). */
export interface MediaType {
  readonly type: string;
  readonly subtype: string;
  /** Name and value, in ascending order of name. */
  readonly parameters: readonly (readonly [name: string, value: string])[];
}

const TOKEN = /[!#$%&'*+.^_`{|}~0-9a-z-]+/iy;
const QUOTED = /"((?:[^"\\]|\\.)*)"/sy;

/** Drops comments and white space, lowers the case of names and of a text type's charset, and sorts parameters. */
export function parseMediaType(text: string): MediaType {
  const scanner = new Scanner(text);
  const type = scanner.token('a type').toLowerCase();
  scanner.expect('/');
  const subtype = scanner.token('a subtype').toLowerCase();
  const parameters: [string, string][] = [];
  while (!scanner.ended()) {
    scanner.expect(';');
    const name = scanner.token('a parameter name').toLowerCase();
    scanner.expect('=');
    const value = scanner.quoted() ?? scanner.token(`a value for ${name}`);
    parameters.push([name, type === 'text' && name === 'charset' ? value.toLowerCase() : value]);
  }
  parameters.sort(([a], [b]) => compare(a, b));
  return { type, subtype, parameters };
}

/** The canonical text, in which every value is quoted: `text/plain; charset="utf-8"`. */
export function formatMediaType({ type, subtype, parameters }: MediaType): string {
  const pairs = parameters.map(([name, value]) => `; ${name}="${value.replace(/["\\]/g, '\\$&')}"`);
  return `${type}/${subtype}${pairs.join('')}`;
}

/** Whether both have the same canonical form. Aliases are different types here; a registry resolves them. */
export function mediaTypesEqual(a: MediaType | string, b: MediaType | string): boolean {
  const canonical = (value: MediaType | string): string =>
    formatMediaType(typeof value === 'string' ? parseMediaType(value) : value);
  return canonical(a) === canonical(b);
}

/** `type/subtype`, without parameters. */
export function essence({ type, subtype }: MediaType): string {
  return `${type}/${subtype}`;
}

class Scanner {
  readonly #text: string;
  #at = 0;

  constructor(text: string) {
    this.#text = text;
  }

  ended(): boolean {
    this.#skipBlanks();
    return this.#at >= this.#text.length;
  }

  expect(character: string): void {
    if (this.ended() || this.#text[this.#at] !== character) this.#fail(`"${character}"`);
    this.#at++;
  }

  token(what: string): string {
    return this.#take(TOKEN)?.[0] ?? this.#fail(what);
  }

  quoted(): string | undefined {
    const inside = this.#take(QUOTED)?.[1];
    if (inside === undefined && this.#text[this.#at] === '"') this.#fail('a closing quote', this.#text.length);
    return inside?.replace(/\\(.)/gs, '$1');
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    this.#skipBlanks();
    pattern.lastIndex = this.#at;
    const match = pattern.exec(this.#text);
    if (match) this.#at = pattern.lastIndex;
    return match;
  }

  /** Comments nest, and a backslash in one quotes the next character (RFC 822, section 3.4.3). */
  #skipBlanks(): void {
    let depth = 0;
    for (; this.#at < this.#text.length; this.#at++) {
      const character = this.#text.charAt(this.#at);
      if (character === '(') depth++;
      else if (depth === 0 && !' \t\r\n'.includes(character)) return;
      else if (character === ')') depth--;
      else if (character === '\\') this.#at++;
    }
    if (depth > 0) this.#fail('")" to end the comment');
  }

  #fail(expected: string, at = this.#at): never {
    const place = at < this.#text.length ? `at character ${at + 1}` : 'at the end';
    throw new SfluxError('usage', `"${this.#text}" is not a media type`, {
      details: [`expected ${expected} ${place}`],
      hints: ['write it as in image/png or "text/plain; charset=utf-8"'],
    });
  }
}
