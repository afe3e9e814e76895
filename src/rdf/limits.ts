import { RdfError } from './document.js';

/** Of one document, also once its entities are expanded. */
export const MAX_BYTES: number = 8 * 1024 * 1024;
export const MAX_DEPTH = 256;

export function tooLarge(line: number, when = ''): RdfError {
  return new RdfError(`larger than the limit of ${MAX_BYTES / 1024 / 1024} MiB${when}`, line);
}

export function tooDeep(line: number): RdfError {
  return new RdfError(`nested deeper than the limit of ${MAX_DEPTH} levels`, line);
}
