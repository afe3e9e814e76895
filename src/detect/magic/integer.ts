import type { Sample } from '../sample.js';

export interface IntegerLayout {
  readonly size: number;
  readonly little: boolean;
}

const OPERATORS: Readonly<Record<string, (a: bigint, b: bigint) => bigint>> = {
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => (b ? a / b : a),
  '%': (a, b) => (b ? a % b : a),
};

/** A number as in C: decimal, 0x hexadecimal or 0 octal. */
export function parseInteger(text: string): bigint {
  const [, sign, digits] = /^([-+]?)(0x[\da-f]{1,16}|0[0-7]{0,22}|[1-9]\d{0,19})[ul]{0,3}$/i.exec(text) ?? [];
  if (digits === undefined) throw new Error(`${text} is not a number`);
  return BigInt(digits.replace(/^0(?=\d)/, '0o')) * (sign === '-' ? -1n : 1n);
}

/** An operator with its operand, such as `&0xff00`; the empty text changes nothing. */
export function parseArithmetic(text: string): (value: bigint) => bigint {
  if (text === '') return (value) => value;
  const operate = OPERATORS[text.charAt(0)];
  if (!operate) throw new Error(`${text} is not an operator and a number`);
  const operand = parseInteger(text.slice(1));
  return (value) => operate(value, operand);
}

/** Unsigned; nothing beyond the end of the source. */
export function readInteger(sample: Sample, at: number, { size, little }: IntegerLayout): bigint | undefined {
  const bytes = [...sample.read(at, size)];
  if (bytes.length < size) return undefined;
  return (little ? bytes.reverse() : bytes).reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
}
