import iconv from 'iconv-lite';
import { SfluxError } from '../../system/error.js';
import { type Encoding, encodeExactly, firstLacking, UNICODE } from './encoding.js';
import { bodyOf, NAME_THE_ENCODING, requireKnownEncoding, type TextFile } from './text-file.js';

const DAMAGE = '\udfff';

/** A file's text in another encoding, without a byte order mark. It throws rather than lose a character. */
export function* transcode(
  file: TextFile,
  to: Encoding,
  editStart = (text: string): string => text,
): Generator<Buffer> {
  requireKnownEncoding(file);
  let line = 1;
  let first = true;
  for (const piece of decode(file)) {
    const text = first ? editStart(piece) : piece;
    first = false;
    const refusal = (at: number, complaint: string, hint: string): SfluxError =>
      new SfluxError('failed', `${file.path}: line ${line + countLines(text.slice(0, at))}: ${complaint}`, {
        hints: [hint],
      });
    const damaged = text.search(/\p{Surrogate}/u);
    if (damaged >= 0) {
      throw refusal(damaged, `its encoding is not ${file.encoding.name}`, NAME_THE_ENCODING);
    }
    const bytes = encodeExactly(text, to);
    if (!bytes) {
      const { at, complaint } = firstLacking(text, to);
      throw refusal(at, complaint, 'utf-8 holds every character');
    }
    line += countLines(text);
    yield bytes;
  }
}

/** Pieces of whole characters, in which a lone surrogate stands for bytes that are not valid. */
function* decode(file: TextFile): Generator<string> {
  const { encoding } = file;
  const decoder = iconv.getDecoder(encoding.name, { stripBOM: false });
  let held = '';
  let unchecked = Buffer.alloc(0);
  // Unicode text may really hold U+FFFD, which is then no damage: it encodes back to the same bytes.
  const isIntact = (text: string, chunk: Buffer): boolean => {
    const bytes = iconv.encode(text, encoding.name);
    const read = Buffer.concat([unchecked, chunk]);
    unchecked = read.subarray(bytes.length);
    return read.subarray(0, bytes.length).equals(bytes);
  };
  for (const chunk of bodyOf(file)) {
    const text = held + decoder.write(chunk);
    held = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
    const whole = text.slice(0, text.length - held.length);
    yield UNICODE.includes(encoding) && isIntact(whole, chunk) ? whole : whole.replace('\ufffd', DAMAGE);
  }
  const rest = decoder.end() ?? '';
  yield unchecked.length > 0 ? DAMAGE : rest.replace('\ufffd', DAMAGE);
}

function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}
