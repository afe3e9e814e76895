export interface Glob {
  readonly type: string;
  readonly pattern: string;
  readonly weight: number;
  readonly caseSensitive: boolean;
}

export interface Globs {
  /** Whole names and `*.suffix` patterns, by their lower-case text. */
  readonly plain: ReadonlyMap<string, readonly Glob[]>;
  readonly wild: readonly (readonly [Glob, RegExp])[];
}

/** Reads globs2 files, most important first. Their lines are weight:type:pattern:flags. */
export function parseGlobs(files: readonly Buffer[]): Globs {
  const plain = new Map<string, Glob[]>();
  const wild: [Glob, RegExp][] = [];
  const replaced = new Set<string>();
  for (const file of files) {
    const earlier = new Set(replaced);
    for (const line of file.toString().split('\n')) {
      const [weight = '', type = '', pattern = '', flags = ''] = line.split(':');
      if (!/^\d+$/.test(weight) || !type.includes('/') || !pattern || earlier.has(type)) continue;
      const glob = { type, pattern, weight: Number(weight), caseSensitive: flags.split(',').includes('cs') };
      const key = pattern.toLowerCase();
      if (pattern === '__NOGLOBS__') replaced.add(type);
      else if (/[*?[]/.test(pattern.replace(/^\*\./, ''))) wild.push([glob, toRegExp(glob)]);
      // A case-sensitive pattern is listed a second time without its flag, for old readers.
      else if (!plain.get(key)?.some((other) => other.type === type && other.pattern === pattern)) {
        plain.set(key, [...(plain.get(key) ?? []), glob]);
      }
    }
  }
  return { plain, wild };
}

/** Of the patterns that match, those of the greatest weight, and among them the longest. */
export function matchGlobs({ plain, wild }: Globs, name: string): Glob[] {
  const suffixes = [...name.matchAll(/\./g)].map(({ index }) => `*${name.slice(index)}`);
  const found = [name, ...suffixes].flatMap((text) =>
    (plain.get(text.toLowerCase()) ?? []).filter((glob) => !glob.caseSensitive || glob.pattern === text),
  );
  if (found.length === 0) found.push(...wild.filter(([, pattern]) => pattern.test(name)).map(([glob]) => glob));
  const better = (a: Glob, b: Glob): number => b.weight - a.weight || b.pattern.length - a.pattern.length;
  const [best] = found.sort(better);
  return found.filter((glob) => best && better(glob, best) === 0);
}

function toRegExp({ pattern, caseSensitive }: Glob): RegExp {
  const source = pattern.replace(/\*+|\[!?[\w-]+\]|\W/g, (piece) => {
    if (piece.startsWith('*')) return '.*';
    if (piece === '?') return '.';
    return piece.length > 1 ? piece.replace('!', '^') : `\\${piece}`;
  });
  try {
    return new RegExp(`^${source}$`, caseSensitive ? 's' : 'is');
  } catch {
    // A range such as [z-a] holds nothing.
    return /$./;
  }
}
