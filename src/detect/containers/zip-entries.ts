import { inflateStart } from '../compression/deflate.js';
import { NO_BYTES, type Sample } from '../sample.js';

export interface ZipEntry {
  readonly name: string;
  /** Where its local header is. */
  readonly offset: number;
  /** As stored; 0 when a local header leaves it for later. */
  readonly size: number;
}

const LOCAL = 0x04034b50;
const CENTRAL = 0x02014b50;
const DIRECTORY_BYTES = 512 * 1024;
const DEFLATED = 8;

/** The members of a zip. `whole` is false when only some could be seen, as in a stream or a cut file. */
export function zipEntries(sample: Sample): { entries: ZipEntry[]; whole: boolean } {
  const end = endRecord(sample, 22) ?? endRecord(sample, 22 + 0xffff);
  const size = end?.readUInt32LE(12) ?? 0;
  const directory = end ? sample.read(end.readUInt32LE(16), Math.min(size, DIRECTORY_BYTES)) : NO_BYTES;
  const entries: ZipEntry[] = [];
  for (let at = 0; at + 46 <= directory.length && directory.readUInt32LE(at) === CENTRAL; ) {
    const nameEnd = at + 46 + directory.readUInt16LE(at + 28);
    const name = directory.toString('latin1', at + 46, nameEnd);
    entries.push({ name, offset: directory.readUInt32LE(at + 42), size: directory.readUInt32LE(at + 20) });
    at = nameEnd + directory.readUInt16LE(at + 30) + directory.readUInt16LE(at + 32);
  }
  if (entries.length > 0) return { entries, whole: size <= DIRECTORY_BYTES };
  return { entries: localEntries(sample.read(0, DIRECTORY_BYTES * 2)), whole: false };
}

/** The start of a member's content, from at most `limit` stored bytes; empty when it cannot be read. */
export async function zipContent(sample: Sample, entry: ZipEntry | undefined, limit: number): Promise<string> {
  const header = entry ? sample.read(entry.offset, 30) : NO_BYTES;
  if (!entry || header.length < 30) return '';
  const start = entry.offset + 30 + header.readUInt16LE(26) + header.readUInt16LE(28);
  const stored = sample.read(start, Math.min(entry.size || limit, limit));
  const content = header.readUInt16LE(8) === DEFLATED ? await inflateStart(stored, 'raw') : stored;
  return content?.toString('latin1') ?? '';
}

function endRecord(sample: Sample, within: number): Buffer | undefined {
  if (sample.size === undefined) return undefined;
  const tail = sample.read(Math.max(0, sample.size - within), within);
  const at = tail.lastIndexOf('PK\x05\x06', -22, 'latin1');
  return at >= 0 && at + 22 <= tail.length ? tail.subarray(at) : undefined;
}

function localEntries(bytes: Buffer): ZipEntry[] {
  const entries: ZipEntry[] = [];
  const next = (from: number): number => bytes.indexOf('PK\x03\x04', from, 'latin1');
  for (let at = next(0); at >= 0 && at + 30 <= bytes.length && bytes.readUInt32LE(at) === LOCAL; ) {
    const nameEnd = at + 30 + bytes.readUInt16LE(at + 26);
    const size = bytes.readUInt32LE(at + 18);
    entries.push({ name: bytes.toString('latin1', at + 30, nameEnd), offset: at, size });
    // In zip64 the real size is elsewhere; the search finds the next header all the same.
    at = next(nameEnd + (size === 0xffffffff ? 0 : size));
  }
  return entries;
}
