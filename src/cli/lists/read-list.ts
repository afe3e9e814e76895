import { SfluxError } from '../../system/error.js';
import { decodePath } from '../../system/path-bytes.js';
import { exists } from '../../system/paths.js';
import { asUtf8 } from './list-encoding.js';
import { pathsIn } from './list-entry.js';

const LONGEST_PATH = 64 * 1024;
const NUL = 0;
const NEWLINE = 10;
const RETURN = 13;

/** The paths of a list, each as soon as it has arrived. `name` says in errors where the list comes from. */
export async function* readList(
  bytes: AsyncIterable<Buffer> | Iterable<Buffer>,
  name: string,
  nulSeparated: boolean,
): AsyncGenerator<string> {
  const separator = nulSeparated ? NUL : NEWLINE;
  let rest: Buffer = Buffer.alloc(0);
  let isFirst = true;
  for await (const chunk of nulSeparated ? bytes : asUtf8(bytes)) {
    rest = Buffer.concat([rest, chunk]);
    if (isFirst && isContent(rest, separator)) throw notAList(name);
    if (!nulSeparated && chunk.includes(NUL)) throw strayNul(name, rest);
    for (let end = endOfEntry(rest, separator); end >= 0; end = endOfEntry(rest, separator)) {
      for (const path of pathsIn(entryOf(rest.subarray(0, end), name))) yield path;
      rest = rest.subarray(end + 1);
      isFirst = false;
    }
    if (rest.length > LONGEST_PATH) throw isFirst && rest.includes(NEWLINE) ? lacksNul(name) : tooLong(name);
  }
  const last = entryOf(rest, name);
  if (isFirst && /\n./s.test(last) && !exists(last)) throw lacksNul(name);
  yield* pathsIn(last);
}

/** Lines that end in a return alone are split later, since a name may hold one. Here they are only kept to the limit. */
function endOfEntry(bytes: Buffer, separator: number): number {
  const end = bytes.indexOf(separator);
  const isTooLong = (end < 0 ? bytes.length : end) > LONGEST_PATH;
  const lastReturn = isTooLong && separator === NEWLINE ? bytes.lastIndexOf(RETURN, LONGEST_PATH) : -1;
  return lastReturn < 0 ? end : lastReturn;
}

function entryOf(bytes: Buffer, name: string): string {
  if (bytes.length > LONGEST_PATH) throw tooLong(name);
  return decodePath(bytes);
}

/** Whether the start of the list is rather that of a photo, a document or an archive. */
function isContent(head: Buffer, separator: number): boolean {
  const end = head.indexOf(separator);
  if (end < 0 || exists(decodePath(head.subarray(0, end)))) return false;
  const text = head.toString('latin1', 0, 512);
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they tell content from names
  return text.startsWith('%PDF-') || /\0\0\0/.test(text) || (text.match(/[\x01-\x08\x0e-\x1a]/g)?.length ?? 0) > 8;
}

function strayNul(name: string, head: Buffer): SfluxError {
  if (!exists(decodePath(head.subarray(0, head.indexOf(NUL))))) return notAList(name);
  return new SfluxError('usage', `the list in ${name} is NUL-separated`, { hints: ['the same with -0'] });
}

function lacksNul(name: string): SfluxError {
  const details = ['with -0, each path must end in a NUL byte, and this list has lines'];
  return new SfluxError('usage', `the list in ${name} is not NUL-separated`, {
    details,
    hints: ['the same without -0'],
  });
}

function notAList(name: string): SfluxError {
  const details = ['sflux reads the names of files there, not their content'];
  const hints = ['name the file itself as an argument', '-0 if it is a NUL-separated list'];
  return new SfluxError('usage', `${name} holds binary content, not a list of paths`, { details, hints });
}

function tooLong(name: string): SfluxError {
  return new SfluxError('usage', `the list in ${name} has an entry of more than 64 KiB`, {
    details: ['that is the limit for a path'],
  });
}
