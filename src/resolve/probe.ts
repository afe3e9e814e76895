import { readFileSync, statSync } from 'node:fs';
import type { Application } from '../catalog/application.js';
import { writeAtomically } from '../system/atomic-file.js';
import { cacheFolder } from '../system/folders.js';

const TIMEOUT_MS = 5000;
const REMEMBERED = 100;

/** Whether the program is the one that the descriptor means. The answer is cached until its file changes. */
export function passesProbe(path: string, { words, match }: NonNullable<Application['probe']>): boolean {
  const { size, ctimeMs, ino } = statSync(path);
  const key = JSON.stringify([path, size, ctimeMs, ino, words, match]);
  const file = `${cacheFolder()}/probes`;
  const answers = readAnswers(file);
  if (answers.includes(`${key} passes`)) return true;
  if (answers.includes(`${key} is another program`)) return false;

  const { stdout, stderr, status } = process.getBuiltinModule('node:child_process').spawnSync(path, words, {
    stdio: ['ignore', 'pipe', 'pipe'],
    encoding: 'utf8',
    timeout: TIMEOUT_MS,
    killSignal: 'SIGKILL',
  });
  const passes = new RegExp(match).test(`${stdout ?? ''}${stderr ?? ''}`);
  // A program that was killed or could not start (126 and 127) may do better next time.
  if (status !== null && status < 126) {
    remember(file, [...answers.slice(-REMEMBERED), `${key} ${passes ? 'passes' : 'is another program'}`]);
  }
  return passes;
}

function readAnswers(file: string): string[] {
  try {
    return readFileSync(file, 'utf8').split('\n');
  } catch {
    return [];
  }
}

function remember(file: string, answers: readonly string[]): void {
  try {
    writeAtomically(file, answers.join('\n'));
  } catch {
    // An unwritable cache costs time only.
  }
}
