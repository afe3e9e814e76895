import { vi } from 'vitest';
import { compileCatalog } from '../../src/load/compile-catalog.js';
import { descriptorsIn } from '../../src/load/search-path.js';
import { sandbox } from '../support/sandbox.js';

/** Compiles documents without the shipped ones. Each argument is a search-path entry: one text, or several. */
export function compile(...entries) {
  const box = sandbox();
  const files = entries.flatMap((texts, entry) => {
    const paths = [texts].flat().map((text, at) => box.write(`${entry}-${at}.rdf`, text));
    return descriptorsIn(paths).map((file) => ({ ...file, entry }));
  });
  return compileCatalog(files);
}

/** A sandbox whose home is this process's too, with nothing else on the search path. */
export function atHome() {
  const box = sandbox();
  for (const name of ['SFLUX_PATH', 'XDG_CONFIG_HOME', 'XDG_DATA_HOME', 'XDG_CACHE_HOME']) vi.stubEnv(name, '');
  vi.stubEnv('HOME', box.home);
  vi.stubEnv('XDG_DATA_DIRS', box.path('share'));
  return box;
}

/** A capability's command line as text. */
export function line({ items }) {
  const token = (each) => (typeof each === 'string' ? each : `<${each.name}${each.optional ? '?' : ''}>`);
  return items.flatMap(({ words }) => words.map((word) => word.map(token).join('')));
}
