import { type ChildProcess, type StdioOptions, spawn } from 'node:child_process';
import { once } from 'node:events';
import { errorCode } from '../system/error.js';
import { readHead } from '../system/read-head.js';
import { hearLines } from './lines.js';
import { track } from './process-groups.js';

/** A file descriptor, or nothing. */
export type Channel = number | 'ignore';

export interface Launch {
  readonly path: string;
  readonly args: readonly string[];
  readonly cwd: string | undefined;
  readonly env: Readonly<Record<string, string>>;
  /** Where standard output goes; by default, to the tail. */
  readonly stdout?: number | undefined;
  readonly stderr?: number | undefined;
  /** The program shares sflux's terminal and process group, and reads from here. */
  readonly terminalInput?: Channel | undefined;
  /** What it starts may outlive it, as the viewer that xdg-open starts does. */
  readonly handsOver?: boolean;
  /** Hears each line that goes to the tail. */
  readonly onLine?: ((line: string, from: 'stdout' | 'stderr') => void) | undefined;
  readonly timeout: number | undefined;
  readonly signal: AbortSignal;
}

export interface Exit {
  readonly code: number | undefined;
  readonly signal: string | undefined;
  readonly timedOut: boolean;
  /** The system's error code, if it never started. */
  readonly startError: string | undefined;
  /** The end of what it printed. */
  readonly tail: string;
}

type Started = ChildProcess & { readonly pid: number };

export const TAIL_BYTES = 8192;
const TICK_MS = 50;
const DRAIN_MS = 200;

/** Runs a program to its end, and then ends whatever it left running. */
export async function runProgram(launch: Launch): Promise<Exit> {
  const { terminalInput, signal, onLine } = launch;
  signal.throwIfAborted();
  const shared = terminalInput !== undefined;
  const child = await start(launch, !shared, [
    terminalInput ?? 'ignore',
    launch.stdout ?? 'pipe',
    launch.stderr ?? 'pipe',
  ]);
  if ('startError' in child) return child;

  let tail = Buffer.alloc(0);
  const pipes = [child.stdout, child.stderr].filter((pipe) => pipe !== null);
  for (const pipe of pipes) {
    pipe.on('data', (chunk: Buffer) => {
      tail = Buffer.concat([tail, chunk.subarray(-TAIL_BYTES)]).subarray(-TAIL_BYTES);
    });
    if (onLine) hearLines(pipe, (line) => onLine(line, pipe === child.stdout ? 'stdout' : 'stderr'));
  }

  const group = track(shared ? child.pid : -child.pid);
  let timedOut = false;
  const timer = startTimer(launch.timeout, () => {
    timedOut = true;
    void group.stop();
  });
  signal.addEventListener('abort', group.stop);
  const [code, fatal] = await once(child, 'exit');
  clearInterval(timer);
  signal.removeEventListener('abort', group.stop);
  if (shared || (launch.handsOver && !timedOut && !signal.aborted)) group.forget();
  else await group.stop();

  // A daemon that left the group may hold the pipes for ever.
  const open = pipes.filter((pipe) => !pipe.closed);
  if (open.length > 0) {
    const drain = setTimeout(() => open.map((pipe) => pipe.destroy()), DRAIN_MS);
    await Promise.all(open.map((pipe) => once(pipe, 'close')));
    clearTimeout(drain);
  }
  signal.throwIfAborted();
  return {
    code: code ?? undefined,
    signal: fatal ?? undefined,
    timedOut,
    startError: undefined,
    tail: tail.toString(),
  };
}

/** Starts a program that goes on by itself, such as an editor's window. */
export async function startDetached(launch: Launch): Promise<Exit> {
  const child = await start(launch, true, 'ignore');
  if ('startError' in child) return child;
  child.unref();
  return { code: 0, signal: undefined, timedOut: false, startError: undefined, tail: '' };
}

let inherited: NodeJS.ProcessEnv | undefined;

/** Reading process.env costs more than starting a small program, so a run reads it once. */
export function refreshEnvironment(): void {
  inherited = { ...process.env };
}

function environmentWith(own: Launch['env']): NodeJS.ProcessEnv {
  return inherited && Object.keys(own).length === 0 ? inherited : { ...inherited, ...own };
}

// Not execa: nothing that it adds is needed here, and it made each start of a small program 40% slower.
async function start(
  { path, args, cwd, env }: Launch,
  detached: boolean,
  stdio: StdioOptions,
): Promise<Started | Exit> {
  const [file, words] = isNodeScript(path) ? [process.execPath, [path, ...args]] : [path, args];
  try {
    const child = spawn(file, words, { detached, stdio, cwd, env: environmentWith(env) });
    if (child.pid === undefined) await once(child, 'spawn');
    return child as Started;
  } catch (error) {
    return neverStarted(errorCode(error));
  }
}

const NODE_LINE = '#!/usr/bin/env node\n';
const nodeScripts = new Map<string, boolean>();

// The `node` on PATH may be missing, or too old for the native modules that were installed with sflux.
function isNodeScript(path: string): boolean {
  const known = nodeScripts.get(path) ?? readHead(path, NODE_LINE.length).toString() === NODE_LINE;
  nodeScripts.set(path, known);
  return known;
}

// Counts ticks, not the clock, so that time spent suspended by Ctrl-Z is not held against the program.
function startTimer(seconds: number | undefined, expire: () => void): NodeJS.Timeout | undefined {
  if (seconds === undefined) return undefined;
  let left = seconds * 1000;
  let last = performance.now();
  return setInterval(() => {
    const now = performance.now();
    left -= Math.min(now - last, 10 * TICK_MS);
    last = now;
    if (left <= 0) expire();
  }, TICK_MS);
}

function neverStarted(startError = 'unknown error'): Exit {
  return { code: undefined, signal: undefined, timedOut: false, startError, tail: '' };
}
