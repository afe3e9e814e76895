import type { TypeRegistry } from '../mime/registry.js';
import type { Sample } from './sample.js';

export interface Detector {
  readonly name: string;
  /** Asked only when the others leave doubt, or when every candidate is wanted. */
  readonly fallback?: boolean;
  detect(sample: Sample, types: TypeRegistry): readonly Evidence[] | Promise<readonly Evidence[]>;
}

/** One reason to believe in one type. */
export interface Evidence {
  readonly type: string;
  /** On the scale of `WEIGHT`. */
  readonly weight: number;
  readonly reason: string;
  /** It rests on the file's name, not on its content. */
  readonly fromName?: boolean;
  readonly charset?: string;
  /** Types besides its own descendants that the content would also fit, so that the name may choose one. */
  readonly allows?: (type: string, types: TypeRegistry) => boolean;
  /** Types that the content cannot be, whatever a name or a hint says. */
  readonly excludes?: (type: string, types: TypeRegistry) => boolean;
}

/** The gaps are wide enough that no heap of lesser evidence outweighs the next step. */
export const WEIGHT = {
  /** A magic rule of the user's own. */
  rule: 1000,
  /** Content that can hardly be anything else. */
  clear: 200,
  /** An extension that the user mapped. */
  override: 100,
  /** An extension that descriptors declare. */
  name: 40,
  /** A name found in one of the wider lists. */
  listed: 16,
  /** Content that looks like the type. */
  hint: 5,
  /** It is text, and no more is known. */
  text: 1,
} as const;

export function clear(type: string, reason: string, more?: Partial<Evidence>): Evidence {
  return weighed(type, WEIGHT.clear, reason, more);
}

export function hint(type: string, reason: string, more?: Partial<Evidence>): Evidence {
  return weighed(type, WEIGHT.hint, reason, more);
}

function weighed(type: string, weight: number, reason: string, more: Partial<Evidence> = {}): Evidence {
  return { type, weight, reason, charset: more.charset, allows: more.allows, excludes: more.excludes };
}

/** For `allows` and `excludes`: these types and their descendants. */
export function anyOf(...ancestors: readonly string[]): NonNullable<Evidence['allows']> {
  return (type, types) => ancestors.some((ancestor) => types.isA(type, ancestor));
}

/** For `allows`: countless formats are a zip or a JSON file inside, so any that we know nothing about may be one. */
export function anyUndeclared(type: string, types: TypeRegistry): boolean {
  return types.describe(type) === undefined && !/^(audio|video)\//.test(type);
}
