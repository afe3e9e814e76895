import type { Application } from '../catalog/application.js';
import type { Operation } from '../catalog/operation.js';
import { type Values, withTypes } from '../catalog/template.js';
import type { Step } from '../command/step.js';
import { negotiate } from '../mime/accept.js';
import { bindForTypes, type Misfit } from './binding.js';
import type { Context } from './context.js';
import { type NotInstalled, notInstalled } from './missing-programs.js';
import { byPreference, type FittingOffer, type Offer, offersOf } from './offers.js';
import { chooseOutputType, type Wanted, writableTypes } from './output-type.js';
import { distanceFrom } from './type-distance.js';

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
  | NotInstalled;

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
    const binding = bindForTypes(offer, query.values, inputTypes, outputType);
    const scope = binding.misfit ? undefined : withTypes(binding.values, inputType, outputType);
    return [{ offer, outputType, program: context.locate(offer.application, offer.capability, scope), binding }];
  });
  if (bound.length === 0) return { found: 'wrong-output', writable: allWritable };

  const steps = bound.flatMap(({ offer, outputType, program, binding }): Step[] =>
    program && !binding.misfit ? [{ ...offer, program, values: binding.values, inputType, outputType }] : [],
  );
  if (steps.length > 0) {
    const ranking = query.wanted ? negotiate(query.wanted.accept, allWritable).reverse() : [];
    const merit = ({ outputType = '' }: Step): number => ranking.indexOf(outputType);
    return { found: 'steps', steps: withAlternatives(steps.sort((a, b) => merit(b) - merit(a))) };
  }

  // A value that is missing for an installed program is easier to mend than a program that is missing.
  const lacksValue = bound.some(({ program, binding }) => program && binding.misfit?.kind === 'missing');
  const absent = bound.filter(({ binding }) => !binding.misfit).map(({ offer }) => offer);
  if (absent.length > 0 && !lacksValue) return notInstalled(absent);
  return { found: 'wrong-values', misfits: bound.flatMap(({ binding }) => binding.misfit ?? []) };
}

/** Gives each step whose capability suits only certain files those after it that write the same type. */
export function withAlternatives<T extends Omit<Step, 'program'> & Partial<Pick<Step, 'program'>>>(
  steps: readonly T[],
): T[] {
  return steps.map((step, at) => {
    if (!step.capability.conditions.some(({ late }) => late)) return step;
    return {
      ...step,
      otherwise: steps.slice(at + 1).filter((one) => one.program && one.outputType === step.outputType),
    };
  });
}
