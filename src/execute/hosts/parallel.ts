import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { execa } from 'execa';
import { SfluxError } from '../../system/error.js';
import { packageRoot } from '../../system/folders.js';
import { TAIL_BYTES } from '../process.js';
import { track } from '../process-groups.js';
import { lastLines } from '../program-failure.js';

// Without these, ssh would wait for ever on a password, or on a host that has lost its power.
const SSH = 'ssh -o BatchMode=yes -o ConnectTimeout=20 -o ServerAliveInterval=10 -o ServerAliveCountMax=6';

// The only text that a remote shell reads: this very installation if the host sees it, else the host's own.
const WORKER = [
  ...['sh', '-c', 'test -x "$0" && test -f "$1" && exec "$0" "$1" worker; exec sflux worker'],
  ...[process.execPath, `${packageRoot}/bin/sflux.js`],
];

/** GNU parallel at work. */
export interface Engine {
  /** What the workers print, as it comes. */
  readonly lines: AsyncIterable<string>;
  /** Ends whatever still runs, and gives the last lines of the error output. */
  stop(): Promise<string[]>;
}

/** Has each record done by `sflux worker` on one of the hosts, and by another if that one fails. */
export async function startParallel(
  hosts: readonly string[],
  records: Iterable<string>,
  signal: AbortSignal,
): Promise<Engine> {
  await requireGnuParallel();
  signal.throwIfAborted();
  const words = [
    ...['--will-cite', '--pipe', '--max-args=1', '--line-buffer', '--quote', '--jobs=1', '--sshdelay=0.01'],
    ...[`--retries=${hosts.length + 1}`, `--sshlogin=${hosts.join()}`],
  ];
  const child = execa('parallel', [...words, ...WORKER], {
    input: Readable.from(records, { objectMode: false }),
    env: { PARALLEL_SSH: process.env.PARALLEL_SSH || SSH, PARALLEL_SHELL: '/bin/sh' },
    ...{ detached: true, buffer: false, reject: false },
  });
  const group = track(-(child.pid ?? Number.NaN));
  signal.addEventListener('abort', group.stop);
  let tail = '';
  child.stderr.on('data', (chunk: Buffer) => {
    tail = (tail + chunk).slice(-TAIL_BYTES);
  });
  return {
    lines: createInterface({ input: child.stdout }),
    async stop() {
      signal.removeEventListener('abort', group.stop);
      await group.stop();
      await child;
      return [...new Set(lastLines(tail, new Map()))];
    },
  };
}

// moreutils has a `parallel` too.
async function requireGnuParallel(): Promise<void> {
  const { stdout = '' } = await execa('parallel', ['--version'], { reject: false, stdin: 'ignore' });
  if (stdout.includes('GNU parallel')) return;
  const hints = ['sudo apt install parallel', 'brew install parallel'];
  throw new SfluxError('unsupported', '--hosts needs GNU parallel, which is not installed', { hints });
}
