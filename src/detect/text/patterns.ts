/**
 * A type, and patterns that must all match the start of a text, whose line ends are \n. The first rule that holds decides.
 * Put the pattern that fails soonest first, and never nest repetitions that can match the same characters.
 */
export type Rule = readonly [type: string, ...patterns: RegExp[]];

/** A file's opening lines tell its kind, and a short window bounds what a pattern can cost. */
const WINDOW = 4096;

export function firstMatch(rules: readonly Rule[], text: string): string | undefined {
  const start = text.slice(0, WINDOW).replace(/\r\n?/g, '\n').trimStart();
  const holds = (part: Rule[number]): boolean => typeof part === 'string' || part.test(start);
  return rules.find((rule) => rule.every(holds))?.[0];
}
