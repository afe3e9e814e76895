import { readDatabaseFiles } from '../../mime/freedesktop.js';
import type { TypeRegistry } from '../../mime/registry.js';
import { once } from '../../system/once.js';
import { clear, type Evidence, hint, WEIGHT } from '../evidence.js';
import { byName, isNoncommittal } from '../name.js';
import type { Sample } from '../sample.js';
import { textForm } from '../text/form.js';
import { matchGlobs, parseGlobs } from './globs.js';
import { type MagicMatch, matchSections, parseSections, type Section } from './magic.js';

/** Asks the system's shared-mime-info database, which is read once and only as far as it is needed. */
export function freedesktopAsker(): (sample: Sample, types: TypeRegistry) => Evidence[] {
  const globs = once(() => parseGlobs(readDatabaseFiles('globs2')));
  const sections = once(() => parseSections(readDatabaseFiles('magic')));
  let textSections: Section[] | undefined;
  return (sample, types) => {
    const { name, head } = sample;
    const named = name && !isNoncommittal(name) ? matchGlobs(globs(), name) : [];
    const candidates = (): Section[] => {
      if (!textForm(sample)) return sections();
      // Our own rules for a declared type are stricter, and have had their say.
      textSections ??= sections().filter(({ type, priority }) => priority >= 50 && mayGuess(type, types));
      return textSections;
    };
    const matches = head.length > 0 ? matchSections(candidates(), sample) : [];
    const evidence = named.map(({ type, pattern }) => byName(type, WEIGHT.listed, `its name matches ${pattern}`));
    for (const match of matches) {
      const weighed = weigh(match, sample, types);
      if (weighed) return [...evidence, weighed];
    }
    return evidence;
  };
}

function mayGuess(type: string, types: TypeRegistry): boolean {
  return types.describe(type) === undefined && types.isA(types.canonical(type), 'text/plain');
}

/** The database expects names to come first, so much of its magic is too loose to stand alone. */
function weigh({ type, priority, bytes }: MagicMatch, sample: Sample, types: TypeRegistry): Evidence | undefined {
  const reason = `matches its magic, of priority ${priority}`;
  if (textForm(sample)) {
    const ordinaryWords = /^\s*[A-Z]?[a-z :]*$/.test(bytes);
    return ordinaryWords || bytes.length < 4 ? undefined : hint(type, reason);
  }
  const declared = types.describe(type) !== undefined;
  const telling = bytes.replaceAll('\0', '').length;
  if (telling < 3) return undefined;
  const isSure = telling >= 8 && !declared && !types.isA(types.canonical(type), 'text/plain');
  return isSure ? clear(type, reason) : hint(type, reason);
}
