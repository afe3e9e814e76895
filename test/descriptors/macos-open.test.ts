import { expect, test } from 'vitest';
import { testApplication } from './harness.js';
import { fakeOpener, opening } from './opener-cases.js';
import { sandboxWith } from './refusal.js';

const USAGE = "open: unrecognized option `--help'\nUsage: open [-e] [-t] [-f] [-W] [-R] [-n] [-g] [-h] [filenames]";

testApplication('macos-open', {
  needs: [],
  prepare: (box) => fakeOpener(box, 'open', USAGE),
  cases: [opening('open', 'fruit.txt'), opening('open', 'project'), opening('edit', 'fruit.txt', ['-t'])],
});

test('another program called open is not taken for that of macOS', async () => {
  const box = await sandboxWith('fruit.txt');
  fakeOpener(box, 'open', 'Usage: open [OPTIONS] -- command');
  fakeOpener(box, 'xdg-open', '');
  const { stdout } = await box.sflux(['run', 'open', '--json', 'fruit.txt'], { env: { PATH: box.bin } });
  expect(JSON.parse(stdout)).toMatchObject({ status: 'done', application: 'xdg-open' });
});
