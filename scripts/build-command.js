import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build, transform } from 'esbuild';
import { leanCommander } from './lean-commander.js';

const MAIN = 'src/cli/main.ts';
/** What `sflux ops` needs, which is also what most other commands start with. */
const START = [MAIN, 'src/cli/commands/ops.ts'];
const OWN_FOLDER = { 'import.meta.dirname': '__dirname' };
/** Each pass reads the source map of the one before, so that the last leads from a stack trace into src/. */
const MAPPED = { sourcemap: 'inline', sourcesContent: false };

/** Builds dist/cli: the chunks, in the form that src/cli/boot.ts loads, and that loader. */
export async function buildCommand(shared) {
  // CommonJS starts faster than ES modules, but esbuild splits only the latter: split first, then convert.
  const { outputFiles, metafile } = await build({
    ...shared,
    entryPoints: [MAIN],
    outdir: 'dist/cli',
    format: 'esm',
    mainFields: ['module', 'main'],
    splitting: true,
    external: ['sharp'],
    plugins: [leanCommander],
    ...MAPPED,
    metafile: true,
    write: false,
  });
  const chunks = new Map(outputFiles.map(({ path, text }) => [`./${basename(path)}`, text]));
  const start = startChunks(metafile.outputs);
  const files = [...chunks].filter(([name]) => !start.has(name));
  files.push(['./start.js', await joinChunks(shared, start, chunks)]);

  const folder = join(shared.absWorkingDir, 'dist/cli');
  mkdirSync(folder, { recursive: true });
  await Promise.all(
    files.map(async ([name, text]) => {
      const { code, map } = await asFunction(text);
      writeFileSync(join(folder, name), code);
      writeFileSync(join(folder, `${name}.map`), map);
    }),
  );
  const boot = { entryPoints: ['src/cli/boot.ts'], outfile: 'dist/cli/boot.cjs', format: 'cjs' };
  const commands = readdirSync(join(shared.absWorkingDir, 'src/cli/commands')).map((name) => basename(name, '.ts'));
  const define = { ...shared.define, ...OWN_FOLDER, SFLUX_COMMANDS: JSON.stringify(commands) };
  await build({ ...shared, ...boot, define });
}

/** The chunks that START needs, each with the names that it exports. */
function startChunks(outputs) {
  const paths = new Set(Object.keys(outputs).filter((path) => START.includes(outputs[path].entryPoint)));
  for (const path of paths) {
    for (const { kind, external, path: imported } of outputs[path].imports) {
      if (kind === 'import-statement' && !external) paths.add(imported);
    }
  }
  return new Map([...paths].map((path) => [`./${basename(path)}`, outputs[path].exports]));
}

/** One module whose default export holds the exports of each chunk: as values, since getters are slow to load. */
async function joinChunks(shared, exportsByChunk, chunks) {
  const fromMemory = {
    name: 'chunks',
    setup(builder) {
      builder.onResolve({ filter: /^\.\// }, ({ path, kind }) =>
        kind === 'dynamic-import' ? { path, external: true } : { path, namespace: 'chunk' },
      );
      builder.onLoad({ filter: /./, namespace: 'chunk' }, ({ path }) => ({ contents: chunks.get(path) }));
    },
  };
  const joined = [...exportsByChunk].map(([chunk, names], at) => ({
    line: `import * as chunk${at} from "${chunk}";`,
    entry: `"${chunk}": { ${names.map((name) => `${name}: chunk${at}.${name}`).join()} }`,
  }));
  const contents = `${joined.map(({ line }) => line).join('')} export default { ${joined.map(({ entry }) => entry)} };`;
  const { outputFiles } = await build({
    ...shared,
    ...MAPPED,
    stdin: { contents },
    format: 'esm',
    plugins: [fromMemory],
    write: false,
  });
  return outputFiles[0].text;
}

function asFunction(text) {
  return transform(text, {
    ...MAPPED,
    sourcemap: 'external',
    format: 'cjs',
    supported: { 'dynamic-import': false },
    define: OWN_FOLDER,
    // Names stay, since a stack trace shows them.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    banner: '(function (module, require, __dirname) {"use strict";',
    footer: '})',
  });
}
