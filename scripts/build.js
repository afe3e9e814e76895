import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build, transform } from 'esbuild';

const root = join(import.meta.dirname, '..');
const shared = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  logLevel: 'warning',
  define: { 'globalThis.SFLUX_BUILD': JSON.stringify(Date.now().toString(36)) },
};

/** CommonJS starts faster than ES modules, but esbuild splits only the latter: split first, then convert. */
async function buildCommand() {
  const { outputFiles } = await build({
    ...shared,
    entryPoints: ['src/cli/main.ts'],
    outdir: 'dist/cli',
    outExtension: { '.js': '.cjs' },
    format: 'esm',
    mainFields: ['module', 'main'],
    splitting: true,
    external: ['sharp'],
    write: false,
  });
  for (const file of outputFiles) {
    const { code } = await transform(file.text, {
      format: 'cjs',
      supported: { 'dynamic-import': false },
      define: { 'import.meta.dirname': '__dirname' },
    });
    mkdirSync(dirname(file.path), { recursive: true });
    writeFileSync(file.path, code);
  }
}

function buildTool(name) {
  const entryPoints = [`src/tools/${name}/main.ts`];
  return build({ ...shared, entryPoints, outfile: `dist/tools/${name}.cjs`, format: 'cjs', external: ['sharp'] });
}

function buildLibrary() {
  const entryPoints = ['src/index.ts', 'src/load/precompile.ts'];
  const output = { outdir: 'dist/lib', entryNames: '[name]', format: 'esm', splitting: true };
  return build({ ...shared, ...output, entryPoints, packages: 'external' });
}

for (const folder of ['cli', 'tools', 'lib']) rmSync(join(root, 'dist', folder), { recursive: true, force: true });
await Promise.all([buildCommand(), buildTool('image'), buildTool('text'), buildLibrary()]);
const { precompileCatalog } = await import(pathToFileURL(join(root, 'dist/lib/precompile.js')));
await precompileCatalog();
