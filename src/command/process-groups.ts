import { setTimeout as sleep } from 'node:timers/promises';

const GRACE_MS = 2000;
/** A dead process counts until the system reaps it, which a container may never do, so leftovers are not awaited long. */
const LEFTOVER_GRACE_MS = 40;
const POLL_MS = 20;

const running = new Set<number>();

/** Sends a signal to every running program and its children. They have groups of their own, so the terminal cannot. */
export function signalPrograms(signal: NodeJS.Signals): void {
  for (const target of running) send(target, signal);
}

interface Tracked {
  stop(): Promise<void>;
  /** Ends what a program has left running after its own end. */
  sweep(): Promise<void>;
  forget(): void;
}

/** Keeps track of a process, or with a negative number of a group, until it has been ended. */
export function track(target: number): Tracked {
  running.add(target);
  let stopping: Promise<void> | undefined;
  const forget = (): void => void running.delete(target);
  const end = (grace: number): Promise<void> => (stopping ??= terminate(target, grace).finally(forget));
  return { stop: () => end(GRACE_MS), sweep: () => end(LEFTOVER_GRACE_MS), forget };
}

async function terminate(target: number, grace: number): Promise<void> {
  if (!send(target, 'SIGTERM')) return;
  // A stopped process would not see TERM.
  send(target, 'SIGCONT');
  for (let waited = 0; waited < grace && send(target, 0); waited += POLL_MS) await sleep(POLL_MS);
  send(target, 'SIGKILL');
}

function send(target: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(target, signal);
  } catch {
    return false;
  }
}
