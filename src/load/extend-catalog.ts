import type { Quad } from 'n3';
import type { Catalog } from '../catalog/catalog.js';
import { APPLICATION_DATA, SX, TYPE_DATA } from '../rdf/iris.js';
import { compileDescriptors } from './compile-catalog.js';
import { type Descriptor, usual } from './graph.js';
import { readDescriptor } from './read-descriptor.js';
import { type DescriptorFile, isShipped, isShippedApplication } from './search-path.js';

/**
 * What `compileCatalog` gives for files that end with the shipped ones, whose own catalog is `shipped`.
 * Its applications are most of the work, and are taken over as they are unless another file could change them.
 */
export async function extendCatalog(shipped: Catalog, files: readonly DescriptorFile[]): Promise<Catalog> {
  const others = files.filter(({ path }) => !isShippedApplication(path)).map(readDescriptor);
  const described = new Set(quadsOf(others.filter(({ file }) => isShipped(file))).map(({ subject }) => subject.value));
  const added = quadsOf(others.filter(({ file }) => !isShipped(file)));
  if (added.some((quad) => couldChangeApplications(quad, described))) {
    const applications = files.filter(({ path }) => isShippedApplication(path)).map(readDescriptor);
    return compileDescriptors([...others, ...applications]);
  }
  const catalog = await compileDescriptors(others);
  const entry = files.at(-1)?.entry ?? 0;
  return {
    ...catalog,
    applications: [...catalog.applications, ...shipped.applications.map((one) => ({ ...one, entry }))],
  };
}

/** An application is read from its own nodes, its operations and the names of its types. */
function couldChangeApplications({ subject, predicate, object }: Quad, described: ReadonlySet<string>): boolean {
  return (
    described.has(usual(subject).value) ||
    subject.value.startsWith(TYPE_DATA) ||
    predicate.value === `${SX}alias` ||
    [subject, object].some(({ value }) => value.startsWith(APPLICATION_DATA))
  );
}

function quadsOf(descriptors: readonly Descriptor[]): Quad[] {
  return descriptors.flatMap(({ statements }) => statements.map(({ quad }) => quad));
}
