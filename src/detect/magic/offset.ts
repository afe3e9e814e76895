import type { Sample } from '../sample.js';
import { parseArithmetic, parseInteger, readInteger } from './integer.js';

/** Where a rule looks. `parentEnd` is where its parent's match ended. */
export type Offset = (sample: Sample, parentEnd: number) => number | undefined;

const INDIRECT = /^\((&?-?\w+)(?:([.,])([bcshlq]))?([-+*/%&|^]-?\w+)?\)$/i;
const SIZES: Readonly<Record<string, number>> = { b: 1, c: 1, s: 2, h: 2, l: 4, q: 8 };

/** `12`, `-4` from the end, `&2` after the parent's match, or `(60.l+4)`: a pointer, big-endian in upper case. */
export function parseOffset(text: string): Offset {
  const relative = text.startsWith('&');
  const bare = text.slice(Number(relative));
  const pointer = parsePointer(bare);
  if (pointer) {
    return (sample, parentEnd) => {
      const at = pointer(sample, parentEnd);
      return at === undefined ? undefined : at + (relative ? parentEnd : 0);
    };
  }
  const distance = Number(parseInteger(bare));
  if (relative) return (_, parentEnd) => parentEnd + distance;
  return ({ size }) => (distance >= 0 ? distance : size && size + distance);
}

function parsePointer(text: string): Offset | undefined {
  const [, place, separator, letter = 'l', arithmetic = ''] = INDIRECT.exec(text) ?? [];
  if (place === undefined) return undefined;
  const [source, adjust] = [parseOffset(place), parseArithmetic(arithmetic)];
  const layout = { size: SIZES[letter.toLowerCase()] ?? 4, little: letter === letter.toLowerCase() };
  return (sample, parentEnd) => {
    const value = readInteger(sample, source(sample, parentEnd) ?? -1, layout);
    if (value === undefined) return undefined;
    return Number(adjust(separator === ',' ? BigInt.asIntN(layout.size * 8, value) : value));
  };
}
