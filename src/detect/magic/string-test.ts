import { readLatin1, type Sample } from '../sample.js';
import { parseInteger } from './integer.js';

/** How many bytes from `at` the match takes up, or nothing if there is none. */
export type Test = (sample: Sample, at: number) => number | undefined;

const SEARCH_LIMIT = 1024 * 1024;
/** Room for the extra blanks that the w and W flags let in. */
const SLACK = 256;
const ESCAPES: Readonly<Record<string, string>> = { a: '\x07', b: '\b', f: '\f', n: '\n', r: '\r', t: '\t', v: '\v' };

/** The test for a kind such as `string/c` or `search/256`; nothing if the kind is not one of these. */
export function stringTest(kind: string, value: string): Test | undefined {
  const [name = '', ...options] = kind.split('/');
  if (!/^(string|search|[bl]estring16)$/.test(name)) return undefined;
  const [, before = '', range, after = ''] = /^(\D*)(0x[\da-fA-F]+|\d+)?(\D*)$/.exec(options.join('/')) ?? ['', '?'];
  const flags = (before + after).replaceAll('/', '');
  if (/[^cCwWBbtT]/.test(flags)) throw new Error(`the flags of ${kind} are not supported`);
  if (value === 'x') return (sample, at) => (sample.read(at, 1).length > 0 ? 0 : undefined);
  const operator = /^[=!<>]/.exec(value)?.[0] ?? '';
  const wanted = widen(unescaped(value.slice(operator.length)), name);
  if (operator === '<' || operator === '>') {
    return (sample, at) => {
      const found = readLatin1(sample, at, wanted.length);
      return found && (operator === '<' ? found < wanted : found > wanted) ? found.length : undefined;
    };
  }
  const starts = name === 'search' ? Math.min(range ? Number(parseInteger(range)) : 100, SEARCH_LIMIT) : 0;
  const find = finder(wanted, flags, starts);
  return operator === '!' ? (sample, at) => (find(sample, at) === undefined ? 0 : undefined) : find;
}

function finder(wanted: string, flags: string, starts: number): Test {
  const loose = /[cCwWB]/.test(flags);
  const pattern = loose ? new RegExp(loosePattern(wanted, flags), starts ? '' : 'y') : undefined;
  return (sample, at) => {
    const window = readLatin1(sample, at, starts + wanted.length + (loose ? SLACK : 0));
    if (pattern) pattern.lastIndex = 0;
    const match = pattern?.exec(window);
    const index = pattern ? (match?.index ?? -1) : window.indexOf(wanted);
    return index >= 0 && index <= starts ? index + (match?.[0] ?? wanted).length : undefined;
  };
}

/** c and C let a lower-case or an upper-case letter match both cases; w makes blanks optional, W lets them repeat. */
function loosePattern(wanted: string, flags: string): string {
  return wanted.replace(/ +|[^ ]/g, (piece) => {
    if (piece.startsWith(' ')) {
      if (flags.includes('w')) return `\\s{0,${SLACK}}`;
      return /[WB]/.test(flags) ? `\\s{${piece.length},${piece.length + SLACK}}` : piece;
    }
    const either = (flags.includes('c') && /[a-z]/.test(piece)) || (flags.includes('C') && /[A-Z]/.test(piece));
    return either
      ? `[${piece.toLowerCase()}${piece.toUpperCase()}]`
      : `\\x${piece.charCodeAt(0).toString(16).padStart(2, '0')}`;
  });
}

function unescaped(text: string): string {
  return text.replace(/\\(?:x([\da-fA-F]{1,2})|([0-7]{1,3})|(.))/gs, (_, hex?: string, octal?: string, other = '') => {
    const digits = hex ?? octal;
    return digits ? String.fromCharCode(Number.parseInt(digits, hex ? 16 : 8) & 0xff) : (ESCAPES[other] ?? other);
  });
}

function widen(text: string, kind: string): string {
  return kind.endsWith('16') ? text.replace(/./gs, kind.startsWith('le') ? '$&\0' : '\0$&') : text;
}
