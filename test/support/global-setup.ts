import { existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Runs once, before the test files, which inherit its environment. `inject('scratch')` is a folder for the whole run. */
export default function setup(project) {
  const hasOffice = process.env.PATH.split(':').some((folder) => existsSync(join(folder, 'soffice')));
  if (hasOffice) process.env.PATH = `${join(import.meta.dirname, 'office')}:${process.env.PATH}`;
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'sflux_run_')));
  project.provide('scratch', scratch);
  return () => rmSync(scratch, { recursive: true, force: true });
}
