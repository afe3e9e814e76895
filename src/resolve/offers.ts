import type { Application, Capability } from '../catalog/application.js';
import type { Catalog } from '../catalog/catalog.js';
import type { Operation, Parameter } from '../catalog/operation.js';
import { compare } from '../system/compare.js';

/** A capability with the operation and the application that it joins. */
export interface Offer {
  readonly operation: Operation;
  readonly application: Application;
  readonly capability: Capability;
}

export interface FittingOffer extends Offer {
  readonly distance: number;
}

export function offersOf(catalog: Catalog, operations: readonly Operation[]): Offer[] {
  const byIri = new Map(operations.map((operation) => [operation.iri, operation]));
  const offers: Offer[] = [];
  for (const application of catalog.applications) {
    for (const capability of application.capabilities) {
      const operation = byIri.get(capability.operation);
      if (operation) offers.push({ operation, application, capability });
    }
  }
  return offers;
}

/** The order of preference. It depends on the descriptors and the type alone, never on the rest of a batch. */
export function byPreference(a: FittingOffer, b: FittingOffer): number {
  return (
    a.application.entry - b.application.entry ||
    a.distance - b.distance ||
    b.capability.priority - a.capability.priority ||
    Number(a.application.gui) - Number(b.application.gui) ||
    complexityOf(a) - complexityOf(b) ||
    compare(a.application.id, b.application.id)
  );
}

/** The parameters that a capability makes use of: its own, and those of the operation that it mentions. */
export function parametersOf({ operation, capability: { uses, parameters } }: Offer): readonly Parameter[] {
  return operation.parameters.filter(({ name }) => uses.includes(name)).concat(parameters);
}

// The scale is 1 to 5; an application that does not say is taken for average.
function complexityOf({ application }: Offer): number {
  return application.complexity ?? 3;
}
