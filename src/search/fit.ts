import type { TypeRegistry } from '../mime/registry.js';
import { isWorkbook } from '../resolve/chain/capacity.js';
import { kindOf } from '../resolve/media-kind.js';
import { ANY_FILE_DISTANCE, CONTENT_DISTANCE, distanceFrom, type Measure } from '../resolve/type-distance.js';
import type { Entry } from './entries.js';

const HOWS = ['proper', 'inherited', 'bytes'] as const;

/** How an entry takes a file: as what it is made for, as a kind of that, or as any bytes. */
export interface Fit {
  readonly how: (typeof HOWS)[number];
  readonly from: string;
  /** The type that the run converts the file to first. */
  readonly through?: string | undefined;
}

/** Gives an entry's best fit for any of some types. */
export type Fitter = (entry: Entry, types: readonly string[]) => Fit | undefined;

export function createFitter(types: TypeRegistry): Fitter {
  const measures = new Map<string, Measure>();
  const distanceOf = ({ takes }: Entry, type: string): number => {
    const measure = measures.get(type) ?? distanceFrom(types, type);
    measures.set(type, measure);
    return measure(takes);
  };

  const fitOf = (entry: Entry, from: string): Fit | undefined => {
    const distance = distanceOf(entry, from);
    if (distance === 0 || distance === CONTENT_DISTANCE) return { how: 'proper', from };
    // A CSV file is a text, but nobody thinks of a Word file as a ZIP archive.
    const isText = distance < ANY_FILE_DISTANCE && (from.startsWith('text/') || types.isA(from, 'text/plain'));
    if (distance < Infinity) return { how: isText ? 'inherited' : 'bytes', from };
    if (entry.converts) return undefined;
    // A workbook is sorted as a table, and the words of a document are counted in its text.
    if (distanceOf(entry, 'text/csv') === 0 && isWorkbook(types, from))
      return { how: 'proper', from, through: 'text/csv' };
    const readsText = entry.reports && distanceOf(entry, 'text/plain') === 0 && kindOf(types, from) === 'document';
    return readsText ? { how: 'inherited', from, through: 'text/plain' } : undefined;
  };

  // Each word of each question asks this of every entry.
  const known = new WeakMap<Entry, Map<string, Fit | undefined>>();
  return (entry, named) => {
    const fits = known.get(entry) ?? new Map<string, Fit | undefined>();
    known.set(entry, fits);
    let best: Fit | undefined;
    for (const type of named) {
      if (!fits.has(type)) fits.set(type, fitOf(entry, type));
      const fit = fits.get(type);
      if (fit && (!best || HOWS.indexOf(fit.how) < HOWS.indexOf(best.how))) best = fit;
    }
    return best;
  };
}
