import { endianness } from 'node:os';
import { parseArithmetic, parseInteger, readInteger } from './integer.js';
import type { Test } from './string-test.js';

const SIZES: Readonly<Record<string, number>> = { byte: 1, short: 2, long: 4, date: 4, ldate: 4, quad: 8, qdate: 8 };

const COMPARISONS: Readonly<Record<string, (found: bigint, wanted: bigint) => boolean>> = {
  '=': (found, wanted) => found === wanted,
  '!': (found, wanted) => found !== wanted,
  '<': (found, wanted) => found < wanted,
  '>': (found, wanted) => found > wanted,
  '&': (found, wanted) => (found & wanted) === wanted,
  '^': (found, wanted) => (found & wanted) !== wanted,
  '~': (found, wanted) => found === wanted,
};

/** The test for a kind such as `ubeshort&0xfff0`; nothing if the kind is not numeric. */
export function numericTest(kind: string, value: string): Test | undefined {
  const [, unsigned, order, name = '', mask = ''] =
    /^(u?)(be|le)?(byte|short|long|quad|[lq]?date)(\W.*)?$/.exec(kind) ?? [];
  const size = SIZES[name];
  if (size === undefined) return undefined;
  const layout = { size, little: (order ?? endianness().toLowerCase()) === 'le' };
  const adjust = parseArithmetic(mask);
  if (value === 'x') return (sample, at) => (readInteger(sample, at, layout) === undefined ? undefined : size);
  const fit = (number: bigint): bigint =>
    unsigned ? BigInt.asUintN(size * 8, number) : BigInt.asIntN(size * 8, number);
  const operator = value.charAt(0) in COMPARISONS ? value.charAt(0) : '';
  const operand = parseInteger(value.slice(value.startsWith('!=') ? 2 : operator.length).trim());
  const wanted = fit(operator === '~' ? ~operand : operand);
  const compare = COMPARISONS[operator || '='];
  return (sample, at) => {
    const found = readInteger(sample, at, layout);
    return found !== undefined && compare?.(fit(adjust(found)), wanted) ? size : undefined;
  };
}
