import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { outcomeJson } from '../../src/cli/batch/outcome-json.js';
import { once } from '../../src/system/once.js';
import { ROOT } from './sandbox.js';

const library = once(() => import(pathToFileURL(join(ROOT, 'dist/lib/index.js')).href).then(({ open }) => open()));

/**
 * Runs a request in a sandbox through the built library, and gives its jobs as `--json` would print them.
 * That spares a start of sflux, but knows only the shipped descriptors, and is not for concurrent tests.
 */
export function runInLibrary(box, request) {
  return inside(box, async () => {
    const outcomes = await (await library()).run(request);
    return outcomes.map((outcome) => JSON.parse(JSON.stringify(outcomeJson(outcome, request.operation))));
  });
}

async function inside({ cwd, env }, work) {
  const outside = { cwd: process.cwd(), env: { ...process.env } };
  moveTo({ cwd, env });
  try {
    return await work();
  } finally {
    moveTo(outside);
  }
}

function moveTo({ cwd, env }) {
  process.chdir(cwd);
  for (const name of Object.keys(process.env)) if (!(name in env)) delete process.env[name];
  Object.assign(process.env, env);
}
