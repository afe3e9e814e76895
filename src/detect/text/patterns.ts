import { clear, type Evidence, hint } from '../evidence.js';
import type { TextSample } from './detector.js';
import { HEADERS, PROSE, type Rule, SETTINGS, SOURCE } from './rules.js';

/** A file's opening lines tell its kind, and a short window bounds what a pattern can cost. */
const WINDOW = 4096;

/** Formats with a fixed first line: subtitles, calendars, mail, keys and so on. */
export function header({ text }: TextSample): Evidence | undefined {
  const type = firstMatch(HEADERS, text);
  return type === undefined ? undefined : clear(type, 'starts as this format must');
}

/** Programming languages. A fenced block is code quoted in prose. */
export function source({ text }: TextSample): Evidence | undefined {
  return /^```/m.test(text) ? undefined : guess(SOURCE, text);
}

/** Light markup and other documents. */
export function prose({ text }: TextSample): Evidence | undefined {
  return guess(PROSE, text);
}

/** YAML, TOML and their like. */
export function settings({ text }: TextSample): Evidence | undefined {
  return guess(SETTINGS, text);
}

function guess(rules: readonly Rule[], text: string): Evidence | undefined {
  const type = firstMatch(rules, text);
  return type === undefined ? undefined : hint(type, 'has lines typical of this format');
}

function firstMatch(rules: readonly Rule[], text: string): string | undefined {
  const start = text.slice(0, WINDOW).replace(/\r\n?/g, '\n').trimStart();
  return rules.find(([, ...patterns]) => patterns.every((pattern) => pattern.test(start)))?.[0];
}
