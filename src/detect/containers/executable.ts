import { anyUndeclared, clear, type Evidence, hint } from '../evidence.js';
import { readLatin1, type Sample } from '../sample.js';

const ELF_TYPES = [undefined, 'object', 'executable', 'sharedlib', 'core'];
const INTERPRETER = 3;

/** A position-independent program is a shared object too; unlike a library, it names an interpreter. */
export function elf({ head, name = '' }: Sample): Evidence | undefined {
  const stated = ELF_TYPES[elfNumber(head, 16, 2)];
  const isProgram = stated === 'sharedlib' && !/\.so(\.\d+)*$/.test(name) && segmentTypes(head).includes(INTERPRETER);
  const kind = isProgram ? 'executable' : stated;
  return kind === undefined ? undefined : clear(`application/x-${kind}`, 'says so in its ELF header');
}

export function dos(sample: Sample): Evidence {
  const portable = readLatin1(sample, sample.head.readUInt32LE(60), 4) === 'PE\0\0';
  const type = 'application/vnd.microsoft.portable-executable';
  return portable ? clear(type, 'has a PE header', { allows: anyUndeclared }) : hint(type, 'has a DOS header');
}

function segmentTypes(head: Buffer): number[] {
  const is64Bit = head[4] === 2;
  // Of a 64-bit offset, the lower half is enough.
  const lowerHalf = isLittleEndian(head) ? 32 : 36;
  const table = elfNumber(head, is64Bit ? lowerHalf : 28, 4);
  const entrySize = elfNumber(head, is64Bit ? 54 : 42, 2);
  const count = elfNumber(head, is64Bit ? 56 : 44, 2);
  return Array.from({ length: Math.min(count, 32) }, (_, index) => elfNumber(head, table + index * entrySize, 4));
}

function elfNumber(head: Buffer, at: number, size: number): number {
  return isLittleEndian(head) ? head.readUIntLE(at, size) : head.readUIntBE(at, size);
}

function isLittleEndian(head: Buffer): boolean {
  return head[5] === 1;
}
