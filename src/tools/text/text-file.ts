import { isAscii } from 'node:buffer';
import iconv from 'iconv-lite';
import { isMostlyUtf8, likeliestEncoding } from '../../detect/text/legacy.js';
import { SfluxError } from '../../system/error.js';
import { readChunks } from './chunks.js';
import { declaredEncoding } from './declaration.js';
import { type Encoding, encodingNamed, findEncoding, markOf, UNICODE, UTF8 } from './encoding.js';

export type LineEnding = '\n' | '\r\n' | '\r';

export interface TextFile {
  readonly path: string;
  readonly encoding: Encoding;
  /** Its byte order mark, or nothing. */
  readonly mark: Buffer;
  /** It is plain ASCII, and so reads the same in UTF-8 and the legacy encodings. */
  readonly ascii: boolean;
  /** Its legacy encoding could not be told, and `encoding` is right only for its ASCII characters. */
  readonly doubtful?: boolean;
  /** The usual one near its start. */
  readonly ending?: LineEnding;
}

export const NAME_THE_ENCODING = 'name it with the option "from", for example from=windows-1252';

const EVIDENCE_SIZE = 1 << 14;
// biome-ignore lint/suspicious/noControlCharactersInRegex: ISO 2022 switches character sets with escapes
const ISO_2022 = /\x1b\$(?:[@B]|\)[AC])/;

/** Finds a file's encoding: by its byte order mark, else by `from`, else from its content. */
export function openText(path: string, from?: string): TextFile {
  const stated = from === undefined ? undefined : encodingNamed(from);
  const [head = Buffer.alloc(0)] = readChunks(path);
  const marked = UNICODE.find((encoding) => head.subarray(0, markOf(encoding).length).equals(markOf(encoding)));
  const known = marked ?? stated ?? unmarkedUtf16(head);
  const found = known ? { encoding: known, ascii: false } : examine(path, head);
  const ending = usualEnding(iconv.decode(head, found.encoding.name));
  return { path, ...found, ending, mark: marked ? markOf(marked) : Buffer.alloc(0) };
}

/** The file's bytes after its byte order mark. */
export function bodyOf({ path, mark }: TextFile): Iterable<Buffer> {
  return readChunks(path, mark.length);
}

export function requireKnownEncoding({ path, doubtful }: TextFile): void {
  if (doubtful) throw new SfluxError('failed', `${path}: cannot tell its encoding`, { hints: [NAME_THE_ENCODING] });
}

function examine(path: string, head: Buffer): Pick<TextFile, 'encoding' | 'ascii' | 'doubtful'> {
  const evidence = linesBeyondAscii(path);
  const declared = findEncoding(declaredEncoding(head.toString('latin1')) ?? '');
  const legacy = declared && !UNICODE.includes(declared) ? declared : undefined;
  if (evidence.length > 0) {
    const encoding = isMostlyUtf8(evidence) ? UTF8 : (legacy ?? findEncoding(likeliestEncoding(evidence) ?? ''));
    return { encoding: encoding ?? encodingNamed('latin1'), ascii: false, doubtful: !encoding };
  }
  if (ISO_2022.test(head.toString('latin1'))) {
    const hints = ['convert it first: iconv -f ISO-2022-JP -t UTF-8'];
    throw new SfluxError('failed', `${path}: the ISO 2022 encodings are not supported`, { hints });
  }
  return { encoding: legacy ?? UTF8, ascii: true };
}

/** The first lines that tell encodings apart. It reads to the end if need be: the only accent may be on the last. */
function linesBeyondAscii(path: string): Buffer {
  let evidence = '';
  for (const chunk of readChunks(path)) {
    if (isAscii(chunk)) continue;
    const lines = chunk.toString('latin1').split(/(?<=[\n\r])/);
    evidence += lines.filter((line) => /[\x80-\xff]/.test(line)).join('');
    if (evidence.length >= EVIDENCE_SIZE) break;
  }
  return Buffer.from(evidence, 'latin1');
}

/** UTF-16 without a byte order mark shows in the zeros of its ASCII characters, all on odd or all on even places. */
function unmarkedUtf16(head: Buffer): Encoding | undefined {
  let [even, odd] = [0, 0];
  for (let at = head.indexOf(0); at >= 0; at = head.indexOf(0, at + 1)) {
    if (at % 2) odd++;
    else even++;
  }
  const [most, fewest] = [Math.max(even, odd), Math.min(even, odd)];
  if (head.length % 2 || most < Math.max(2, head.length / 40) || most < 4 * fewest) return undefined;
  return encodingNamed(odd > even ? 'utf-16le' : 'utf-16be');
}

function usualEnding(text: string): LineEnding | undefined {
  const counts = new Map<string, number>();
  for (const ending of text.match(/\r\n|\n|\r/g) ?? []) counts.set(ending, (counts.get(ending) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0] as LineEnding | undefined;
}
