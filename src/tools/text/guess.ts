import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import { type Encoding, encodingNamed, findEncoding } from './encoding.js';

const WESTERN = 'windows-1252';
const LATIN = /^(ISO-8859-2|windows-125[02478])$/;
// What the wrong code page makes of a letter: a control, or a sign or an accented capital within a word.
const MISREAD = /[\x80-\x9f]|\p{L}[¡-©«¬®-³¶¸¹»-¿×÷‚„†‡ˆ‰‹›]\p{L}|[±¶¹¼-¾]\p{L}|\p{Ll}[^\P{Lu}A-Z]/gu;
// chardet names the ISO sets when it sees none of the bytes that Windows added to them.
const SUPERSETS: Readonly<Record<string, string>> = { 'ISO-8859-1': WESTERN, 'ISO-8859-9': 'windows-1254' };

/** UTF-16 without a byte order mark shows in the zeros of its ASCII characters, all on odd or all on even places. */
export function unmarkedUtf16(head: Buffer): Encoding | undefined {
  let [even, odd] = [0, 0];
  for (let at = head.indexOf(0); at >= 0; at = head.indexOf(0, at + 1)) {
    if (at % 2) odd++;
    else even++;
  }
  const [most, fewest] = [Math.max(even, odd), Math.min(even, odd)];
  if (head.length % 2 || most < Math.max(2, head.length / 40) || most < 4 * fewest) return undefined;
  return encodingNamed(odd > even ? 'utf-16le' : 'utf-16be');
}

/** The likeliest encoding of lines that are not UTF-8, or undefined if the evidence is too weak. */
export function guessLegacyEncoding(evidence: Buffer): Encoding | undefined {
  const bytes = evidence.toString('latin1');
  const accents = count(bytes, /[\x80-\xff]/g);
  // In the Latin script, letters beyond ASCII stand alone or in pairs; in the others they make whole words.
  const latin = count(bytes.replace(/[\x80-\xff]{3,}/g, ''), /[\x80-\xff]/g) > accents / 2;
  const readsWell = (name: string): boolean => {
    // The evidence may end within a character.
    const text = iconv.decode(evidence, name).slice(0, -1);
    return !text.includes('\ufffd') && (!latin || count(text, MISREAD) <= accents / 10);
  };
  const candidates = analyse(evidence)
    .map(({ name, confidence }) => ({ name: SUPERSETS[name] ?? name, confidence }))
    .filter(({ name }) => !/^(UTF|ASCII)/.test(name) && findEncoding(name) && readsWell(name));
  const certain = candidates.find(({ name, confidence }) => confidence === 100 && encodingNamed(name).lengthAt);
  const [best] = certain ? [certain] : candidates.filter(({ name }) => LATIN.test(name) === latin);
  if (!certain && latin && readsWell(WESTERN)) {
    // On a few words chardet's ranking is noise, and Western text is by far the most common.
    const western = candidates.find(({ name }) => name === WESTERN)?.confidence ?? 0;
    if (!best || best.confidence < Math.max(30, 1.25 * western)) return encodingNamed(WESTERN);
  }
  return best && best.confidence > 10 ? encodingNamed(best.name) : undefined;
}

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}
