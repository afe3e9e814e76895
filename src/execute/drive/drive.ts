import { setMaxListeners } from 'node:events';
import { writeFileSync } from 'node:fs';
import type { Command } from '../../command/command.js';
import { startTimer } from '../../command/start.js';
import type { Step } from '../../command/step.js';
import { wrapperEnvironment } from '../../command/wrapping.js';
import type { Driver, Host } from '../../drivers/driver.js';
import { DRIVERS } from '../../drivers/drivers.js';
import { movedPrograms } from '../../resolve/commands.js';
import { reasonOf, SfluxError } from '../../system/error.js';
import { ProgramFailure } from '../call/failure.js';
import { endingOf, makeCall } from '../call/make-call.js';
import { listener, type Performance } from '../call/perform.js';
import type { Workspace } from '../call/workspace.js';
import { createAsking, prepareCall, type Setting } from './asking.js';

/** Runs a step's driver, and makes the calls that it asks for. */
export async function drive(performance: Performance, command: Command): Promise<void> {
  const { workspace, staged, transcript } = performance;
  const [{ step, cwd }] = staged;
  const running = new Set<Promise<unknown>>();
  transcript.exit = { code: 0 };
  try {
    await withinTime(workspace, async (signal) => {
      const host = createHost(performance, { workspace, step, command, cwd, signal }, running);
      await (await driverOf(step)).run(command.words, host);
    });
    // The driver has dealt with any call that failed.
    if (!transcript.isSuccess) transcript.exit = { code: 0 };
  } catch (error) {
    workspace.signal.throwIfAborted();
    if (error instanceof TimeUp) transcript.exit = { timedOut: true };
    else throw error instanceof ProgramFailure ? error : refusalOf(performance, error);
  } finally {
    // A call that the driver did not wait for must not write into a folder that is about to go.
    await Promise.allSettled(running);
  }
}

export function driverOf({ capability: { driver = '' } }: Step): Promise<Driver> {
  return DRIVERS[driver]?.load() ?? Promise.reject(new Error(`this sflux has no driver called ${driver}`));
}

class TimeUp extends Error {}

/** Gives `work` a signal that stops all its programs: on an interruption, when the time is up, and when it has ended. */
export async function withinTime(
  { signal: outer, timeout }: Workspace,
  work: (signal: AbortSignal) => Promise<void>,
): Promise<void> {
  outer.throwIfAborted();
  const controller = new AbortController();
  const { signal } = controller;
  setMaxListeners(0, signal);
  const stop = (): void => controller.abort(outer.reason);
  outer.addEventListener('abort', stop);
  const timer = startTimer(timeout, () => controller.abort(new TimeUp(endingOf({ timedOut: true }, timeout))));
  try {
    await work(signal);
  } finally {
    clearInterval(timer);
    outer.removeEventListener('abort', stop);
    // Whatever the driver made of its programs' being stopped, this is the cause.
    signal.throwIfAborted();
    controller.abort(ENDED);
  }
}

const ENDED = new Error('the driver has ended');

function createHost(performance: Performance, setting: Setting, running: Set<Promise<unknown>>): Host {
  const { workspace, transcript, streams, takeLine } = performance;
  const { messages } = transcript;
  return {
    ...createAsking(setting),
    async call(name, args, options = {}) {
      const { call, launch } = prepareCall(setting, name, args, options);
      const env = { ...launch.env, ...wrapperEnvironment(launch.path, movedPrograms(workspace.context)) };
      const onLine = listener(performance, options.doneBefore);
      transcript.record(call);
      const made = makeCall(workspace, call, { ...launch, ...streams, env, onLine });
      running.add(made);
      const exit = await made;
      // A code that stands for warnings holds for the step, whatever later calls end with.
      if (exit.code !== 0 || !transcript.isSuccess) transcript.exit = exit;
      if (!transcript.isSuccess) throw transcript.failure(endingOf(exit), messages.tail, call.application);
    },
    scratch: () => workspace.lease(undefined).plain,
    write: (path, text) => writeFileSync(path, text),
    needResults() {},
    print(line) {
      if (streams.stdout !== undefined) writeFileSync(streams.stdout, `${line}\n`);
      else if (!takeLine?.(line)) transcript.hear(line);
    },
    warn: (message) => messages.add('warnings', message),
    note: (message) => messages.add('notes', message),
  };
}

/** The driver's own error, explained by the descriptor's known messages where one of them fits. */
function refusalOf({ transcript }: Performance, error: unknown): ProgramFailure {
  const { details = [], hints = [] } = error instanceof SfluxError ? error : {};
  const said = [reasonOf(error), ...details].join(': ').split('\n');
  const lines = said.map((line) => transcript.messages.hear(line)).filter(Boolean);
  const { message, particulars } = transcript.failure('cannot do it');
  const isKnown = Boolean(particulars.causes?.length);
  return new ProgramFailure(message, isKnown ? particulars : { ...particulars, causes: lines, hints });
}
