import { readFileSync } from 'node:fs';
import type { Quad, Term } from 'n3';
import type { Catalog, Described } from '../catalog/catalog.js';
import { APPS, localName, SX, TYPE_DATA } from '../rdf/iris.js';
import { once } from '../system/once.js';
import { compileDescriptors } from './compile-catalog.js';
import { usual } from './graph.js';
import { readDescriptor } from './read-descriptor.js';
import { type DescriptorFile, isShipped, shippedFolderOf } from './search-path.js';

/** The namespaces in which the shipped descriptors name things. */
const OURS = /^(http:\/\/sflow\.org\/data\/|urn:sflux:(?!vocab#|user:|saved#))/;

/**
 * What `compileCatalog` gives for files that end with the shipped ones, whose own catalog is `shipped`.
 * Those are parsed again only if the other files could change what they say.
 */
export async function extendCatalog(shipped: Catalog, files: readonly DescriptorFile[]): Promise<Catalog> {
  const ours = files.filter(({ path }) => isShipped(path));
  const added = files.filter(({ path }) => !isShipped(path)).map(readDescriptor);
  const reaches = reachTest(shipped, ours);
  if (added.some(({ statements }) => statements.some(({ quad }) => reaches(quad))))
    return compileDescriptors([...added, ...ours.map(readDescriptor)]);

  let own = await compileDescriptors(added, shipped);
  if (own.types.length > 0) {
    // A type may have the name of a shipped one, whose description it then shares.
    const types = ours.filter(({ path }) => shippedFolderOf(path) === 'mimetypes');
    own = await compileDescriptors([...added, ...types.map(readDescriptor)], shipped);
  }
  const entry = files.at(-1)?.entry ?? 0;
  const after = <T extends Described>(first: readonly T[], taken: readonly T[]): T[] => [
    ...first.filter(({ iri }) => !taken.some((one) => one.iri === iri)),
    ...taken.map((one) => ({ ...one, entry })),
  ];
  const glossaries = [own.glossary, shipped.glossary].filter((one) => one !== undefined);
  return {
    ...own,
    types: own.types.length > 0 ? own.types : shipped.types,
    categories: after(own.categories, shipped.categories),
    operations: after(own.operations, shipped.operations),
    applications: after(own.applications, shipped.applications),
    facts: [...(own.facts ?? []), ...(shipped.facts ?? [])],
    glossary: {
      terms: glossaries.flatMap(({ terms }) => terms),
      examples: glossaries.flatMap(({ examples }) => examples),
    },
  };
}

/** Finds the statements that do more with a shipped thing than to take a type, join a category or perform an operation. */
function reachTest({ operations, categories }: Catalog, ours: readonly DescriptorFile[]): (quad: Quad) => boolean {
  const isShippedName = nameTest(ours);
  return ({ subject, predicate, object }) => {
    if (predicate.value === `${SX}alias` || isShippedName(subject)) return true;
    const isIt = ({ iri }: Described): boolean => iri === usual(object).value;
    const isPerformed = predicate.value === `${APPS}operation` && operations.some(isIt);
    return !(object.value.startsWith(TYPE_DATA) || isPerformed || categories.some(isIt)) && isShippedName(object);
  };
}

/** A user may name things in our namespaces too. A name that no shipped file even mentions is the user's own. */
function nameTest(ours: readonly DescriptorFile[]): (term: Term) => boolean {
  const names = once(() => {
    const text = ours.map(({ path }) => readFileSync(path, 'latin1')).join();
    return new Set(text.match(/(?<=[#;]|ID=")[\w.+-]+/g));
  });
  return (term) => OURS.test(usual(term).value.trim()) && names().has(localName(term.value.trim()));
}
