import { type Accept, negotiate } from '../mime/accept.js';
import { ANY_FILE, type TypeRegistry } from '../mime/registry.js';
import type { Offer } from './offers.js';

/** The types that the user will accept. */
export interface Wanted {
  readonly accept: Accept;
  /** The type of the output's extension, when that is all the user said. */
  readonly implied?: string;
}

/** What a capability can write for an input, its default first. Empty when the operation has no result. */
export function writableTypes(
  types: TypeRegistry,
  { operation, application, capability }: Offer,
  inputType: string,
): string[] {
  if (operation.result === 'none') return [];
  const canonical = (names: readonly string[]): string[] => names.map((name) => types.canonical(name));
  const produces = canonical(capability.produces);
  const declared = operation.returns === undefined ? undefined : types.canonical(operation.returns);
  if (operation.result === 'report') return produces.length > 0 ? produces : [declared ?? 'text/plain'];

  const keepsType = declared === undefined || (declared !== ANY_FILE && types.isA(inputType, declared));
  const defaults = [...(keepsType ? [inputType] : []), ...(declared ? [declared] : [])];
  if (produces.length > 0) return [...new Set([...defaults.filter((type) => produces.includes(type)), ...produces])];
  // The original vocabulary has only canWrite to say which other types a program knows.
  const others = declared ? [] : canonical(application.canWrite).filter((type) => !type.endsWith('/*'));
  return [...new Set([...defaults, ...others])];
}

/** The type to write, or undefined if none is acceptable. */
export function chooseOutputType(
  types: TypeRegistry,
  offer: Offer,
  writable: readonly string[],
  wanted?: Wanted,
): string | undefined {
  if (!wanted) return writable[0];
  const { accept, implied } = wanted;
  const [best] = negotiate(accept, writable);
  if (best !== undefined || implied === undefined || offer.operation.conversion) return best;
  // An edit may be saved under a related name, such as CSV as .txt; a conversion must give what its name says.
  return writable.find((type) => types.isA(type, implied) || types.isA(implied, type));
}
