import type { Encoding } from './encoding.js';

const LONGEST_CHARACTER = 4;

/**
 * Replaces byte patterns in a stream, where they start a character. Nothing is decoded, so whatever lies between
 * them passes unchanged, valid or not. Of two patterns that match at one place, the earlier in the list wins.
 */
export function* substitute(
  chunks: Iterable<Buffer>,
  patterns: readonly Buffer[],
  replacement: () => Buffer,
  encoding: Encoding,
): Generator<Buffer> {
  // A match or a character may go on in the next chunk, so this much waits for it.
  const reserve = Math.max(0, ...patterns.map(({ length }) => length)) + LONGEST_CHARACTER;
  let rest: Buffer = Buffer.alloc(0);

  const rewrite = (bytes: Buffer, limit: number): Buffer => {
    const nextMatch = matcher(bytes, patterns);
    const parts: Buffer[] = [];
    let [copied, boundary] = [0, 0];
    for (let match = nextMatch(0); match && match.at < limit; match = nextMatch(boundary)) {
      boundary = boundaryFrom(bytes, boundary, match.at, encoding);
      if (boundary > match.at) continue;
      parts.push(bytes.subarray(copied, match.at), replacement());
      boundary += match.length;
      copied = boundary;
    }
    boundary = boundaryFrom(bytes, boundary, limit, encoding);
    rest = bytes.subarray(boundary);
    return Buffer.concat([...parts, bytes.subarray(copied, boundary)]);
  };

  for (const chunk of chunks) yield rewrite(Buffer.concat([rest, chunk]), rest.length + chunk.length - reserve);
  yield rewrite(rest, rest.length);
}

interface Match {
  readonly at: number;
  readonly length: number;
}

/** Finds the first match from an offset on. Each pattern remembers its next place, so that no byte is searched twice. */
function matcher(bytes: Buffer, patterns: readonly Buffer[]): (from: number) => Match | undefined {
  const searches = patterns.map((pattern) => ({ pattern, at: bytes.indexOf(pattern) }));
  return (from) => {
    let first: Match | undefined;
    for (const search of searches) {
      if (search.at >= 0 && search.at < from) search.at = bytes.indexOf(search.pattern, from);
      if (search.at >= 0 && (!first || search.at < first.at)) first = { at: search.at, length: search.pattern.length };
    }
    return first;
  };
}

/** The first start of a character at or after `target`, given that one starts at `known`. */
function boundaryFrom(bytes: Buffer, known: number, target: number, { unit, lengthAt }: Encoding): number {
  if (!lengthAt) return Math.max(known, Math.ceil(target / unit) * unit);
  let at = known;
  while (at < target) at += lengthAt(bytes, at);
  return at;
}
