import { ANY_FILE, type TypeRegistry } from '../mime/registry.js';
import { type Evidence, WEIGHT } from './evidence.js';

export interface Candidate {
  readonly type: string;
  /** The detectors that named it. */
  readonly detectors: readonly string[];
  /** Why, a line for each piece of evidence. */
  readonly reasons: readonly string[];
  /** The content speaks against it. */
  readonly contradicted: boolean;
}

/** Evidence, with its type made canonical, and who gave it. */
export interface Testimony extends Evidence {
  readonly detector: string;
}

export interface Ranking {
  /** Best first. */
  readonly candidates: readonly Candidate[];
  /** Whether the wider lists could add nothing to the first. */
  readonly settled: boolean;
}

interface Tally {
  readonly type: string;
  readonly own: readonly Testimony[];
  readonly score: number;
  readonly named: boolean;
  /** It has clear content behind it, its own or an ancestor's. */
  readonly proven: boolean;
  /** Some content evidence counts for it. */
  readonly seen: boolean;
  readonly excluded: boolean;
}

/** Adds up the evidence for each type. Ties go to the type that was named first. */
export function rank(evidence: readonly Testimony[], types: TypeRegistry, nameFirst: boolean): Ranking {
  const named = new Set(evidence.map(({ type }) => type));
  named.delete(ANY_FILE);
  const tallies = [...named].map((type) => tally(type, evidence, types));
  const leads = (one: Tally) => Number(nameFirst && one.named);
  tallies.sort((a, b) => leads(b) - leads(a) || Number(a.excluded) - Number(b.excluded) || b.score - a.score);
  const [best] = tallies;
  const candidates = tallies.map((one) => ({
    type: one.type,
    detectors: [...new Set(one.own.map(({ detector }) => detector))],
    reasons: one.own.map(({ detector, reason }) => `${detector}: ${reason}`),
    contradicted:
      !leads(one) && (one.excluded || (best?.proven === true && !one.proven && !types.isA(best.type, one.type))),
  }));
  return { candidates, settled: best !== undefined && isSettled(best, nameFirst) };
}

/**
 * Evidence for zip is evidence for docx too, which is how the most specific type wins.
 * A mere hint gets no such help: a .txt file that looks a little like CSV stays plain text.
 */
function tally(type: string, evidence: readonly Testimony[], types: TypeRegistry): Tally {
  const own = evidence.filter((piece) => piece.type === type);
  const named = own.some(({ fromName }) => fromName);
  const strongest = Math.max(...own.map(({ weight }) => weight));
  const helps = (piece: Testimony) =>
    (piece.type !== ANY_FILE && types.isA(type, piece.type)) || (named && piece.allows?.(type, types));
  const counted = named || strongest >= WEIGHT.clear ? evidence.filter(helps) : own;
  return {
    type,
    own,
    named,
    score: counted.reduce((sum, { weight }) => sum + weight, 0),
    proven: counted.some(({ weight }) => weight >= WEIGHT.clear),
    seen: counted.some(({ fromName }) => !fromName),
    excluded: strongest < WEIGHT.override && evidence.some((piece) => piece.excludes?.(type, types)),
  };
}

function isSettled(best: Tally, nameFirst: boolean): boolean {
  if (best.named) return nameFirst || (best.seen && !best.excluded);
  return !nameFirst && best.proven && !best.own.some(({ allows }) => allows);
}
