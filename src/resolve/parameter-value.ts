import type { Parameter } from '../catalog/operation.js';
import { hasRawBytes } from '../system/path-bytes.js';

const TRUE = ['true', 'yes', 'on', '1'];
const FALSE = ['false', 'no', 'off', '0'];
const NUMBERS = { integer: /^[+-]?\d{1,15}$/, decimal: /^[+-]?(\d{1,15}(\.\d*)?|\.\d+)$/ };

/** The value as a program gets it, or undefined if the parameter does not allow it. */
export function readValue(parameter: Parameter, typed: string): string | undefined {
  const { type, choices, pattern, minimum = -Infinity, maximum = Infinity } = parameter;
  if (typed.includes('\0')) return undefined;
  if (type === 'file') return typed || undefined;
  if (hasRawBytes(typed)) return undefined;
  const word = typed.trim().toLowerCase();
  if (type === 'boolean') return [...TRUE, ...FALSE].includes(word) ? String(TRUE.includes(word)) : undefined;

  let value = typed;
  if (type !== 'string') {
    if (!NUMBERS[type].test(word) || Number(word) < minimum || Number(word) > maximum) return undefined;
    // To many programs 010 is eight.
    value = word
      .replace(/^\+/, '')
      .replace(/^(-?)0+(?=\d)/, '$1')
      .replace(/^(-?)\./, '$10.');
  }
  if (choices)
    return choices.find((choice) => choice === value) ?? choices.find((choice) => choice.toLowerCase() === word);
  return pattern === undefined || new RegExp(`^(?:${pattern})$`).test(value) ? value : undefined;
}

/** What a parameter allows, in words that follow "must be". */
export function describeValue(parameter: Parameter): string {
  const { type, choices, pattern, minimum, maximum } = parameter;
  if (choices) return `one of ${choices.join(', ')}`;
  if (type === 'boolean') return 'true or false';
  if (type === 'file') return 'the path of a file';
  if (type === 'string' && pattern === undefined) return 'text';
  if (type === 'string') return isExplained(parameter) ? 'in the form described' : `text that matches ${pattern}`;
  const noun = type === 'integer' ? 'a whole number' : 'a number';
  if (minimum === undefined) return maximum === undefined ? noun : `${noun}, at most ${maximum}`;
  return maximum === undefined ? `${noun}, at least ${minimum}` : `${noun} from ${minimum} to ${maximum}`;
}

/** `width=N`: how a parameter stands in a usage line or a hint. */
export function sampleAssignment({ name, type, choices }: Parameter): string {
  const sample = { string: 'TEXT', integer: 'N', decimal: 'N', boolean: 'true', file: 'FILE' }[type];
  return `${name}=${choices?.[0] ?? sample}`;
}

// A long pattern tells people less than the help beside it.
function isExplained({ pattern = '', help }: Parameter): boolean {
  return pattern.length > 20 && Object.keys(help).length > 0;
}
