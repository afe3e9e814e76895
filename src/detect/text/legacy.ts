import chardet from 'chardet';
import iconv from 'iconv-lite';

/** chardet takes time by the byte, and a few lines are enough. */
const WINDOW_BYTES = 1024;

/** Encodings for bytes that are not Unicode, likeliest first. Latin-1, which any bytes fit, is among them. */
export function guessLegacy(head: Buffer): string[] {
  const first = head.findIndex((byte) => byte > 0x7f);
  const window = head.subarray(Math.max(0, first - 256)).subarray(0, WINDOW_BYTES);
  const latin1 = window.toString('latin1');
  const western = /[\x80-\x9f]/.test(head.toString('latin1')) ? 'windows-1252' : 'iso-8859-1';
  const matches = chardet
    .analyse(window)
    .filter(({ name, confidence }) => confidence > 0 && !/^(UTF|ASCII)/.test(name));
  // Other scripts come in runs of high bytes, and a Latin one has them singly. Given little text, chardet mixes the two up.
  const singly = (latin1.match(/[\x80-\xff]{3,}/g) ?? []).join('').length < latin1.replace(/[ -~\s]/g, '').length / 4;
  const likely = matches.filter(({ name, confidence }) => confidence >= 50 || singly === LATIN.test(name));
  const names = likely.filter(({ confidence }) => !singly || confidence >= 25).map(({ name }) => name.toLowerCase());
  return [...names.map((name) => (name === 'iso-8859-1' ? western : name)), western, 'iso-8859-1'];
}

export function isEncoding(charset: string): boolean {
  return iconv.encodingExists(charset);
}

const LATIN = /^(ISO-8859-[129]|windows-125[0247])$/;

/** Nothing if the bytes are not valid in that encoding. A head may end in the middle of a character. */
export function decodeLegacy(head: Buffer, charset: string, whole: boolean): string | undefined {
  if (!iconv.encodingExists(charset)) return undefined;
  const text = iconv.decode(head, charset);
  return (whole ? text : text.slice(0, -3)).includes('\ufffd') ? undefined : text;
}
