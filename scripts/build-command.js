import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build, transform } from 'esbuild';

/** What `sflux ops` needs, which is also what most other commands start with. */
const START = ['src/cli/main.ts', 'src/cli/commands/ops.ts'];

// Commander loads node:child_process, and with it all of Node's streams, for a kind of subcommand that we never use.
const leanCommander = {
  name: 'lean-commander',
  setup(builder) {
    builder.onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      importer.includes('/commander/') ? { path: 'unused', namespace: 'empty' } : undefined,
    );
    builder.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: 'module.exports = {};' }));
  },
};

/** Builds dist/cli: the chunks, in the form that src/cli/boot loads, and that loader. */
export async function buildCommand(shared) {
  // CommonJS starts faster than ES modules, but esbuild splits only the latter: split first, then convert.
  const { outputFiles, metafile } = await build({
    ...shared,
    entryPoints: [START[0]],
    outdir: 'dist/cli',
    format: 'esm',
    mainFields: ['module', 'main'],
    splitting: true,
    external: ['sharp'],
    plugins: [leanCommander],
    metafile: true,
    write: false,
  });
  const start = startChunks(metafile.outputs);
  const packs = new Map();
  for (const { path, text } of outputFiles) {
    const name = basename(path);
    const pack = start.includes(name) ? 'main.js' : name;
    packs.set(pack, [...(packs.get(pack) ?? []), await asChunk(name, text)]);
  }
  const folder = join(shared.absWorkingDir, 'dist/cli');
  mkdirSync(folder, { recursive: true });
  for (const [name, chunks] of packs) writeFileSync(join(folder, name), `({\n${chunks.join(',\n')}\n})\n`);

  const define = { ...shared.define, 'import.meta.dirname': '__dirname' };
  await build({
    ...shared,
    define,
    entryPoints: ['src/cli/boot/boot.ts'],
    outfile: 'dist/cli/boot.cjs',
    format: 'cjs',
  });
}

function startChunks(outputs) {
  const paths = new Set(Object.keys(outputs).filter((path) => START.includes(outputs[path].entryPoint)));
  for (const path of paths) {
    for (const { kind, external, path: imported } of outputs[path].imports) {
      if (kind === 'import-statement' && !external) paths.add(imported);
    }
  }
  return [...paths].map((path) => basename(path));
}

async function asChunk(name, text) {
  const { code } = await transform(text, {
    format: 'cjs',
    supported: { 'dynamic-import': false },
    define: { 'import.meta.dirname': '__dirname' },
    minifyWhitespace: true,
    lineLimit: 200,
  });
  // The parentheses have V8 compile the function at once, instead of skimming it first.
  return `"./${name}": (function (module, require, __dirname) {"use strict";\n${code}})`;
}
