import { SfluxError } from '../../../system/error.js';
import { columnOf, placesOf } from '../../table/columns.js';

/** Gives the document for one row. */
export type Template = (row: readonly string[]) => Promise<Uint8Array> | Uint8Array;

export const PLACEHOLDER = /\{\{([^{}\n]+)\}\}|«([^«»\n]+)»|<<([^<>\n]+)>>/g;

/** Tells which column each placeholder of a document stands for. */
export class Placeholders {
  readonly #table: { readonly path: string; readonly header: readonly string[] };
  #first: number | undefined;

  constructor(table: { readonly path: string; readonly header: readonly string[] }) {
    this.#table = table;
  }

  /** Guillemets are also quotation marks, so only a name in braces must be a column's. */
  columnOf(placeholder: string): number | undefined {
    const isSure = placeholder.startsWith('{');
    const name = (placeholder.startsWith('«') ? placeholder.slice(1, -1) : placeholder.slice(2, -2)).trim();
    const { header } = this.#table;
    // Word writes the heading "E-mail address" as Email_address.
    const bare = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, '');
    const exact = placesOf(header, name);
    const [only, second] = exact.length > 0 || !bare(name) ? exact : placesOf(header.map(bare), bare(name));
    if (only === undefined && !isSure) return undefined;
    const column = only !== undefined && second === undefined ? only : columnOf(this.#table, name);
    this.#first ??= column;
    return column;
  }

  /** The column that the document asks for first. A document that asks for none would only be copied. */
  firstColumn(): number {
    if (this.#first !== undefined) return this.#first;
    const marks = this.#table.header.map((name) => `{{${name}}}`).join(', ');
    throw new SfluxError('failed', `it has no place for a value; write ${marks} where they belong`);
  }
}
