import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';

const root = join(import.meta.dirname, '..');

/** Imports a TypeScript module that the library does not export. Node 20 cannot run one as it is. */
export async function importSource(path) {
  const outfile = join(root, 'node_modules/.cache', `${path.replaceAll('/', '-')}.mjs`);
  const options = { bundle: true, platform: 'node', format: 'esm', packages: 'external', logLevel: 'warning' };
  await build({ ...options, entryPoints: [join(root, path)], outfile });
  return import(pathToFileURL(outfile));
}
