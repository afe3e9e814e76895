import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');

// `npm install -g git+…` runs this script without development dependencies, and passes its own settings down.
if (!['esbuild', 'typescript'].every((name) => existsSync(join(root, 'node_modules', name)))) {
  const flags = ['--include=dev', '--ignore-scripts', '--global=false', '--location=project', '--prefix', root];
  execFileSync(process.execPath, [process.env.npm_execpath, 'ci', ...flags], { cwd: root, stdio: ['ignore', 2, 2] });
}

await import('./build.js');
execFileSync(process.execPath, [join(root, 'node_modules/typescript/bin/tsc'), '--emitDeclarationOnly'], {
  cwd: root,
  stdio: ['ignore', 2, 2],
});
