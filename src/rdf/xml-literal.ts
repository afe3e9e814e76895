import { compare } from '../system/compare.js';

export interface XmlName {
  readonly name: string;
  readonly prefix: string;
  readonly local: string;
  readonly uri: string;
}

export interface XmlTag extends XmlName {
  readonly attributes: Record<string, XmlName & { readonly value: string }>;
}

/** Writes the content of an `rdf:parseType="Literal"` element as Exclusive XML Canonicalization does. */
export class XmlLiteral {
  #xml = '';
  /** The open elements, each with the namespaces that the output has in scope there. */
  readonly #open: { name: string; namespaces: ReadonlyMap<string, string> }[] = [];

  get depth(): number {
    return this.#open.length;
  }

  open(tag: XmlTag): void {
    const namespaces = new Map(this.#open.at(-1)?.namespaces);
    const attributes = Object.values(tag.attributes)
      .filter(({ name, prefix }) => name !== 'xmlns' && prefix !== 'xmlns')
      .sort((a, b) => compare(a.uri, b.uri) || compare(a.local, b.local));
    const named = [tag, ...attributes.filter(({ prefix }) => prefix)].sort((a, b) => compare(a.prefix, b.prefix));
    this.#xml += `<${tag.name}`;
    for (const { prefix, uri } of named) {
      if (prefix === 'xml' || (namespaces.get(prefix) ?? '') === uri) continue;
      namespaces.set(prefix, uri);
      this.#xml += ` xmlns${prefix && `:${prefix}`}="${escapeAttribute(uri)}"`;
    }
    for (const { name, value } of attributes) this.#xml += ` ${name}="${escapeAttribute(value)}"`;
    this.#xml += '>';
    this.#open.push({ name: tag.name, namespaces });
  }

  text(text: string): void {
    this.#xml += escapeText(text);
  }

  comment(text: string): void {
    this.#xml += `<!--${text}-->`;
  }

  close(): void {
    this.#xml += `</${this.#open.pop()?.name}>`;
  }

  toString(): string {
    return this.#xml;
  }
}

const ESCAPES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#x9;',
  '\n': '&#xA;',
  '\r': '&#xD;',
};

export function escapeText(text: string): string {
  return text.replace(/[&<>\r]/g, (character) => ESCAPES[character] ?? character);
}

/** For a value between double quotes. */
export function escapeAttribute(text: string): string {
  return text.replace(/[&<"\t\n\r]/g, (character) => ESCAPES[character] ?? character);
}
