import { anyUndeclared, clear, type Evidence, hint } from '../evidence.js';
import { readLatin1, type Sample } from '../sample.js';

const ELF_TYPES = [undefined, 'object', 'executable', 'sharedlib', 'core'];
const INTERPRETER = 3;

/** A position-independent program is a shared object too; unlike a library, it names an interpreter. */
export function elf({ head, name = '' }: Sample): Evidence | undefined {
  const number = (at: number, size: number) => (head[5] === 1 ? head.readUIntLE(at, size) : head.readUIntBE(at, size));
  const wide = head[4] === 2;
  let kind = ELF_TYPES[number(16, 2)];
  if (kind === 'sharedlib' && !/\.so(\.\d+)*$/.test(name)) {
    const table = wide ? number(head[5] === 1 ? 32 : 36, 4) : number(28, 4);
    const [size, count] = [number(wide ? 54 : 42, 2), number(wide ? 56 : 44, 2)];
    const segments = Array.from({ length: Math.min(count, 32) }, (_, index) => number(table + index * size, 4));
    if (segments.includes(INTERPRETER)) kind = 'executable';
  }
  return kind === undefined ? undefined : clear(`application/x-${kind}`, 'says so in its ELF header');
}

export function dos(sample: Sample): Evidence {
  const portable = readLatin1(sample, sample.head.readUInt32LE(60), 4) === 'PE\0\0';
  const type = 'application/vnd.microsoft.portable-executable';
  return portable ? clear(type, 'has a PE header', { allows: anyUndeclared }) : hint(type, 'has a DOS header');
}
