import { writeOutput } from './streams.js';

export interface BufferedOutput {
  write(text: string): void;
  flush(): void;
}

const LONGEST_WAIT_MS = 50;

/** Standard output in few large writes. Nothing is held back for long, or while the process waits for input. */
export function bufferedOutput(): BufferedOutput {
  let pending = '';
  let due = 0;
  function flush(): void {
    if (pending) writeOutput(pending);
    pending = '';
    due = Date.now() + LONGEST_WAIT_MS;
  }
  function flushWhenIdle(): void {
    try {
      flush();
    } catch {
      // The text is still pending, so the next write meets the same fault where it can be reported.
    }
  }
  return {
    flush,
    write(text) {
      const wasEmpty = pending === '';
      pending += text;
      if (Date.now() >= due) flush();
      else if (wasEmpty) setImmediate(flushWhenIdle);
    },
  };
}
