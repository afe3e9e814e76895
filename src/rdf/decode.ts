import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { lastLine, RdfError, type Warning } from './document.js';

// First bytes that settle the encoding (XML 1.0, appendix F). A mark is dropped when decoding.
const SIGNATURES: readonly (readonly [RegExp, string])[] = [
  [/^(fffe0000|..000000)/, 'utf-32le'],
  [/^(0000feff|000000)/, 'utf-32be'],
  [/^(fffe|..00)/, 'utf-16le'],
  [/^(feff|00)/, 'utf-16be'],
];

/** Decodes a whole document by its byte-order mark, else its XML declaration, else as UTF-8 or Windows-1252. */
export function decodeDocument(bytes: Buffer): { text: string; warnings: Warning[] } {
  const start = bytes.toString('hex', 0, 4);
  const wide = SIGNATURES.find(([signature]) => signature.test(start))?.[1];
  if (wide) return { text: iconv.decode(bytes, wide), warnings: [] };

  const marked = start.startsWith('efbbbf');
  const body = marked ? bytes.subarray(3) : bytes;
  const declared = marked ? 'UTF-8' : declaredEncoding(body);
  // A declaration that could be read byte by byte is not in UTF-16, whatever it says.
  if (declared && !/^(utf|ucs)-?(8|16|32|2|4)|^(us-)?ascii$/i.test(declared)) {
    return { text: decodeAs(declared, body), warnings: [] };
  }
  if (isUtf8(body)) return { text: body.toString(), warnings: [] };
  const text = decodeAs('windows-1252', body);
  if (!declared) return { text, warnings: [] };
  const line = lastLine(body.toString().split('\ufffd', 1)[0] ?? '');
  return { text, warnings: [{ line, message: `not valid ${declared}, so read as Windows-1252` }] };
}

function declaredEncoding(bytes: Buffer): string | undefined {
  return /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']\s*([^"'\s]+)/.exec(bytes.toString('latin1', 0, 1024))?.[1];
}

function decodeAs(encoding: string, bytes: Buffer): string {
  // Editors write Windows-1252 and call it Latin-1, which has only controls where the two differ.
  const name = /^(iso[-_]?8859-1|latin-?1|ansi)$/i.test(encoding) ? 'windows-1252' : encoding;
  if (iconv.encodingExists(name)) return iconv.decode(bytes, name);
  throw new RdfError(`unknown encoding ${encoding}`, 1, { hints: ['save the file as UTF-8, and declare that'] });
}
