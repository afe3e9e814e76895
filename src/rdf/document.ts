import type { Quad } from 'n3';
import { type Explanation, SfluxError } from '../system/error.js';

export interface RdfDocument {
  /** In the order of the text. Blank nodes belong to this document alone. */
  readonly statements: readonly Statement[];
  /** Every declared namespace, with the first prefix that it was given. */
  readonly namespaces: ReadonlyMap<string, string>;
  readonly warnings: readonly Warning[];
}

/** A flaw that did not stop the reading. */
export interface Warning {
  readonly line: number;
  readonly message: string;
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

/** A document's `namespaces`, from its declarations in the order of the text. */
export function namespacesOf(
  declarations: readonly (readonly [prefix: string, namespace: string])[],
): Map<string, string> {
  const namespaces = new Map<string, string>();
  for (const [prefix, namespace] of declarations) if (!namespaces.has(namespace)) namespaces.set(namespace, prefix);
  return namespaces;
}

/** The number of the line on which `text` ends. */
export function lastLine(text: string): number {
  return (text.match(/\r\n?|\n/g)?.length ?? 0) + 1;
}
