import { copyFileSync, cpSync, readFileSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { codeBlocks } from '../support/docs.js';
import { lacks } from '../support/programs.js';
import { ROOT, SFLUX, sandbox } from '../support/sandbox.js';

const [MAIN_JOB, ...OTHERS] = codeBlocks('README.md', 'sh').map((block) => block.trim());

test('the first command joins the sample photos', async () => {
  const box = sandbox();
  symlinkSync(`${ROOT}/bin`, box.path('bin'));
  cpSync(`${ROOT}/examples`, box.path('examples'), { recursive: true, filter: (path) => !path.includes('-joined') });
  const { stdout, exitCode } = await box.exec('sh', ['-c', MAIN_JOB.replace('npm ci && ', '')]);
  expect([exitCode, stdout]).toEqual([0, 'examples/a-joined.jpg']);
});

// Installing and testing from within a test would never end.
test('the commands that install are those that CI runs', () => {
  const scripts = ['run', 'install-checks'].map((name) => readFileSync(`${ROOT}/.ci/${name}`, 'utf8')).join('');
  expect(OTHERS).toHaveLength(2);
  for (const command of OTHERS) expect(scripts).toContain(command);
});

test.skipIf(lacks('exiftool'))('the opening and the tour are a true transcript', async () => {
  const box = sandbox();
  symlinkSync(SFLUX, `${box.bin}/sflux`);
  for (const name of ['a.jpg', 'b.jpg', 'photo.jpg']) copyFileSync(`${ROOT}/examples/${name}`, box.path(name));
  const tour = codeBlocks('README.md', 'console').join('');
  let transcript = '';
  for (const [line, command] of tour.matchAll(/^\$ (.*)\n/gm)) {
    transcript += `${line}${(await box.exec('sh', ['-c', command], { all: true })).all}\n`;
  }
  expect(transcript).toBe(tour);
});
