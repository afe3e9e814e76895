import type { Sample } from '../sample.js';
import type { MagicRule } from './parse.js';

/** The rule that names the type: in the first group that names any, the deepest that matches. */
export function matchMagic(rules: readonly MagicRule[], sample: Sample): MagicRule | undefined {
  // For each level that matched, where its match ended.
  const ends: number[] = [];
  const siblingMatched: boolean[] = [];
  let best: MagicRule | undefined;
  for (const rule of rules) {
    if (rule.level === 0 && best) break;
    if (rule.level > ends.length) continue;
    ends.length = rule.level;
    const at = rule.offset(sample, ends.at(-1) ?? 0);
    const skipped = at === undefined || at < 0 || (rule.isDefault && siblingMatched[rule.level]);
    const length = skipped ? undefined : rule.test(sample, at);
    if (at === undefined || length === undefined) continue;
    ends.push(at + length);
    siblingMatched[rule.level] = rule.level > 0;
    siblingMatched[rule.level + 1] = false;
    if (rule.type && rule.level > (best?.level ?? -1)) best = rule;
  }
  return best;
}
