import { reasonOf } from '../../system/error.js';
import type { UserFile, Warn } from '../user-files.js';
import { numericTest } from './numeric-test.js';
import { type Offset, parseOffset } from './offset.js';
import { stringTest, type Test } from './string-test.js';

/** One line of a magic(5) file. */
export interface MagicRule {
  /** The number of `>` before it. It is tried when the nearest rule above it of one level less has matched. */
  readonly level: number;
  readonly offset: Offset;
  readonly test: Test;
  /** Matches only if no earlier rule under the same parent has. */
  readonly isDefault: boolean;
  readonly type?: string;
  /** File and line. */
  readonly place: string;
}

const COLUMNS = /^(>*)[ \t]*([^\s>]\S*)[ \t]+(\S+)[ \t]+((?:[=<>&^!][ \t]+(?=\d))?(?:\\.|[^ \t\\])+)(.*)$/s;
const TYPE = /^[a-z][\w.+-]*\/[\w.+-]+/i;
// In the old form the last column is a type; today it is a description, which may well start with "PS/2" or "TCP/IP".
const TYPE_AS_COLUMN = /^((application|audio|font|image|message|model|multipart|text|video)\/|[a-z][a-z\d.-]+\/\S+$)/;

/** Reads both forms. A line that cannot be used is skipped with a warning, and so are the rules nested in it. */
export function parseMagic({ path, lines }: UserFile, warn: Warn): MagicRule[] {
  const rules: MagicRule[] = [];
  let skippedLevel: number | undefined;
  for (const [index, text] of lines.entries()) {
    const line = text.replace(/^[ \t]+/, '');
    const place = `${path}:${index + 1}`;
    const annotation = line.startsWith('!:');
    const level = line.search(/[^>]|$/);
    if (line === '' || line.startsWith('#')) continue;
    if (skippedLevel !== undefined && (annotation || level > skippedLevel)) continue;
    try {
      if (annotation) annotate(rules, line);
      else if (level > (rules.at(-1)?.level ?? -1) + 1) throw new Error('it is nested in no rule');
      else rules.push(parseRule(line, place));
      skippedLevel = undefined;
    } catch (error) {
      warn(`${place}: skipped an unsupported line: ${reasonOf(error)}`);
      if (!annotation) skippedLevel = level;
    }
  }
  return rules;
}

function annotate(rules: MagicRule[], line: string): void {
  const [, name, value = ''] = /^!:(\w*)\s*(.*)$/s.exec(line) ?? [];
  if (name === 'ext' || name === 'apple' || name === 'strength') return;
  if (name !== 'mime') throw new Error(`!:${name} is not known`);
  const [type, rule] = [TYPE.exec(value)?.[0], rules.at(-1)];
  if (!type || !rule) throw new Error('!:mime needs a rule above it and a type after it');
  rules[rules.length - 1] = { ...rule, type };
}

function parseRule(line: string, place: string): MagicRule {
  const [, marks = '', offset, kind = '', value = '', rest = ''] = COLUMNS.exec(line) ?? [];
  if (offset === undefined) throw new Error('a rule needs an offset, a data type and a value');
  const isDefault = kind === 'default';
  const test = isDefault ? () => 0 : (stringTest(kind, value) ?? numericTest(kind, value));
  if (!test) throw new Error(`the data type ${kind} is not supported`);
  const message = rest.trim().replace(/^\\b/, '');
  const type = TYPE_AS_COLUMN.test(message) ? TYPE.exec(message)?.[0] : undefined;
  return { level: marks.length, offset: parseOffset(offset), test, isDefault, type, place };
}
