import { wordsIn } from './words.js';

/** A word of a question, a quotation, a mark of punctuation, or an amount with its unit. */
export interface Token {
  /** An amount is as a parameter takes it: `10mb`, `1:30`, `50%`, `640x480`. */
  readonly text: string;
  /** In lower case and without accents. */
  readonly plain: string;
  readonly kind: 'word' | 'quote' | 'mark' | 'number' | 'size' | 'time' | 'pair';
}

/** The user's own text, which says nothing of the job. */
export const QUOTED = /(?<!\S)(?:"[^"]+"|'[^']+'|“[^”]+”)(?!\w)/g;

const SECONDS_IN: Readonly<Record<string, number>> = { s: 1, m: 60, h: 3600, o: 3600 };
const COUNTS = new Map(
  [
    'one two three four five six seven eight nine ten eleven twelve',
    'uno due tre quattro cinque sei sette otto nove dieci',
  ].flatMap((counts) => counts.split(' ').map((count, at) => [count, at + 1] as const)),
);
for (const [count, number] of Object.entries({ fifteen: 15, twenty: 20, thirty: 30, sixty: 60, ninety: 90 }))
  COUNTS.set(count, number);
const TIME_UNIT = 'ms|milliseconds?|s|secs?|second[sio]?|mins?|minut(?:es?|[io])|h|hrs?|hours?|or[ae]';
const SIZE_UNIT = '[kmgt]i?b|megs?|gigs?|(?:kilo|mega|giga)(?:bytes?)?';
const END = String.raw`(?![\p{L}\d])`;
const TOKEN = new RegExp(
  [
    `(?<quote>${QUOTED.source})`,
    String.raw`(?<mark>[,;:.?!](?=\s)|[<=>]+)`,
    String.raw`(?<pair>\d[\d.]* ?(?:[x×]|by) ?\d[\d.]*)(?:px)?${END}`,
    String.raw`(?<amount>\d+(?:[.,]\d+)?)[ -]?(?:(?<size>${SIZE_UNIT})|(?<time>${TIME_UNIT}))${END}`,
    String.raw`(?<number>(?:(?<!\S)-)?\d+(?:[.,:/-]\d+)*%?)(?:${END}|(?=(?:px|p|x|dpi|fps|db|kbps|k?hz|mm|cm|st|nd|rd|th)${END}))`,
    String.raw`[\p{L}\d_]+`,
  ].join('|'),
  'giu',
);

/** Small numbers may be written out. "800px" is the number 800 and the word px. */
export function tokensIn(question: string): Token[] {
  const pieces = question.normalize('NFC').split(new RegExp(`(${QUOTED.source})`));
  const spelled = pieces.map((piece, at) => (at % 2 === 0 ? inDigits(piece) : piece)).join('');
  return [...spelled.matchAll(TOKEN)].map(({ 0: all, groups = {} }) => {
    const { text, kind } = readToken(all, groups);
    return { text, kind, plain: kind === 'word' ? wordsIn(text).join(' ') : all };
  });
}

function inDigits(text: string): string {
  return text
    .replace(/\bhalf an? (?=(?:second|minute|hour)\b)|\bhalf[ -](?=hour\b)/gi, '0.5 ')
    .replace(
      /\b(?:an?|un'|(?<=every |per ))\s*(?=(?:second|minute|hour|ora)\b(?! (?:page|audio|sound|track|video|copy)))/gi,
      '1 ',
    )
    .replace(/\btwice\b/gi, '2 times')
    .replace(/(?<=\d) ?(?:percent|per cento?)\b/gi, '%')
    .replace(/(?<![\d.,])\d{1,3}(?:,\d{3})+(?![\d,])/g, (number) => number.replaceAll(',', ''))
    .replace(/\p{L}+/gu, (word) => String(COUNTS.get(word.toLowerCase()) ?? word));
}

function readToken(all: string, groups: Record<string, string | undefined>): Omit<Token, 'plain'> {
  const { quote, mark, pair, amount = '', size, time, number } = groups;
  if (quote) return { text: quote.slice(1, -1), kind: 'quote' };
  if (pair) return { text: pair.replace(/ ?(?:[x×]|by) ?/i, 'x'), kind: 'pair' };
  if (size) return { text: amount + (/^.i?b$/i.test(size) ? size : `${size[0]}b`), kind: 'size' };
  if (time) {
    const unit = /^m(?:s|illi)/i.test(time) ? 0.001 : (SECONDS_IN[time.charAt(0).toLowerCase()] ?? 1);
    return { text: String(Number((Number(amount.replace(',', '.')) * unit).toPrecision(12))), kind: 'time' };
  }
  return number ? { text: number, kind: 'number' } : { text: all, kind: mark ? 'mark' : 'word' };
}

export function isAmount({ kind }: Token): boolean {
  return kind !== 'word' && kind !== 'quote' && kind !== 'mark';
}
