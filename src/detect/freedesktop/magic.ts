import { endianness } from 'node:os';
import { readLatin1, type Sample } from '../sample.js';

/** A type's rules. It matches when a rule does along with one of its children, and so on down. */
export interface Section {
  readonly type: string;
  readonly priority: number;
  readonly rules: Rule[];
}

export interface MagicMatch {
  readonly type: string;
  readonly priority: number;
  /** All that was compared; its length tells how much the match is worth. */
  readonly bytes: string;
}

interface Rule {
  readonly offset: number;
  /** At how many places from the offset the value may start. */
  readonly range: number;
  readonly value: string;
  readonly mask?: string;
  readonly children: Rule[];
}

const SIGNATURE = 'MIME-Magic\0\n';
const SECTION = /\[(\d+):([^\]\n]+)\]\n/y;
const RULE_START = /(\d{0,2})>(\d{1,9})=(..)/sy;
const RULE_END = /(?:~(\d+))?(?:\+(\d+))?\n/y;
const RANGE_LIMIT = 64 * 1024;

/** Reads magic files, most important first (Shared MIME-info Database, "The magic files"). Best priority first. */
export function parseSections(files: readonly Buffer[]): Section[] {
  const replaced = new Set<string>();
  const sections = files.flatMap((file) => {
    const own = parseFile(file.toString('latin1')).filter(({ type }) => !replaced.has(type));
    for (const { type, rules } of own) if (rules.some(({ value }) => value === '__NOMAGIC__')) replaced.add(type);
    return own;
  });
  return sections.sort((a, b) => b.priority - a.priority);
}

export function* matchSections(sections: readonly Section[], sample: Sample): Generator<MagicMatch> {
  const head = sample.head.toString('latin1');
  const matchAny = (rules: readonly Rule[]): string | undefined => {
    for (const rule of rules) {
      if (failsAtOnce(rule, head)) continue;
      const end = rule.offset + rule.range + rule.value.length - 1;
      const inHead = end <= head.length || head.length === sample.size;
      const window = inHead ? head.slice(rule.offset, end) : readLatin1(sample, rule.offset, end - rule.offset);
      if (!holds(window, rule)) continue;
      const rest = rule.children.length > 0 ? matchAny(rule.children) : '';
      if (rest !== undefined) return (rule.mask ? applyMask(rule.value, rule.mask) : rule.value) + rest;
    }
    return undefined;
  };
  for (const { type, priority, rules } of startingWith(sections, head.slice(0, 1))) {
    const bytes = matchAny(rules);
    if (bytes !== undefined) yield { type, priority, bytes };
  }
}

const byFirstByte = new WeakMap<readonly Section[], Map<string, Section[]>>();

/** The sections that a file's first byte does not rule out. */
function startingWith(sections: readonly Section[], first: string): Section[] {
  const known = byFirstByte.get(sections) ?? new Map<string, Section[]>();
  const left = known.get(first) ?? sections.filter(({ rules }) => rules.some((rule) => !failsAtOnce(rule, first)));
  byFirstByte.set(sections, known.set(first, left));
  return left;
}

/** Most rules compare fixed bytes at a fixed place, and nearly all of those fail on the first. */
function failsAtOnce({ offset, range, mask, value }: Rule, head: string): boolean {
  return range === 1 && mask === undefined && offset < head.length && head.charCodeAt(offset) !== value.charCodeAt(0);
}

function holds(window: string, { value, mask }: Rule): boolean {
  if (mask === undefined) return window.includes(value);
  for (let start = 0; start + value.length <= window.length; start++) {
    let at = 0;
    while (at < value.length && !((window.charCodeAt(start + at) ^ value.charCodeAt(at)) & mask.charCodeAt(at))) at++;
    if (at === value.length) return true;
  }
  return false;
}

function applyMask(value: string, mask: string): string {
  return value.replace(/./gs, (byte, at) => String.fromCharCode(byte.charCodeAt(0) & mask.charCodeAt(at)));
}

/** A line that is not understood is skipped, as the specification asks. */
function parseFile(text: string): Section[] {
  const sections: Section[] = [];
  // The lists that a rule of each indent joins.
  let lists: Rule[][] = [];
  let at = text.startsWith(SIGNATURE) ? SIGNATURE.length : text.length;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    at += match?.[0].length ?? 0;
    return match;
  };
  const takeBytes = (length: number): string => {
    at += length;
    return text.slice(at - length, at);
  };
  while (at < text.length) {
    const [, priority, type] = take(SECTION) ?? [];
    if (type) {
      const rules: Rule[] = [];
      sections.push({ type, priority: Number(priority), rules });
      lists = [rules];
      continue;
    }
    const [, indent = '', offset, size = ''] = take(RULE_START) ?? [];
    const length = offset ? size.charCodeAt(0) * 256 + size.charCodeAt(1) : 0;
    const value = takeBytes(length);
    const mask = text[at] === '&' ? takeBytes(1 + length).slice(1) : undefined;
    const end = offset ? take(RULE_END) : null;
    if (!end) {
      at = text.indexOf('\n', at) + 1 || text.length;
      continue;
    }
    const [word, range] = [Number(end[1] ?? 1), Math.min(Number(end[2] ?? 1), RANGE_LIMIT)];
    const children: Rule[] = [];
    lists[Number(indent)]?.push({
      offset: Number(offset),
      range,
      value: inHostOrder(value, word),
      mask: mask && inHostOrder(mask, word),
      children,
    });
    lists.splice(Number(indent) + 1, lists.length, children);
  }
  return sections;
}

function inHostOrder(bytes: string, word: number): string {
  if ((word !== 2 && word !== 4) || endianness() === 'BE') return bytes;
  return bytes.replace(word === 2 ? /../gs : /..../gs, (piece) => [...piece].reverse().join(''));
}
