/** Words of a command line that stand or drop out together. */
export interface Item {
  readonly words: readonly Word[];
  readonly conditions: readonly Condition[];
  /** Characters that get a backslash when a parameter's value holds them. */
  readonly escape?: string;
}

/** One word, parsed once: literal text and placeholders. */
export type Word = readonly (string | Placeholder)[];

export interface Placeholder {
  readonly name: string;
  /** `{name?}`: empty when unset, where `{name}` drops the item. */
  readonly optional?: boolean;
}

/** With `values`, the subject is one of them; without, it is set and not `false`. */
export interface Condition {
  /** A parameter's name, or one of `TYPE_SUBJECTS`. */
  readonly name: string;
  readonly values?: readonly string[];
  readonly negated?: boolean;
}

/** The placeholders that sflux fills; every other one is a parameter. */
export const PATH_PLACEHOLDERS: readonly string[] = [
  'input',
  'inputList',
  'inputLines',
  'inputCount',
  'inputIndex',
  'inputDelimiter',
  'output',
  'outputStem',
  'outputDir',
  'ext',
  'scratch',
];

/** Conditions can test the input's type and the output's. */
export const TYPE_SUBJECTS: readonly string[] = ['inputType', 'outputType'];

export function placeholdersOf(words: readonly Word[]): Placeholder[] {
  const placeholders: Placeholder[] = [];
  for (const word of words) for (const token of word) if (typeof token !== 'string') placeholders.push(token);
  return placeholders;
}

/** Whether any of the items has a placeholder with one of the names. */
export function mentions(items: readonly Item[], ...names: readonly string[]): boolean {
  return items.some(({ words }) =>
    words.some((word) => word.some((token) => typeof token !== 'string' && names.includes(token.name))),
  );
}

/** Parameter values by name; conditions also find `inputType` and `outputType` here. */
export type Values = ReadonlyMap<string, string>;

export function holds(conditions: readonly Condition[], values: Values): boolean {
  return conditions.every(({ name, values: wanted, negated = false }) => {
    const value = values.get(name);
    return negated !== (value !== undefined && (wanted ? wanted.includes(value) : value !== 'false'));
  });
}

/** An item stays when its conditions hold and each parameter that it needs has a value. */
export function stays({ conditions, words }: Item, values: Values): boolean {
  const isFilled = ({ name, optional }: Placeholder): boolean =>
    optional === true || values.has(name) || PATH_PLACEHOLDERS.includes(name);
  return holds(conditions, values) && placeholdersOf(words).every(isFilled);
}
