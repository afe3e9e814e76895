import { distance } from 'fastest-levenshtein';

// The longest ending goes first. English and Italian share one rule, since a question does not say which it is in.
const ENDING = /(?<=\p{L}{3})(?:ations?|azion[ei]|ating|ated|ates?|ions?|ings?|[aei]re|ed|ies|es|[aeioy]|(?<!s)s)$/u;

/** The words of a text in lower case and without accents, which nobody types to look for qualità. */
export function wordsIn(text: string): string[] {
  const plain = text.normalize('NFKD').replace(/\p{Mn}/gu, '');
  // PDF/A and b/w are one word each.
  const spaced = plain
    .replace(/(?<=\p{L})\/(?=\p{L}\b)/gu, '')
    .replace(/(?<=\p{Ll}{2})(?=\p{Lu}\p{Ll})/gu, ' ')
    .toLowerCase();
  // pdf2text is three words, 10mb is two, and mp2 is one.
  const parted = spaced.replace(/(?<=\b\d+)(?=(?:[kmgt]i?b|px|dpi|fps|db|kbps|k?hz|mm|s|x)\b)/g, ' ');
  return parted.replace(/(?<=[a-z]{3}|\b(?:mp[34]|md))2(?=[a-z]{2})/g, ' 2 ').match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** The parts of a text between its marks of punctuation. An arrow is a word, as in "wav -> flac". */
export function clausesIn(text: string): string[] {
  return text.replace(/-+>|=>|→/g, ' to ').split(/[,;:.?!](?=\s)|\s[-–—]\s|[()]/);
}

/** What the forms of a word have in common: `trim` for trims, trimmed and trimming. */
export function stemOf(word: string): string {
  // These are not forms of pixel, blur, pdf, type and animate, and the last two are not Italian.
  const [own] = /^(?:pixelat|blurry|pdfa|typo|anime$|compar|squar)/.exec(word) ?? [];
  if (own) return own;
  const singular = word.replace(/(?<=\p{L}{2}[aio]|\d)s$/u, '');
  return singular.replace(ENDING, '').replace(/(?<=\p{L}{2})(\p{L})\1$/u, '$1');
}

/** The known word that one is a slip for: one letter is wrong or two are swapped, and in a long word two are wrong. */
export function corrected(word: string, known: Iterable<string>): string | undefined {
  if (word.length < 3 || /\d/.test(word)) return undefined;
  const allowed = word.length < 4 ? 0.9 : word.length < 8 ? 1 : 2;
  let best: { word: string; slips: number } | undefined;
  for (const other of known) {
    if (other[0] !== word[0] || Math.abs(other.length - word.length) > allowed) continue;
    const edits = distance(word, other);
    const slips = edits === 2 && lettersOf(other) === lettersOf(word) ? 0.9 : edits;
    if (slips <= allowed && slips < (best?.slips ?? Infinity)) best = { word: other, slips };
  }
  return best?.word;
}

/** One letter is missing or too many, or two are swapped. A changed letter often makes a real word: painting, printing. */
export function isPlainSlip(word: string, meant: string): boolean {
  if (word.length === meant.length) return lettersOf(word) === lettersOf(meant);
  return word.length > 5 && distance(word, meant) === 1;
}

function lettersOf(word: string): string {
  return [...word].sort().join('');
}
