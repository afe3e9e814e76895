import { type Accept, negotiate } from '../mime/accept.js';
import { ANY_FILE, type TypeRegistry } from '../mime/registry.js';
import type { Detected } from './detection.js';

/** Of the types that a file can pass for, the one that `accept` likes best. A CSV file passes for plain text too. */
export function acceptedType({ type, candidates }: Detected, accept: Accept, types: TypeRegistry): string | undefined {
  const rivals = candidates.filter(({ contradicted }) => !contradicted).map((candidate) => candidate.type);
  // Every file is an octet stream, so a range such as application/* must not let every file in by it.
  const asksForAny = accept.some(({ range }) => range === ANY_FILE);
  const ancestors = types.ancestors(type).filter((ancestor) => asksForAny || ancestor !== ANY_FILE);
  return negotiate(accept, [type, ...ancestors, ...rivals])[0];
}
