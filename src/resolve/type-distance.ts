import { ANY_FILE, type TypeRegistry } from '../mime/registry.js';

/** A parent is at most this far away; a content type such as `image/*` is further. */
export const CONTENT_DISTANCE = 100;
export const ANY_FILE_DISTANCE = 1000;

/** How well a capability's types fit a file's type: 0 is exactly, Infinity is not at all. */
export type Measure = (takes: readonly string[]) => number;

export function distanceFrom(types: TypeRegistry, type: string): Measure {
  const distances = new Map<string, number>();
  const lineage = [types.canonical(type), ...types.ancestors(type)];
  for (const [steps, name] of [...lineage.entries()].reverse()) {
    distances.set(name, name === ANY_FILE ? ANY_FILE_DISTANCE : steps);
    if (name === ANY_FILE && steps > 0) continue;
    for (const content of [name.split('/')[0], types.describe(name)?.content]) {
      if (content) distances.set(`${content}/*`, CONTENT_DISTANCE + steps);
    }
  }
  const nearer = (nearest: number, taken: string): number =>
    Math.min(nearest, distances.get(types.canonical(taken)) ?? Infinity);
  // Many capabilities share one list.
  const measured = new Map<readonly string[], number>();
  return (takes) => {
    const distance = measured.get(takes) ?? takes.reduce(nearer, Infinity);
    measured.set(takes, distance);
    return distance;
  };
}
