import type { Catalog } from '../catalog/catalog.js';
import { shellWord } from '../system/quote.js';
import { Shipped } from './beside-shipped.js';
import { type Problem, toFinding } from './problem.js';
import { readDescriptor } from './read-descriptor.js';
import type { DescriptorFile } from './search-path.js';
import { type Sources, walk } from './walk-graph.js';

/** Reads the files and walks what they say. A broken one is left out whole, with one warning. */
export function compileCatalog(files: readonly DescriptorFile[]): Promise<Catalog> {
  const shipped = new Shipped(files);
  return compileDescriptors(shipped.after(shipped.others.map(readDescriptor)));
}

export async function compileDescriptors(all: Sources): Promise<Catalog> {
  let sources = all;
  const warnings = sources.descriptors.flatMap(({ problems }) => problems);
  for (;;) {
    const { catalog, graph } = walk(sources);
    const culprits = firstFaults(graph.problems);
    if (culprits.size === 0) return { ...catalog, warnings: await Promise.all(warnings.map(skipped).map(toFinding)) };
    warnings.push(...culprits.values());
    sources = { ...sources, descriptors: sources.descriptors.filter(({ file }) => !culprits.has(file)) };
  }
}

/** The first fault of each broken file in the earliest entry that has any: later entries may be sound without them. */
function firstFaults(problems: readonly Problem[]): Map<string, Problem> {
  const broken = problems.filter(({ level }) => level === 'broken').sort((a, b) => a.source.entry - b.source.entry);
  const earliest = broken.filter(({ source }) => source.entry === broken[0]?.source.entry);
  return new Map(
    earliest.sort((a, b) => b.source.line - a.source.line).map((problem) => [problem.source.file, problem]),
  );
}

function skipped(problem: Problem): Problem {
  if (problem.level !== 'broken') return problem;
  const hint = problem.hint ?? `sflux check ${shellWord(problem.source.file)}`;
  return { ...problem, message: `descriptor skipped: ${problem.message}`, hint };
}
