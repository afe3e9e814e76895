import { copyFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { progressLine } from '../../src/cli/batch/progress.js';
import {
  callsOf,
  declareOperation,
  eventually,
  installFake,
  installShout,
  processState,
  writeFiles,
} from '../support/fakes.js';
import { lacks } from '../support/programs.js';
import { ROOT, sandbox } from '../support/sandbox.js';
import { openTerminal } from '../support/terminal.js';

test('progress gives counts, rate and time left', () => {
  const tally = { done: 18, planned: 0, skipped: 100, failed: 2 };
  expect(progressLine(tally, 520, 10)).toBe('120/520: 18 done, 100 skipped, 2 failed, 2.0/s, 3 min left');
  expect(progressLine(tally, undefined, 600)).toBe('120: 18 done, 100 skipped, 2 failed, 2.0/min');
});

describe.skipIf(lacks('tmux'))('on a terminal', () => {
  function withFiles(files) {
    const box = sandbox();
    installShout(box);
    writeFiles(box, files);
    return box;
  }

  test('long work shows progress, which gives way to the results and a summary', async () => {
    const box = withFiles({ 'a.txt': 'one', 'b.txt': 'fail', 'c.txt': 'await flag' });
    const terminal = await openTerminal(box, 'ls | sflux run shout');
    await terminal.waitFor(/2\/3: 1 done, 1 failed, [\d.]+\/(s|min), \d+ (s|min) left/);
    writeFileSync(`${box.home}/flag`, '');
    const { screen } = await terminal.ended();
    expect(screen).toMatch(/c-out.txt\n2 done, 1 failed/);
    expect(screen).not.toContain('left');
  });

  test('Ctrl-C ends the program and the shell loop around sflux', async () => {
    const box = withFiles({ 'a.txt': 'hang', 'b.txt': 'two' });
    const terminal = await openTerminal(box, `bash -c 'for f in *.txt; do sflux run shout $f; done'`);
    await eventually(() => callsOf(box).length > 0);
    await terminal.press('C-c');
    expect((await terminal.ended()).status).toBe(130);
    expect([box.list(), processState(callsOf(box)[0].pid)]).toEqual([['a.txt', 'b.txt'], undefined]);
  });

  test('a listing has colours, even after the same one went down a pipe, and the reverse', async () => {
    const box = withFiles({ 'a.txt': 'one' });
    const terminal = await openTerminal(box, 'sflux ops a.txt > before; sflux ops a.txt; sflux ops a.txt > after');
    await terminal.ended();
    expect(await terminal.screen({ colors: true })).toContain('\x1b[36mshout');
    expect(box.read('after')).toBe(box.read('before'));
    expect(box.read('after')).not.toContain('\x1b');
  });

  test('names are escaped, and a binary result is refused', async () => {
    const box = withFiles({ 'a\x1b[2J\nb.txt': 'one' });
    copyFileSync(`${ROOT}/examples/a.jpg`, box.path('a.jpg'));
    const { screen } = await (await openTerminal(box, 'sflux run shout *.txt; sflux run imageFlip -o - a.jpg')).ended();
    expect(screen).toContain('a\\x1b[2J\\nb-out.txt');
    expect(screen).toContain('the result is binary');
  });

  test('a program with no result has the terminal when it runs alone, even after a piped list', async () => {
    const box = withFiles({ 'a.txt': 'one' });
    declareOperation(box, 'amend', 'sx:result "none"');
    const source = `console.log('Your text?'); process.stdin.once('data', (line) => { fs.appendFileSync(args[0], line); process.exit(); })`;
    installFake(box, 'editor-of-ours', { operation: 'amend', source, items: ['{input}'] });
    const terminal = await openTerminal(box, 'ls | sflux run amend');
    await terminal.answer('Your text?', ' more');
    expect([(await terminal.ended()).status, box.read('a.txt')]).toEqual([0, 'one more\n']);
  });
});
