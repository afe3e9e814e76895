import { chmodSync, existsSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { onTestFinished } from 'vitest';
import { SFLUX } from './sandbox.js';

const PATIENCE = 90_000;

/**
 * Runs a line of bash in a pseudo-terminal, in the sandbox and with `sflux` on PATH. Needs tmux: see `lacks`.
 *
 *   const terminal = await openTerminal(box, 'ls | sflux pick > out');
 *   await terminal.answer('Search:', 'rotate');
 *   expect(await terminal.ended()).toMatchObject({ status: 0, restored: true });
 */
export async function openTerminal(
  box,
  line,
  { columns = 80, rows = 24, env = {}, whenFinished = onTestFinished } = {},
) {
  const folder = mkdtempSync(join(box.home, 'tty'));
  const file = (name) => join(folder, name);
  installSflux(box);
  writeFileSync(file('line'), line);
  // The trap keeps the outer shell alive through Ctrl-C; `cat` keeps the screen.
  writeFileSync(
    file('session'),
    `trap : INT; at=\${0%/*}
     stty -g > "$at/before"; bash "$at/line"; echo $? > "$at/status"; stty -g > "$at/after"
     printf '\\033]2;ended\\007'; exec cat`,
  );
  const server = ['-u', '-f', '/dev/null', '-S', file('socket')];
  // A shell that saved its history on hang-up would write into a sandbox that is being removed.
  const call = (...words) =>
    box.exec('tmux', [...server, ...words], { env: { SHELL: '/bin/sh', HISTFILE: '', ...env } });
  const tmux = async (...words) => {
    const { failed, stderr, stdout } = await call(...words);
    if (failed) throw new Error(`tmux ${words[0]}: ${stderr}`);
    return stdout;
  };
  whenFinished(async () => {
    // Left to the hang-up, a command could still write its cache while the sandbox is being removed.
    const group = Number((await call('display-message', '-p', '#{pane_pid}')).stdout);
    if (group > 1) process.kill(-group, 'SIGKILL');
    await call('kill-server');
  });
  await tmux('new-session', '-d', '-x', `${columns}`, '-y', `${rows}`, '-c', box.cwd, 'bash', file('session'));

  /** All that has been shown, with what scrolled away; a line that the terminal wrapped is one line. */
  const screen = async ({ colors = false } = {}) =>
    (await tmux('capture-pane', '-p', '-J', '-S', '-', ...(colors ? ['-e'] : []))).replace(/ +$/gm, '').trimEnd();

  async function until(what, holds) {
    for (const deadline = Date.now() + PATIENCE; !(await holds()); await sleep(40)) {
      if (Date.now() > deadline) throw new Error(`waited in vain for ${what}; the terminal shows:\n${await screen()}`);
    }
  }
  const hasEnded = async () => (await tmux('display-message', '-p', '#{pane_title}')) === 'ended';

  /** Waits for text or a pattern, and gives the screen. Fails at once if the command ends without it. */
  async function waitFor(expected) {
    let shown = '';
    await until(expected, async () => {
      const isOver = await hasEnded();
      shown = await screen();
      if (typeof expected === 'string' ? shown.includes(expected) : expected.test(shown)) return true;
      if (isOver) throw new Error(`the command ended without showing ${expected}:\n${shown}`);
      return false;
    });
    return shown;
  }

  /** Keys by tmux's names: Enter, Escape, Tab, Down, BSpace, C-c. */
  const press = (...keys) => tmux('send-keys', ...keys);
  const type = (text) => text && press('-H', ...[...Buffer.from(text)].map((byte) => byte.toString(16)));

  return {
    screen,
    until,
    waitFor,
    press,
    type,
    /** Waits for a question, types the text and presses Enter. Gives the screen on which it was asked. */
    async answer(question, text = '') {
      const shown = await waitFor(question);
      await type(`${text}\r`);
      return shown;
    },
    /** Waits for the line to end. `restored`: the terminal has its old modes, and shows its cursor. */
    async ended() {
      await until('the end', hasEnded);
      const [status, before, after] = ['status', 'before', 'after'].map((name) => readFileSync(file(name), 'utf8'));
      const showsCursor = (await tmux('display-message', '-p', '#{cursor_flag}')) === '1';
      return { status: Number(status), restored: before === after && showsCursor, screen: await screen() };
    },
  };
}

/** Puts `sflux` on the sandbox's PATH, for shells and other programs to find. */
export function installSflux(box) {
  const launcher = join(box.bin, 'sflux');
  if (existsSync(launcher)) return;
  writeFileSync(launcher, `#!${process.execPath}\nrequire(${JSON.stringify(SFLUX)});\n`);
  chmodSync(launcher, 0o755);
}
