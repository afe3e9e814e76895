import { readFileSync } from 'node:fs';
import type { Quad, Term } from 'n3';
import type { Catalog, Described } from '../catalog/catalog.js';
import { APPS, localName, SX, TYPE_DATA } from '../rdf/iris.js';
import { once } from '../system/once.js';
import { usual } from './graph.js';
import { unpackCatalog } from './packed-catalog.js';
import { type ReadDescriptor, readDescriptor } from './read-descriptor.js';
import type { DescriptorFile } from './search-path.js';
import { precompiledFor, shippedEndOf } from './shipped-catalog.js';
import type { Sources } from './walk-graph.js';

/** The namespaces in which the shipped descriptors name things. */
const OURS = /^(http:\/\/sflow\.org\/data\/|urn:sflux:(?!vocab#|user:|saved#))/;

/** The shipped end of a search path. Its files are parsed again only for descriptors that could change what they say. */
export class Shipped {
  /** The rest of the search path. */
  readonly others: readonly DescriptorFile[];
  readonly #read: () => ReadDescriptor[];
  readonly #base: () => Catalog | undefined;
  readonly #reaches: (quad: Quad) => boolean;

  /** `compiled` is the catalog of the shipped files alone, if there is one. */
  constructor(files: readonly DescriptorFile[], compiled = unpacked(precompiledFor(files))) {
    const ours = shippedEndOf(files);
    this.others = files.filter((one) => !ours.includes(one));
    this.#read = once(() => ours.map(readDescriptor));
    this.#base = once(() => compiled && placed(compiled, ours[0]?.entry ?? 0));
    this.#reaches = compiled ? reachTest(compiled, ours) : () => true;
  }

  /** What to walk for these descriptors and the shipped ones. */
  after(added: readonly ReadDescriptor[]): Sources {
    const reaches = added.some(({ statements }) => statements.some(({ quad }) => this.#reaches(quad)));
    const base = reaches ? undefined : this.#base();
    return base ? { descriptors: added, base } : this.parsedAfter(added);
  }

  /** The same with every statement of the shipped ones. */
  parsedAfter(added: readonly ReadDescriptor[]): Sources {
    return { descriptors: [...added, ...this.#read()] };
  }
}

function unpacked(bytes: Buffer | undefined): Catalog | undefined {
  return bytes && unpackCatalog(bytes);
}

/** It was compiled as the only entry of its search path. */
function placed(catalog: Catalog, entry: number): Catalog {
  const moved = <T extends Described>(things: readonly T[]): T[] => things.map((one) => ({ ...one, entry }));
  const { categories, operations, applications } = catalog;
  return {
    ...catalog,
    categories: moved(categories),
    operations: moved(operations),
    applications: moved(applications),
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
