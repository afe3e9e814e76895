import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';

/**
 * For `test.skipIf(lacks('ffmpeg'))`: whether any of the system programs is missing.
 * With SFLUX_TEST_NO_SKIP set, as in CI, a missing program fails the test file instead.
 */
export function lacks(...programs) {
  return programs.some((program) => unavailable(program, !isInstalled(program)));
}

/** The same for any other thing that a machine may not offer. */
export function unavailable(what, missing) {
  if (missing && process.env.SFLUX_TEST_NO_SKIP) throw new Error(`${what} is not available, and skips are failures`);
  return missing;
}

function isInstalled(program) {
  if (program.startsWith('/')) return existsSync(program);
  // Other programs are called convert too.
  if (program === 'convert') return /ImageMagick/.test(spawnSync('convert', ['-version']).stdout ?? '');
  return process.env.PATH.split(':').some((folder) => existsSync(join(folder, program)));
}
