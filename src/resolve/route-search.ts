import type { Application } from '../catalog/application.js';
import type { TypeRegistry } from '../mime/registry.js';
import type { Conversion } from './conversions.js';
import { advance, kindOf, type Passage } from './media-kind.js';

/** A chain of conversions from the source, with what it costs. */
export interface Trail {
  readonly conversions: readonly Conversion[];
  readonly type: string;
  readonly cost: number;
  readonly passage: Passage;
  /** The user chose this stop, so the rules on kinds of media start afresh from it. */
  readonly resumed?: boolean;
}

export interface Search {
  readonly types: TypeRegistry;
  readonly graph: (type: string) => readonly Conversion[];
  /** Steps by other applications cost more. */
  readonly application?: Application | undefined;
  /** Also take steps whose program is not installed, as few as will do. */
  readonly withMissing?: boolean;
}

const COST = {
  step: 10,
  // A loss costs more than a detour of one step, and reading a type as its parent more than one of two.
  loss: 15,
  inherited: 25,
  changeOfKind: 5,
  otherApplication: 1,
  missingProgram: 1000,
};
const MOST_STEPS = 4;
/** How many ways to the same place are kept, for `--fallback`. */
const ALTERNATIVES = 3;

/** Every trail worth taking from the starts, the cheapest first. Ties break the same way every time. */
export function searchTrails(search: Search, starts: readonly Trail[]): Trail[] {
  const best = new Map<string, Trail[]>();
  let frontier = starts;
  for (let depth = 0; depth < MOST_STEPS; depth++) {
    const grown = frontier.flatMap((trail) => extend(search, trail));
    for (const trail of grown) {
      const place = placeOf(search, trail);
      best.set(place, [...(best.get(place) ?? []), trail].sort(byCost).slice(0, ALTERNATIVES));
    }
    const kept = new Set([...best.values()].flat());
    frontier = grown.filter((trail) => kept.has(trail));
  }
  return [...best.values()].flat().sort(byCost);
}

export function startAt(types: TypeRegistry, type: string): Trail {
  return { conversions: [], type, cost: 0, passage: { kind: kindOf(types, type), changes: 0, ended: false } };
}

export function valuesUsed({ conversions }: Trail): Set<string> {
  return new Set(conversions.flatMap(({ uses }) => uses));
}

export function passesThrough({ conversions }: Trail, application: Application | undefined): boolean {
  return !application || conversions.some((conversion) => conversion.application === application);
}

function extend({ types, graph, application, withMissing }: Search, trail: Trail): Trail[] {
  const { conversions } = trail;
  const isIntermediate = conversions.length > 0;
  if (trail.passage.ended) return [];
  return graph(trail.type).flatMap((next) => {
    if ((!next.program && !withMissing) || (next.inherited && isIntermediate)) return [];
    if (conversions.some(({ inputType }) => inputType === next.outputType)) return [];
    const passage = advance(trail.passage, kindOf(types, next.outputType), !isIntermediate || trail.resumed === true);
    if (!passage) return [];
    const losses = Number(next.capability.lossy) + Number(isIntermediate && types.describe(trail.type)?.lossy === true);
    const cost =
      COST.step +
      COST.loss * losses +
      COST.inherited * Number(next.inherited) +
      COST.changeOfKind * (passage.changes - trail.passage.changes) +
      COST.otherApplication * Number(application !== undefined && next.application !== application) +
      COST.missingProgram * Number(!next.program);
    return [{ conversions: [...conversions, next], type: next.outputType, cost: trail.cost + cost, passage }];
  });
}

// Trails compete only with those that can go on in the same ways and meet the same demands.
function placeOf({ application }: Search, trail: Trail): string {
  const { kind, changes, ended } = trail.passage;
  return [
    trail.type,
    kind,
    changes > 0,
    ended,
    passesThrough(trail, application),
    ...[...valuesUsed(trail)].sort(),
  ].join(' ');
}

// The sort is stable, so what is left of a tie goes to the preferred first step.
function byCost(a: Trail, b: Trail): number {
  const total = ({ conversions }: Trail, of: (conversion: Conversion) => number): number =>
    conversions.reduce((sum, conversion) => sum + of(conversion), 0);
  const lead = (of: (conversion: Conversion) => number): number => total(a, of) - total(b, of);
  return (
    a.cost - b.cost ||
    lead(({ application }) => application.entry) ||
    lead(({ distance }) => distance) ||
    lead(({ capability }) => -capability.priority)
  );
}
