import { isUtf8 } from 'node:buffer';
import { analyse } from 'chardet';
import iconv from 'iconv-lite';

/** chardet takes time by the byte, and a few lines are enough. */
const WINDOW_BYTES = 1024;

const WESTERN = 'windows-1252';
const LATIN = /^(iso-8859-2|windows-125[02478])$/;
const MULTI_BYTE = /^(shift_jis|euc-..|gb18030|big5)$/;
// What the wrong code page makes of a letter: a control, or a sign or an accented capital within a word.
const MISREAD = /[\x80-\x9f]|\p{L}[¡-©«¬®-³¶¸¹»-¿×÷‚„†‡ˆ‰‹›]\p{L}|[±¶¹¼-¾]\p{L}|\p{Ll}[^\P{Lu}A-Z]/gu;
// chardet names the ISO sets when it sees none of the bytes that Windows added to them.
const SUPERSETS: Readonly<Record<string, string>> = { 'ISO-8859-1': WESTERN, 'ISO-8859-9': 'windows-1254' };

/** Encodings for a head that is not valid Unicode, likeliest first. Latin-1, which any bytes fit, is the last. */
export function guessLegacy(head: Buffer): string[] {
  if (isMostlyUtf8(head)) return ['utf-8', 'iso-8859-1'];
  const first = head.findIndex((byte) => byte > 0x7f);
  const likeliest = likeliestEncoding(head.subarray(Math.max(0, first - 256)).subarray(0, WINDOW_BYTES)) ?? WESTERN;
  const isLatin1 = likeliest === WESTERN && !/[\x80-\x9f]/.test(head.toString('latin1'));
  return isLatin1 ? ['iso-8859-1', WESTERN] : [likeliest, WESTERN, 'iso-8859-1'];
}

/** The likeliest encoding of text that is not UTF-8, or undefined if the evidence is too weak. */
export function likeliestEncoding(evidence: Buffer): string | undefined {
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
    .map(({ name, confidence }) => ({ name: SUPERSETS[name] ?? name.toLowerCase(), confidence }))
    .filter(({ name }) => !/^(utf|ascii)/.test(name) && isEncoding(name) && readsWell(name));
  const certain = candidates.find(({ name, confidence }) => confidence === 100 && MULTI_BYTE.test(name));
  const [best] = certain ? [certain] : candidates.filter(({ name }) => LATIN.test(name) === latin);
  if (!certain && latin && readsWell(WESTERN)) {
    // On a few words chardet's ranking is noise, and Western text is by far the most common.
    const western = candidates.find(({ name }) => name === WESTERN)?.confidence ?? 0;
    if (!best || best.confidence < Math.max(30, 1.25 * western)) return WESTERN;
  }
  return best && best.confidence > 10 ? best.name : undefined;
}

/** A few stray bytes leave a text UTF-8. Legacy text forms valid sequences too, but seldom for most of its bytes. */
export function isMostlyUtf8(bytes: Buffer): boolean {
  // In pieces that end before a lead byte, so that one fault does not condemn a whole line of Chinese.
  const runs = bytes.toString('latin1').match(/[\x80-\xff]{1,30}[\x80-\xbf]*/g) ?? [];
  const valid = runs.filter((run) => isUtf8(Buffer.from(run, 'latin1')));
  return 2 * valid.length >= runs.length;
}

export function isEncoding(charset: string): boolean {
  return iconv.encodingExists(charset);
}

/** Nothing if the bytes are not valid in that encoding. A head may end in the middle of a character. */
export function decodeLegacy(head: Buffer, charset: string, whole: boolean): string | undefined {
  if (charset === 'utf-8') return isMostlyUtf8(head) ? head.toString() : undefined;
  if (!isEncoding(charset)) return undefined;
  const text = iconv.decode(head, charset);
  return (whole ? text : text.slice(0, -3)).includes('\ufffd') ? undefined : text;
}

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}
