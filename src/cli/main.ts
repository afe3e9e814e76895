import { commandArguments } from './argv.js';
import { EXIT, statusOf } from './exit-status.js';
import { printError } from './output/messages.js';
import { isClosedPipe } from './output/streams.js';

// No stack is ever shown, and a batch makes an error for each process that it finds has ended.
Error.stackTraceLimit = 0;

// Everything is written by now, and a list that is still open must not keep the process alive.
start(commandArguments()).then(
  () => process.exit(),
  (error: unknown) => {
    if (isClosedPipe(error)) process.exit(process.exitCode ?? EXIT.done);
    printError(error);
    process.exit(statusOf(error));
  },
);

async function start(words: readonly string[]): Promise<void> {
  // The most frequent call has no options, and answers sooner without their parser.
  if (words[0] === 'ops' && !words.some((word) => word.startsWith('-'))) {
    return (await import('./ops/print-operations.js')).printOperations(words.slice(1), {});
  }
  return (await import('./dispatch.js')).dispatch(words);
}
