import { printable } from '../../system/quote.js';
import { painter } from '../output/colors.js';
import { count } from '../output/layout.js';
import { STDOUT } from '../output/streams.js';

/** A file, or without a path a type that stands for one. */
interface Subject {
  readonly path: string | null;
  readonly type: string;
}

const MOST_NAMED_FILES = 5;

/** What a listing is for: each file with its type, or of many files the number of each type. */
export function subjectLines(subjects: readonly Subject[]): string[] {
  const paint = painter(STDOUT);
  if (subjects.length <= MOST_NAMED_FILES) {
    return subjects.map(({ path, type }) => (path === null ? type : `${paint('bold', printable(path))}: ${type}`));
  }
  const counts = new Map<string, number>();
  for (const { type } of subjects) counts.set(type, (counts.get(type) ?? 0) + 1);
  return [...counts].map(([type, files]) => `${paint('bold', count(files, 'file'))}: ${type}`);
}
