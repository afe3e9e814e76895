import { isUtf8 } from 'node:buffer';

// A path is a string in which a byte that is not UTF-8 stands as the lone surrogate U+DC00 + byte (PEP 383).
const ESCAPED_BYTE = /([\udc80-\udcff])/u;

/** Decodes a name without losing a byte. */
export function decodePath(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  let text = '';
  for (let at = 0; at < bytes.length; ) {
    const lead = bytes[at] ?? 0;
    const character = bytes.subarray(at, at + sequenceLength(lead));
    const valid = isUtf8(character);
    text += valid ? character.toString() : String.fromCharCode(0xdc00 + lead);
    at += valid ? character.length : 1;
  }
  return text;
}

/** The inverse of `decodePath`, for any text that may hold a path. */
export function encodePath(path: string): Buffer {
  if (!hasRawBytes(path)) return Buffer.from(path);
  const parts = path.split(ESCAPED_BYTE);
  return Buffer.concat(parts.map((part, at) => (at % 2 ? Buffer.of(part.charCodeAt(0) - 0xdc00) : Buffer.from(part))));
}

/** The path that a URL's `%XX` escapes spell. Node's own decoding refuses bytes that are not UTF-8. */
export function unescapePath(escaped: string): string {
  const byteOf = (_: string, hex: string): string => String.fromCharCode(Number.parseInt(hex, 16));
  const bytes = encodePath(escaped).toString('latin1');
  return decodePath(Buffer.from(bytes.replace(/%([\da-f]{2})/gi, byteOf), 'latin1'));
}

/** The form that `node:fs` takes. Every user's path goes through here. */
export function fsPath(path: string): string | Buffer {
  return hasRawBytes(path) ? encodePath(path) : path;
}

export function hasRawBytes(path: string): boolean {
  return ESCAPED_BYTE.test(path);
}

function sequenceLength(lead: number): number {
  if (lead < 0xc0) return 1;
  if (lead < 0xe0) return 2;
  return lead < 0xf0 ? 3 : 4;
}
