import { digest } from '../system/digest.js';
import { childPath, realPath } from '../system/paths.js';

/** One of `count` shares of a list, counted from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** Tells whether an absolute path is the shard's. Neither the rest of the list nor the current folder's mount point matters. */
export function shardFilter({ index, count }: Shard): (absolute: string) => boolean {
  const here = childPath(realPath('.'), '');
  return (absolute) => digest(absolute.startsWith(here) ? absolute.slice(here.length) : absolute) % count === index - 1;
}
