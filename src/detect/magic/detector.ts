import { configFolder, homeFolder } from '../../system/folders.js';
import { once, onceLoaded } from '../../system/once.js';
import { type Detector, WEIGHT } from '../evidence.js';
import { readUserFiles, type Warn } from '../user-files.js';

/** The user's own rules. The first that matches decides, and beats every other detector. */
export function magicDetector(named: readonly string[], warn: Warn): Detector {
  const files = once(() => {
    const usual = [`${configFolder()}/magic.mime`, `${homeFolder()}/.magic.mime`, '/etc/magic.mime'];
    // Distributions ship an /etc/magic.mime with nothing but comments.
    return readUserFiles(named, usual, warn).filter(({ lines }) => lines.some((line) => /^\s*[^\s#]/.test(line)));
  });
  const withRules = onceLoaded(async () => {
    const [{ parseMagic }, { matchMagic }] = await Promise.all([import('./parse.js'), import('./match.js')]);
    return { rules: files().flatMap((file) => parseMagic(file, warn)), matchMagic };
  });
  // A mistake in the call is reported now, not as the fault of the first file.
  if (named.length > 0) files();
  return {
    name: 'magic',
    detect(sample) {
      if (files().length === 0) return [];
      return withRules(({ rules, matchMagic }) => {
        const rule = matchMagic(rules, sample);
        return rule?.type ? [{ type: rule.type, weight: WEIGHT.rule, reason: `matches ${rule.place}` }] : [];
      });
    },
  };
}
