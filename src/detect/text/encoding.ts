import { SfluxError } from '../../system/error.js';
import { once } from '../../system/once.js';
import { isWhole, type Sample } from '../sample.js';
import type { TextForm } from './form.js';

export interface Encodings {
  /** Content in none of these is not text. With an empty list, nothing is. */
  readonly supported?: readonly string[];
  /** When the bytes fit several encodings, the first of these that fits is chosen. */
  readonly preferred?: readonly string[];
}

export interface Decoded {
  readonly charset: string;
  readonly text: string;
}

const legacy = once(() => import('./legacy.js'));

/** Chooses among the encodings that the bytes fit; nothing if none of them is supported. */
export async function chooseEncoding(
  sample: Sample,
  form: TextForm,
  encodings: Encodings,
): Promise<Decoded | undefined> {
  const supported = encodings.supported?.map(charsetName);
  const preferred = encodings.preferred?.map(charsetName) ?? [];
  const guesses = await guess(sample, form);
  // Bytes that are valid UTF-8 are no accident, so a preference for a legacy encoding does not apply to them.
  const order = form.encoding === 'utf-8' ? guesses : [...preferred, ...guesses];
  for (const charset of [...order, ...(supported ?? [])]) {
    if (supported && !supported.some((name) => covers(name, charset))) continue;
    const decoded = await decodeAs(charset, sample, form);
    if (decoded) return decoded;
  }
  return undefined;
}

/** Refuses a name that is no encoding, which would otherwise be passed over in silence. */
export async function checkEncodings({ supported = [], preferred = [] }: Encodings): Promise<void> {
  for (const name of [...supported, ...preferred]) {
    const charset = charsetName(name);
    if (/^(utf-8|us-ascii|iso-2022-jp)$/.test(charset) || (await legacy()).isEncoding(charset)) continue;
    const hints = ['a name such as utf-8, utf-16, windows-1252, iso-8859-2 or shift_jis'];
    throw new SfluxError('usage', `"${name}" is not a known encoding`, { hints });
  }
}

/** Lower case, and the usual spelling of the commonest aliases. */
export function charsetName(name: string): string {
  return name
    .trim()
    .toLowerCase()
    .replace(/^utf[-_]?(\d+)-?/, 'utf-$1')
    .replace(/^cp-?(125\d)$/, 'windows-$1')
    .replace(/^latin-?1$/, 'iso-8859-1')
    .replace(/^ascii$/, 'us-ascii');
}

/** `utf-16` stands for both byte orders. */
function covers(name: string, charset: string): boolean {
  return name === charset || name === charset.replace(/^(utf-\d+)[bl]e$/, '$1');
}

async function guess(sample: Sample, { encoding, text }: TextForm): Promise<string[]> {
  if (encoding === 'legacy') return (await legacy()).guessLegacy(sample.head);
  if (encoding !== 'us-ascii') return [encoding];
  if (text.includes('\x1b$B')) return ['iso-2022-jp', encoding];
  // Beyond the head there may be more than ASCII, and UTF-8 is right either way.
  return isWhole(sample) ? [encoding, 'utf-8'] : ['utf-8', encoding];
}

async function decodeAs(charset: string, sample: Sample, form: TextForm): Promise<Decoded | undefined> {
  if (covers(charset, form.encoding)) return { charset: form.encoding, text: form.text };
  if (form.certain || /^utf-(16|32)/.test(charset)) return undefined;
  if (form.encoding === 'us-ascii') return { charset, text: form.text };
  const text = (await legacy()).decodeLegacy(sample.head, charset, isWhole(sample));
  return text === undefined ? undefined : { charset, text };
}
