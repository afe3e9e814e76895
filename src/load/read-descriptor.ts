import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { RdfError } from '../rdf/document.js';
import { MAX_BYTES, tooLarge } from '../rdf/limits.js';
import { readRdf } from '../rdf/read-rdf.js';
import { reasonOf } from '../system/error.js';
import { fsPath } from '../system/path-bytes.js';
import type { Descriptor } from './graph.js';
import type { Problem } from './problem.js';
import type { DescriptorFile } from './search-path.js';

/** One that cannot be read has no statements, and a problem that says why. */
export interface ReadDescriptor extends Descriptor {
  readonly problems: readonly Problem[];
}

export function readDescriptor({ path, entry, size, fault }: DescriptorFile): ReadDescriptor {
  try {
    if (fault) throw new RdfError(fault, 1);
    if (size > MAX_BYTES) throw tooLarge(1);
    return parseDescriptor(readFileSync(fsPath(path)), path, entry);
  } catch (error) {
    return unreadable(error, path, entry);
  }
}

/** Reads bytes as if they were the content of `file`. */
export function parseDescriptor(bytes: Uint8Array, file: string, entry: number): ReadDescriptor {
  try {
    const syntax = /\.ttl$/i.test(file) ? 'turtle' : undefined;
    const { statements, warnings } = readRdf(bytes, { base: pathToFileURL(file).href, syntax });
    const problems = warnings.map(
      ({ line, message }): Problem => ({ level: 'notice', source: { file, entry, line }, message }),
    );
    return { file, entry, statements, problems };
  } catch (error) {
    return unreadable(error, file, entry);
  }
}

function unreadable(error: unknown, file: string, entry: number): ReadDescriptor {
  const [line, hint] = error instanceof RdfError ? [error.line, error.hints[0]] : [1];
  const problem: Problem = { level: 'broken', source: { file, entry, line }, message: reasonOf(error), hint };
  return { file, entry, statements: [], problems: [problem] };
}
