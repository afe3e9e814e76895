import { ANY_FILE, type TypeRegistry } from '../../mime/registry.js';
import { anyOf, type Detector, type Evidence, WEIGHT } from '../evidence.js';
import { once } from '../once.js';
import type { Roster } from '../roster.js';
import { isWhole } from '../sample.js';
import { charsetName, chooseEncoding, type Encodings } from './encoding.js';
import { type TextForm, textForm } from './form.js';

/** Gives text a more specific type, and may correct its charset. */
export interface TextHandler {
  readonly name: string;
  refine(sample: TextSample): Evidence | undefined | Promise<Evidence | undefined>;
}

export interface TextSample {
  /** The decoded head, without a byte-order mark. */
  readonly text: string;
  /** Whether that is all of it. */
  readonly whole: boolean;
  readonly charset: string;
}

const handlers = once(() => import('./handlers.js'));
const isText = anyOf('text/plain');

export function builtInTextHandlers(): TextHandler[] {
  return (['script', 'markup', 'json', 'header', 'source', 'table', 'prose', 'settings'] as const).map((name) => ({
    name,
    refine: async (sample) => (await handlers())[name](sample),
  }));
}

/** Tells text from binary content, finds its encoding, and lets the handlers refine it. */
export function textDetector(roster: Roster<TextHandler>, encodings: Encodings): Detector {
  return {
    name: 'text',
    async detect(sample) {
      if (sample.size === 0) return [{ type: ANY_FILE, weight: WEIGHT.text, reason: 'is empty', allows: isText }];
      if (sample.head.length === 0) return [];
      const form = textForm(sample);
      if (!form) return [{ type: ANY_FILE, weight: 0, reason: 'is not text', excludes: isText }];
      const decoded = await chooseEncoding(sample, form, encodings);
      if (!decoded) return [];
      const refined = await refine(roster, { ...decoded, whole: isWhole(sample) });
      const charset = correctedCharset(refined?.charset, form) ?? decoded.charset;
      const allows: Evidence['allows'] = (type, types) => mayBeText(type, types, decoded.text);
      const excludes: Evidence['excludes'] = (type, types) => !allows(type, types);
      const reason = `is text in ${charset}`;
      const plain = { type: 'text/plain', weight: WEIGHT.text, reason, charset, allows, excludes };
      return refined ? [plain, refined] : [plain];
    },
  };
}

async function refine(roster: Roster<TextHandler>, sample: TextSample): Promise<Evidence | undefined> {
  for (const handler of roster.list()) {
    const evidence = await handler.refine(sample);
    if (evidence) return evidence;
  }
  return undefined;
}

/** A declaration inside the text yields to a byte-order mark, and to bytes that cannot be what it says. */
function correctedCharset(declared: string | undefined, form: TextForm): string | undefined {
  const charset = declared && charsetName(declared);
  if (!charset || form.certain || /^utf-(16|32)/.test(charset)) return undefined;
  return form.encoding !== 'us-ascii' && /^(utf-8|us-ascii)$/.test(charset) ? undefined : charset;
}

/** Of a type that descriptors do not declare, we may not know that it is text. Vendors' formats seldom are. */
function mayBeText(type: string, types: TypeRegistry, text: string): boolean {
  if (types.describe(type)) return isText(type, types) || types.isA(type, 'application/postscript');
  if (types.isA(type, 'application/xml')) return /^\s*</.test(text);
  if (isText(type, types)) return true;
  return !/^(audio\/|video\/|image\/|font\/|application\/vnd\.)/.test(type) && types.ancestors(type).length <= 1;
}
