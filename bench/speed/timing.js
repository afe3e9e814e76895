import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '../..');
export const CORES = availableParallelism();
export const SFLUX = [process.execPath, join(ROOT, 'bin/sflux.js')];

/**
 * The median milliseconds of each named argv, by hyperfine without a shell. A command that fails ends the benchmark.
 * The commands take turns for several rounds, so that a drift in the machine's speed touches all of them alike.
 */
export function medians(commands, { rounds, runs = 1, warmup = 0, prepare, env }) {
  const times = Object.keys(commands).map(() => []);
  for (let round = 0; round < rounds; round++) {
    const flags = [
      '--shell=none',
      '--style=none',
      `--runs=${runs}`,
      `--warmup=${warmup}`,
      '--export-json=../times.json',
    ];
    const words = [
      ...flags,
      ...(prepare ? ['--prepare', quoted(prepare)] : []),
      ...Object.values(commands).map(quoted),
    ];
    execFileSync('hyperfine', words, { env: { ...process.env, ...env }, stdio: 'pipe' });
    const { results } = JSON.parse(readFileSync('../times.json', 'utf8'));
    for (const [at, result] of results.entries()) times[at].push(...result.times);
  }
  return Object.fromEntries(Object.keys(commands).map((name, at) => [name, 1000 * median(times[at])]));
}

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** What a command prints, by line. */
export function linesOf([program, ...words]) {
  return execFileSync(program, words, { encoding: 'utf8', maxBuffer: Infinity }).split('\n').slice(0, -1);
}

function quoted(argv) {
  return argv.map((word) => `'${String(word).replaceAll("'", "'\\''")}'`).join(' ');
}
