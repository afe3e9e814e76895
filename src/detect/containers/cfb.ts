// biome-ignore-all lint/suspicious/noControlCharactersInRegex: the patterns describe bytes
import { anyOf, clear, type Evidence } from '../evidence.js';
import { readLatin1, type Sample } from '../sample.js';

/** The stream that each program keeps at the top of its documents. */
const STREAMS = [
  ['application/msword', /^WordDocument$/i],
  ['application/vnd.ms-excel', /^(Work)?book$/i],
  ['application/vnd.ms-powerpoint', /^(PowerPoint Document|PP40)$/],
  ['application/vnd.visio', /^VisioDocument$/],
  ['application/vnd.ms-publisher', /^Quill$/],
  ['application/vnd.ms-outlook', /^__(substg1\.0_|properties_version)/],
  ['application/vnd.ms-works', /^(MatOST|CONTENTS|WksSSWorkBook)$/],
  ['application/x-hwp', /^.HwpSummaryInformation$/],
  ['application/vnd.stardivision.writer', /^StarWriterDocument$/],
  ['application/vnd.stardivision.calc', /^StarCalcDocument$/],
  // An installer packs its tables' names into private characters, after this one.
  ['application/x-msi', /^\u4840/],
] as const;

/** How the first sector starts, when it is the main stream's. */
const FIRST_RECORDS = [
  ['application/msword', /^[\xec\xdc]\xa5/],
  ['application/vnd.ms-excel', /^\x09\x08[\x08\x10]\0/],
  ['application/vnd.ms-powerpoint', /^(\x0f\0\xe8\x03|..[\x1a-\x1f]\xf0)/s],
] as const;

const STORAGE = 'application/x-ole-storage';
const ENTRY_BYTES = 128;
const LAST_SECTOR = 0xfffffffa;
/** How many sectors of the allocation table the header itself lists. */
const LISTED_IN_HEADER = 109;

/** [MS-CFB]: only the root's own streams count, since a document may embed one of another kind. */
export function cfb(sample: Sample): Evidence | undefined {
  const names = topNames(directory(sample));
  for (const [type, pattern] of STREAMS) {
    if (names.some((name) => pattern.test(name))) return clear(type, 'is a compound file with its main stream');
  }
  if (names.length === 0) return byFirstRecord(sample);
  if (!names.includes('EncryptedPackage')) return undefined;
  const allows = (type: string): boolean => /officedocument|macroenabled/.test(type);
  return clear(STORAGE, 'is an Office document with a password', { allows });
}

/** The directory is often last, beyond what a stream or a cut file shows. */
function byFirstRecord(sample: Sample): Evidence | undefined {
  const [type] = FIRST_RECORDS.find(([, pattern]) => pattern.test(readLatin1(sample, 512, 4))) ?? [];
  return type && clear(type, 'is a compound file that starts with its records', { allows: anyOf(STORAGE) });
}

/** The children of a storage form a binary tree. */
function topNames(entries: Buffer): string[] {
  const names: string[] = [];
  const ids = new Set(entries.length < ENTRY_BYTES ? [] : [entries.readUInt32LE(76)]);
  for (const id of ids) {
    const entry = entries.subarray(id * ENTRY_BYTES, (id + 1) * ENTRY_BYTES);
    if (entry.length < ENTRY_BYTES) continue;
    names.push(entry.toString('utf16le', 0, Math.min(entry.readUInt16LE(64), 64) - 2));
    ids.add(entry.readUInt32LE(68)).add(entry.readUInt32LE(72));
  }
  return names;
}

function directory(sample: Sample): Buffer {
  const { head } = sample;
  const size = head.readUInt16LE(30) === 12 ? 4096 : 512;
  const perSector = size / 4;
  const pointer = (sector: number, index: number): number => {
    const bytes = sample.read((sector + 1) * size + index * 4, 4);
    return bytes.length === 4 ? bytes.readUInt32LE(0) : LAST_SECTOR;
  };
  // Further sectors of the table are listed in a chain, each link of which ends in the next one's number.
  const tableSector = (index: number): number => {
    if (index < LISTED_IN_HEADER) return head.readUInt32LE(76 + index * 4);
    let link = head.readUInt32LE(68);
    let rest = index - LISTED_IN_HEADER;
    for (let hops = 0; rest >= perSector - 1 && hops < 256; hops++, rest -= perSector - 1) {
      link = pointer(link, perSector - 1);
    }
    return pointer(link, rest);
  };
  const sectors = new Set([head.readUInt32LE(48)]);
  for (const sector of sectors) {
    const next = pointer(tableSector(Math.floor(sector / perSector)), sector % perSector);
    if (next < LAST_SECTOR && sectors.size < 256) sectors.add(next);
  }
  return Buffer.concat([...sectors].map((sector) => sample.read((sector + 1) * size, size)));
}
