import type { Application } from '../catalog/application.js';
import type { Operation } from '../catalog/operation.js';
import type { Values } from '../catalog/template.js';
import { negotiate } from '../mime/accept.js';
import { bindForTypes, type Misfit } from './binding.js';
import type { Context } from './context.js';
import { byPreference, type FittingOffer, type Offer, offersOf } from './offers.js';
import { chooseOutputType, type Wanted, writableTypes } from './output-type.js';
import type { Program } from './programs.js';
import { distanceFrom } from './type-distance.js';

/** A capability that is ready to run: its program is found, its values are checked and its types are settled. */
export interface Step extends Offer {
  readonly program: Program;
  readonly values: Values;
  readonly inputType: string;
  /** Absent when the operation has no result. */
  readonly outputType: string | undefined;
}

export interface Query {
  readonly operation: Operation;
  readonly application?: Application | undefined;
  readonly values: Values;
  readonly wanted?: Wanted | undefined;
  /** The call's other options, which a hint repeats. */
  readonly flags?: readonly string[];
}

/** The candidates in order of preference, or the first test that left none. */
export type Candidates =
  | { readonly found: 'steps'; readonly steps: readonly Step[] }
  | { readonly found: 'wrong-type'; readonly offers: readonly Offer[] }
  | { readonly found: 'wrong-output'; readonly writable: readonly string[] }
  | { readonly found: 'wrong-values'; readonly misfits: readonly Misfit[] }
  | { readonly found: 'not-installed'; readonly applications: readonly Application[] };

export function queryOffers(context: Context, { operation, application }: Query): Offer[] {
  return offersOf(context.catalog, [operation]).filter((offer) => !application || offer.application === application);
}

/** The offers that take all of the types, in order of preference. */
export function fittingOffers(
  { types }: Context,
  offers: readonly Offer[],
  inputTypes: readonly string[],
): FittingOffer[] {
  const measures = inputTypes.map((type) => distanceFrom(types, type));
  const distanceOf = ({ capability }: Offer): number =>
    Math.max(...measures.map((measure) => measure(capability.takes)));
  return offers
    .map((offer) => ({ ...offer, distance: distanceOf(offer) }))
    .filter(({ distance }) => distance < Infinity)
    .sort(byPreference);
}

/** Chooses the capabilities for one job, whose inputs have the given types. */
export function findCandidates(context: Context, query: Query, inputTypes: readonly string[]): Candidates {
  const { types } = context;
  const [inputType = ''] = inputTypes;
  const offers = queryOffers(context, query);
  const fitting = fittingOffers(context, offers, inputTypes);
  if (fitting.length === 0) return { found: 'wrong-type', offers };

  const writable = fitting.map((offer) => writableTypes(types, offer, inputType));
  const allWritable = [...new Set(writable.flat())];
  const bound = fitting.flatMap((offer, at) => {
    const outputType = chooseOutputType(types, offer, writable[at] ?? [], query.wanted);
    if (query.wanted && outputType === undefined) return [];
    const program = context.locate(offer.application, offer.capability);
    return [{ offer, outputType, program, binding: bindForTypes(offer, query.values, inputTypes, outputType) }];
  });
  if (bound.length === 0) return { found: 'wrong-output', writable: allWritable };

  const steps = bound.flatMap(({ offer, outputType, program, binding }): Step[] =>
    program && !binding.misfit ? [{ ...offer, program, values: binding.values, inputType, outputType }] : [],
  );
  if (steps.length > 0) {
    const ranking = query.wanted ? negotiate(query.wanted.accept, allWritable).reverse() : [];
    const merit = ({ outputType = '' }: Step): number => ranking.indexOf(outputType);
    return { found: 'steps', steps: steps.sort((a, b) => merit(b) - merit(a)) };
  }

  // A value that is missing for an installed program is easier to mend than a program that is missing.
  const lacksValue = bound.some(({ program, binding }) => program && binding.misfit?.kind === 'missing');
  const absent = bound.filter(({ binding }) => !binding.misfit).map(({ offer }) => offer.application);
  if (absent.length > 0 && !lacksValue) return { found: 'not-installed', applications: [...new Set(absent)] };
  return { found: 'wrong-values', misfits: bound.flatMap(({ binding }) => binding.misfit ?? []) };
}
