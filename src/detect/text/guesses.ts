// The handlers that go by what a format usually looks like. A file's name outweighs them.
import { type Evidence, hint } from '../evidence.js';
import type { TextSample } from './detector.js';
import { firstMatch, type Rule } from './patterns.js';
import { PROSE, SETTINGS, SOURCE } from './rules.js';

export { table } from './table.js';

/** Programming languages. A fenced block is code quoted in prose. */
export function source({ text }: TextSample): Evidence | undefined {
  return text.includes('\n```') ? undefined : guess(SOURCE, text);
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
