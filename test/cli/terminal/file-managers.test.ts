import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { lacks } from '../../support/programs.js';
import { ROOT } from '../../support/sandbox.js';
import { openTerminal } from '../../support/terminal.js';
import { AWKWARD_NAMES, desk } from './desk.js';

const NAMES = [
  ...[...AWKWARD_NAMES, '-', '$HOME.txt'].map((name) => Buffer.from(name)),
  Buffer.from('caf\xe9', 'latin1'),
];

/** The block of docs/terminal.md that starts with these words. */
function recipe(start) {
  const blocks = readFileSync(join(ROOT, 'docs/terminal.md'), 'utf8').split(/^```\w*\n/m);
  return blocks.find((block) => block.startsWith(start));
}

/** A folder of nothing but awkward names. Each file holds its number. */
function awkwardDesk() {
  const box = desk();
  for (const name of box.list()) rmSync(box.path(name));
  const paths = NAMES.map((name) => Buffer.concat([Buffer.from(`${box.cwd}/`), name]));
  for (const [at, path] of paths.entries()) writeFileSync(path, `${at}\n`);
  return { box, paths };
}

async function expectAllJoined(box, terminal) {
  await terminal.answer('Search:', 'textConcatenation');
  await terminal.answer('(from)');
  await terminal.waitFor('Next time');
  const made = box.list().filter((name) => /joined|^hit$/.test(name));
  expect(made).toHaveLength(1);
  expect(box.read(made[0]).trim().split('\n').sort()).toEqual(NAMES.map((_, at) => `${at}`));
}

test.skipIf(lacks('tmux', 'ranger'))("ranger's key opens pick on the selection", async () => {
  const { box } = awkwardDesk();
  box.write('../home/.config/ranger/rc.conf', recipe('map X'));
  const terminal = await openTerminal(box, 'ranger');
  await terminal.waitFor('two words.txt');
  await terminal.type('v');
  await terminal.waitFor('Mrk');
  await terminal.type('X');
  await expectAllJoined(box, terminal);
});

test.skipIf(lacks('tmux')).each([
  ['Dolphin', 'sflux-window "$PWD"/*'],
  ['Nautilus', 'sflux-window garbled'],
])('the window script opens pick on a selection as %s hands it over', async (manager, line) => {
  const { box, paths } = awkwardDesk();
  chmodSync(box.write('../bin/sflux-window', recipe('#!/bin/sh')), 0o755);
  chmodSync(box.write('../bin/x-terminal-emulator', '#!/bin/sh\n[ "$1" = -e ] && shift && exec "$@"\n'), 0o755);
  const uris = paths.map((path) => `file:///${path.toString('hex', 1).replace(/../g, '%$&')}\n`).join('');
  const env = manager === 'Nautilus' ? { NAUTILUS_SCRIPT_SELECTED_URIS: uris } : {};
  const terminal = await openTerminal(box, line, { env });
  await expectAllJoined(box, terminal);
  await terminal.answer('Press Enter.');
  expect((await terminal.ended()).status).toBe(0);
  expect(box.list('../tmp')).toEqual([]);
});
