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

/** A file that cannot be read has no statements, and a problem that says why. */
export function readDescriptor({
  path: file,
  entry,
  size,
  fault,
}: DescriptorFile): Descriptor & { problems: Problem[] } {
  const at = (line: number) => ({ file, entry, line });
  try {
    if (fault) throw new RdfError(fault, 1);
    if (size > MAX_BYTES) throw tooLarge(1);
    const syntax = /\.ttl$/i.test(file) ? 'turtle' : undefined;
    const { statements, warnings } = readRdf(readFileSync(fsPath(file)), { base: pathToFileURL(file).href, syntax });
    const problems = warnings.map(({ line, message }): Problem => ({ level: 'notice', source: at(line), message }));
    return { file, entry, statements, problems };
  } catch (error) {
    const [line, hint] = error instanceof RdfError ? [error.line, error.hints[0]] : [1];
    return {
      file,
      entry,
      statements: [],
      problems: [{ level: 'broken', source: at(line), message: reasonOf(error), hint }],
    };
  }
}
