import { copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { buildCommand } from '../../../src/cli/command.js';
import { COMMANDS } from '../../../src/cli/commands.js';
import { lacks } from '../../support/programs.js';
import { ROOT, sandbox } from '../../support/sandbox.js';
import { installSflux } from '../../support/terminal.js';
import { desk, STAMPER } from './desk.js';

const commands = await Promise.all(COMMANDS.map((entry) => buildCommand(entry, COMMANDS)));
const callsOf = (command, call) => [call, ...command.commands.flatMap((one) => callsOf(one, `${call} ${one.name()}`))];
const CALLS = commands.flatMap((command) => callsOf(command, command.name()));

/** Runs a call on a machine where no other program is installed. */
function bare(box, call) {
  return box.sflux(call.split(' ').slice(1), { env: { PATH: box.bin, XDG_DATA_DIRS: box.tmp }, detached: true });
}

const tooLong = (text) => text.split('\n').filter((line) => line.replace(/[\u3040-\u9fff]/g, '##').length > 80);

test.each(['sflux', ...CALLS])('%s --help has examples, and fits 80 columns', async (call) => {
  const { stdout, stderr, exitCode } = await bare(sandbox(), `${call} --help`);
  expect({ exitCode, stderr }).toEqual({ exitCode: 0, stderr: '' });
  expect(stdout.split('\nExamples:\n')[1]).toContain(call);
  expect(tooLong(stdout)).toEqual([]);
  expect(stdout).toMatchSnapshot();
});

test.each([
  ['sflux', 'sflux --help'],
  ['sflux help', 'sflux --help'],
  ['sflux help run', 'sflux run --help'],
  ['sflux -h ops', 'sflux ops --help'],
  ['sflux help meta schemas add', 'sflux meta schemas add --help'],
  ['sflux run --help imageFlip photo.jpg', 'sflux run imageFlip --help'],
])('%s is the same as %s', async (call, same) => {
  const box = sandbox();
  const [one, other] = [await bare(box, call), await bare(box, same)];
  expect(one.stdout).toMatch(/^Usage: /);
  expect(one).toMatchObject({ stdout: other.stdout, exitCode: 0 });
});

describe('sflux run OPERATION --help', () => {
  test.each(['zzStamp', 'zzStamp --lang it', 'zzListen'])('shows the parameters of %s', async (words) => {
    expect((await bare(desk(), `sflux run ${words} --help`)).stdout).toMatchSnapshot();
  });

  test('wraps wide characters by the columns that they take', async () => {
    const box = desk();
    box.share('stamper.rdf', STAMPER.replace('One for each reader', '読者ごとに一部'.repeat(12)));
    const { stdout } = await bare(box, 'sflux run zzStamp --help');
    expect(stdout.replace(/\s/g, '')).toContain('読者ごとに一部'.repeat(12));
    expect(tooLong(stdout)).toEqual([]);
  });
});

test.each([
  ['sflux covert', 2],
  ['sflux gone.jpg', 2],
  ['sflux photo.jpg imageFlip', 2],
  ['sflux imageRotation photo.jpg', 2],
  ['sflux --force', 2],
  ['sflux run', 2],
  ['sflux run photo.jpg', 2],
  ['sflux run photo.jpg imageFlip', 2],
  ['sflux run imageRotate photo.jpg', 2],
  ['sflux run imageFlip', 2],
  ['sflux run imageFlip --forse photo.jpg', 2],
  ['sflux run imageFlip -j many photo.jpg', 2],
  ['sflux run imageFlip -o a.jpg -d out photo.jpg', 2],
  ['sflux run imageRotation photo.jpg', 2],
  ['sflux run imageRotation -p 90 photo.jpg', 2],
  ['sflux run imageRotation -p angel=90 photo.jpg', 2],
  ['sflux run zzStamp -p copies=10 letter.txt', 2],
  ['sflux run imageFlip gone.jpg', 1],
  ['sflux run imageFlip -o photo.jpg photo.jpg', 1],
  ['sflux run zzStamp -p copies=1 -o taken.txt letter.txt', 1],
  ['sflux run zzShade letter.txt', 3],
  ['sflux run zzAbsent letter.txt', 3],
  ['sflux convert --to nonesuch photo.jpg', 2],
  ['sflux convert --to mp3 photo.jpg', 3],
  ['sflux pick', 2],
  ['sflux pick photo.jpg', 2],
  ['sflux completion', 2],
  ['sflux completion csh', 2],
  ['sflux meta', 2],
  ['sflux meta fnd', 2],
  ['sflux meta find --bogus', 2],
])('%s says what is wrong, and exits with %i', async (call, status) => {
  const box = desk();
  box.write('taken.txt', '');
  const { stdout, stderr, exitCode } = await bare(box, call);
  expect({ exitCode, stdout }).toEqual({ exitCode: status, stdout: '' });
  // A hint stays on one line, to be pasted.
  expect(tooLong(stderr.split('  try: ')[0])).toEqual([]);
  expect(stderr).toMatchSnapshot();
});

test.skipIf(lacks('man'))('man finds the page beside the command, and shows every command and flag', async () => {
  const box = sandbox();
  installSflux(box);
  mkdirSync(box.path('../share/man/man1'), { recursive: true });
  copyFileSync(join(ROOT, 'man/sflux.1'), box.path('../share/man/man1/sflux.1'));
  const { stdout, stderr } = await box.exec('man', ['--warnings', 'sflux'], { env: { MANWIDTH: '80' } });
  expect(stderr).toBe('');
  const flags = commands.flatMap(({ options }) => options.filter(({ hidden }) => !hidden).map((one) => one.flags));
  expect([...CALLS, ...flags].filter((words) => !stdout.includes(words))).toEqual([]);
  expect(stdout).toContain("find . -name '*.jpg' | sflux run imageResize");
  expect(tooLong(stdout)).toEqual([]);
});
