import { decodeDocument } from './decode.js';
import { type RdfDocument, RdfError } from './document.js';
import { MAX_BYTES, tooLarge } from './limits.js';
import { parseRdfXml } from './rdf-xml.js';
import { parseTurtle } from './turtle.js';

export interface ReadOptions {
  /** The IRI against which relative ones are resolved. */
  readonly base: string;
  /** Told from the text when absent. */
  readonly syntax?: 'xml' | 'turtle';
  /** In XML, IRIs stay exactly as they are written: neither resolved nor checked. For a document that is written back. */
  readonly verbatim?: boolean;
}

// A directive, a comment, a blank node, or an IRI that cannot be an XML tag.
const TURTLE_START = /^\s*(?:[@#[]|_:|(?:prefix|base)\s|<(?![?!])(?:[^\s<>#/]*[#/][^\s<>]*|urn:[^\s<>]*)?>)/i;

let documents = 0;

/** Reads RDF/XML (bare or in an XMP packet) or Turtle in any encoding. It is read whole, or an `RdfError` is thrown. */
export function readRdf(bytes: Uint8Array, { base, syntax, verbatim }: ReadOptions): RdfDocument {
  if (bytes.length > MAX_BYTES) throw tooLarge(1);
  const decoded = decodeDocument(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
  const text = withoutPadding(decoded.text);
  if (text.trim() === '') throw new RdfError('the document is empty', 1);
  const parse = (syntax ? syntax === 'turtle' : TURTLE_START.test(text)) ? parseTurtle : parseRdfXml;
  const document = parse(text, base, `d${documents++}`, verbatim);
  return { ...document, warnings: [...decoded.warnings, ...document.warnings] };
}

/** Packets are padded with NULs, and DOS editors end a file with Ctrl-Z. */
function withoutPadding(text: string): string {
  let end = text.length;
  while (end > 0 && '\0\x1a \t\r\n'.includes(text.charAt(end - 1))) end--;
  return text.slice(0, end);
}
