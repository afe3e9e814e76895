import { SfluxError } from '../system/error.js';
import { essence, parseMediaType } from './media-type.js';
import type { TypeRegistry } from './registry.js';

/** A list of wanted types, as in HTTP's Accept header (RFC 9110, section 12.5.1). */
export type Accept = readonly AcceptedRange[];

export interface AcceptedRange {
  /** A canonical type, or a range whose subtype, or both parts, are `*`. */
  readonly range: string;
  /** From 0, which excludes, to 1. */
  readonly q: number;
  /** Present when the user typed an extension. */
  readonly extension?: string;
}

/** Members are types, ranges or extensions, each with an optional `;q=`. */
export async function parseAccept(list: string, types: TypeRegistry): Promise<Accept> {
  const members = splitMembers(list);
  if (members.length === 0) throw new SfluxError('usage', 'the list of types is empty', { hints: [EXAMPLE] });
  const ranges = await Promise.all(members.map((member) => parseMember(member, types)));
  // Types are offered without parameters, so text/html;level=1 yields to a plain text/html.
  const plain = new Set(ranges.filter((_, at) => !OTHER_PARAMETER.test(members[at] ?? '')).map(({ range }) => range));
  return ranges.filter(({ range }, at) => !(plain.has(range) && OTHER_PARAMETER.test(members[at] ?? '')));
}

/** One type, typed as a MIME type or an extension. */
export async function parseType(text: string, types: TypeRegistry): Promise<string> {
  const [only, other] = await parseAccept(text, types);
  if (only && !other && !only.range.includes('*')) return only.range;
  throw new SfluxError('usage', `"${text}" is not one type`, { hints: ['a type or an extension: image/png, png'] });
}

/** The types among `offered` that an Accept list allows, best first and as they were spelled. */
export async function acceptableTypes(
  list: string,
  offered: readonly string[],
  types: TypeRegistry,
): Promise<string[]> {
  const names = offered.map((type) => types.canonical(essence(parseMediaType(type))));
  const best = negotiate(await parseAccept(list, types), [...new Set(names)]);
  return best.flatMap((name) => offered.filter((_, at) => names[at] === name));
}

/** The acceptable ones among `offered`, best first; ties go by place in `accept`, then in `offered`. */
export function negotiate(accept: Accept, offered: readonly string[]): string[] {
  return offered
    .map((type) => ({ type, q: quality(accept, type), place: decidingPlace(accept, type) }))
    .filter(({ q }) => q > 0)
    .sort((a, b) => b.q - a.q || a.place - b.place)
    .map(({ type }) => type);
}

/** The q of the most specific range that holds the canonical `type`, or 0. */
export function quality(accept: Accept, type: string): number {
  return accept[decidingPlace(accept, type)]?.q ?? 0;
}

const OTHER_PARAMETER = /^[^;]*;\s*(?!q\s*=)\w/i;
const EXAMPLE = "a type, an extension or a list: image/png, png, 'avif, image/*;q=0.5'";

function decidingPlace(accept: Accept, type: string): number {
  const ranges = [type, `${type.split('/')[0]}/*`, '*/*'];
  return ranges.map((range) => accept.findIndex((member) => member.range === range)).find((at) => at >= 0) ?? -1;
}

/** Splits at the commas that are outside quotes and comments. */
function splitMembers(list: string): string[] {
  const members = [''];
  let depth = 0;
  let quoted = false;
  for (const [piece] of list.matchAll(/\\.|./gs)) {
    if (piece === '"' && depth === 0) quoted = !quoted;
    else if (piece === '(' && !quoted) depth++;
    else if (piece === ')' && !quoted && depth > 0) depth--;
    if (piece === ',' && !quoted && depth === 0) members.push('');
    else members[members.length - 1] += piece;
  }
  return members.map((member) => member.trim()).filter(Boolean);
}

async function parseMember(member: string, types: TypeRegistry): Promise<AcceptedRange> {
  const [, word, rest = ''] = /^\.?([^\s/;()]+)\s*(;.*)?$/s.exec(member) ?? [];
  if (word === undefined) return parseRange(member, types);
  if (word === '*') return parseRange(`*/*${rest}`, types);
  const extension = word.toLowerCase();
  const type = await types.fromExtension(extension);
  if (type === undefined) {
    throw new SfluxError('usage', `"${word}" is neither a media type nor a known extension`, { hints: [EXAMPLE] });
  }
  return { ...parseRange(type + rest, types), extension };
}

function parseRange(text: string, types: TypeRegistry): AcceptedRange {
  const media = parseMediaType(text);
  const range = types.canonical(essence(media));
  if (range.includes('*') && !/^(\*|[^*]+)\/\*$/.test(range)) {
    throw new SfluxError('usage', `"${text}" is not a range of types`, { hints: ['a range is image/* or */*'] });
  }
  const q = media.parameters.find(([name]) => name === 'q')?.[1];
  if (q === undefined) return { range, q: defaultQuality(range) };
  if (!/^(\d+(\.\d*)?|\.\d+)$/.test(q)) {
    throw new SfluxError('usage', `"${text}" has a bad q value`, { details: ['q is a number from 0 to 1'] });
  }
  return { range, q: Math.min(1, Number(q)) };
}

// As in Apache's negotiation: a bare wildcard yields to every type that is named.
function defaultQuality(range: string): number {
  if (range === '*/*') return 0.01;
  return range.endsWith('/*') ? 0.02 : 1;
}
