import type { Quad } from 'n3';
import { type Explanation, SfluxError } from '../system/error.js';

export interface RdfDocument {
  /** In the order of the text. Blank nodes belong to this document alone. */
  readonly statements: readonly Statement[];
  /** Namespaces by the prefix that the document first declared for each. */
  readonly prefixes: Readonly<Record<string, string>>;
  /** Flaws that did not stop the reading. */
  readonly warnings: readonly { readonly line: number; readonly message: string }[];
}

export interface Statement {
  readonly quad: Quad;
  readonly line: number;
  /** The object stood between tags, not quotes, so white space around it may be mere layout. */
  readonly betweenTags: boolean;
}

/** A document that cannot be read, and the line at which that became clear. */
export class RdfError extends SfluxError {
  readonly line: number;

  constructor(message: string, line: number, explanation?: Explanation) {
    super('failed', message, explanation);
    this.line = line;
  }
}

/** The number of the line on which `text` ends. */
export function lastLine(text: string): number {
  return (text.match(/\r\n?|\n/g)?.length ?? 0) + 1;
}
