import { appendFileSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isPackageName } from '../../src/system/packages/names.js';
import { declareOperation, installFake, installProgram } from '../support/fakes.js';
import { shop } from './shop.js';

const INSTALL = ['apps', '--install', 'shouter'];

test.each([
  ['apt-get', 'apt-get install -y --no-remove shout-apt', 'sudo apt install shout-apt'],
  ['dnf', 'dnf install -y shout-dnf', 'sudo dnf install shout-dnf'],
  ['pacman', 'pacman -S --needed --noconfirm shout-pacman', 'sudo pacman -S shout-pacman'],
  ['zypper', 'zypper --non-interactive install shout-zypper', 'sudo zypper install shout-zypper'],
  ['apk', 'apk add shout-apk', 'sudo apk add shout-apk'],
  ['brew', 'brew install shout-brew', 'brew install shout-brew'],
])('with %s, a script is told what to type, and --yes installs it', async (manager, call, hint) => {
  const box = shop([manager]);
  expect(await box.sflux(['shout', 'a.txt'])).toMatchObject({
    exitCode: 3,
    stderr: expect.stringContaining(`try: ${hint}`),
  });
  expect(box.installs()).toEqual([]);
  expect(await box.sflux([...INSTALL, '--yes'])).toMatchObject({ exitCode: 0, stdout: '' });
  expect([box.installs(), existsSync(join(box.bin, 'shouter'))]).toEqual([[call], true]);
});

test('nothing is installed by a dry run, without a yes, or when one of the names is wrong', async () => {
  const box = shop(['dnf']);
  expect(await box.sflux([...INSTALL, '-n', '-y'])).toMatchObject({ exitCode: 0, stdout: 'dnf install -y shout-dnf' });
  expect(JSON.parse((await box.sflux([...INSTALL, '-n', '--json'])).stdout).installations).toMatchObject([
    { applications: ['shouter'], manager: 'dnf', packages: ['shout-dnf'], argv: ['dnf', 'install', '-y', 'shout-dnf'] },
  ]);
  expect(await box.sflux(INSTALL)).toMatchObject({ exitCode: 2, stderr: expect.stringContaining('--yes') });
  expect((await box.sflux([...INSTALL, 'nonesuch', '--yes'])).exitCode).toBe(2);
  expect(box.installs()).toEqual([]);
});

test('shipped programs share one call, a cask has its own, and what is there is left out', async () => {
  const { stdout, stderr } = await shop(['brew']).sflux(
    'apps --install -n qpdf libreoffice mupdf poppler sflux-text'.split(' '),
  );
  expect(stdout).toBe('brew install qpdf mupdf-tools poppler\nbrew install --cask libreoffice');
  expect(stderr).toBe('sflux-text is installed already');
});

test.each([
  [
    'micromamba',
    /^micromamba create -y -p \S+\/sflux\/programs\/shout-conda --override-channels -c conda-forge shout-conda$/,
  ],
  ['pixi', /^pixi global install --channel conda-forge shout-conda$/],
])('without root, %s installs into a private folder, where jobs find the program', async (manager, call) => {
  const box = shop(['apt-get', 'sudo', manager], { uid: 1000 });
  expect((await box.sflux(['shout', 'a.txt'])).stderr).toContain('try: sflux apps --install shouter');
  expect((await box.sflux([...INSTALL, '-n', '--manager', 'apt'])).stdout).toMatch(/^sudo apt-get install /);
  expect((await box.sflux([...INSTALL, '--yes'])).exitCode).toBe(0);
  expect(box.installs()).toEqual([expect.stringMatching(call)]);
  expect((await box.sflux(['shout', '-n', 'a.txt'])).stdout).toContain(`${box.home}/.local/share/sflux/programs/`);

  // A program finds it too.
  declareOperation(box, 'relay');
  const source = `require('node:child_process').execFileSync('shouter', args);`;
  installFake(box, 'relayer', { operation: 'relay', source, about: 'sx:needsCommand "shouter"' });
  await box.sflux(['relay', 'a.txt']);
  expect(box.read('a-out.txt')).toBe('FIRST');
});

test.each([
  [['apt-get'], { uid: 1000 }, 'apt needs root, and there is no sudo or doas on PATH'],
  [['dnf'], { packages: ['apt:x'] }, 'its descriptor names no package for dnf\n  try: install shouter, and'],
  [[], {}, 'there is no package manager'],
])('with %j and %j, it says why it cannot install', async (managers, options, cause) => {
  const box = shop(managers, options);
  expect(await box.sflux([...INSTALL, '--yes'])).toMatchObject({ exitCode: 3, stderr: expect.stringContaining(cause) });
  expect(box.installs()).toEqual([]);
});

test.each([
  ['process.exit(100)', 'exited with 100'],
  ['', 'shouter still cannot be found'],
])('a manager that does %j has not installed the program', async (source, cause) => {
  const box = shop(['apt-get']);
  installProgram(box, 'apt-get', source);
  expect(await box.sflux([...INSTALL, '--yes'])).toMatchObject({ exitCode: 1, stderr: expect.stringContaining(cause) });
});

test('a name is one word, and no option, file or order to remove', () => {
  const words = ['g++', '7zip', 'python@3.12', 'a/tap/x', '--force', 'two words', 'libc6-', './a.deb', 'a;b', '!a', ''];
  expect(words.filter((word) => isPackageName('apt', word))).toEqual(words.slice(0, 3));
  expect(words.filter((word) => isPackageName('brew', word))).toEqual(words.slice(0, 4));
});

test('a wrong name is reported by check, and reaches no manager', async () => {
  const packages = ['apt:fine', 'apt:--force', 'yum:fine'];
  const box = shop(['apt-get', 'brew'], { packages, about: 'sx:brewPackage "fine --HEAD"' });
  expect([(await box.sflux([...INSTALL, '--yes'])).exitCode, box.installs()]).toEqual([3, []]);
  const { stdout, stderr, exitCode } = await box.sflux(['check', box.env.SFLUX_PATH]);
  expect(exitCode).toBe(1);
  for (const word of ['"apt:--force"', '"yum:fine"', '"--HEAD"']) expect(stdout + stderr).toContain(word);
});

test('on macOS, apt is no package manager', async () => {
  const box = shop(['apt', 'brew']);
  appendFileSync(box.preload, `Object.defineProperty(process, 'platform', { value: 'darwin' });`);
  expect((await box.sflux([...INSTALL, '-n'])).stdout).toBe('brew install shout-brew');
});

test('apps FILE puts first the missing program that adds most for that file', async () => {
  const box = shop(['dnf']);
  box.write('a.wav', Buffer.from('RIFF\x24\0\0\0WAVEfmt \x10\0\0\0', 'latin1'));
  const { applications } = JSON.parse((await box.sflux(['apps', '--json', 'a.wav'])).stdout);
  expect(applications[0]).toMatchObject({
    id: 'ffmpeg',
    installed: false,
    adds: { operations: expect.arrayContaining(['audioTrim']), types: expect.arrayContaining(['audio/mpeg']) },
  });
  expect(applications.map(({ id }) => id)).not.toContain('shouter');
  expect((await box.sflux(['apps', 'a.txt'])).stdout).toMatch(/^ +shouter +1 operation +sudo dnf install shout-dnf$/m);
});
