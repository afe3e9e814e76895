import { commandArguments } from './argv.js';
import { dispatch } from './dispatch.js';
import { EXIT, statusOf } from './exit-status.js';
import { printError } from './output/messages.js';
import { isClosedPipe } from './output/streams.js';

// No stack is ever shown, and execa makes several errors for each program that ends well.
Error.stackTraceLimit = 0;

// Everything is written by now, and a list that is still open must not keep the process alive.
dispatch(commandArguments()).then(
  () => process.exit(),
  (error: unknown) => {
    if (isClosedPipe(error)) process.exit(process.exitCode ?? EXIT.done);
    printError(error);
    process.exit(statusOf(error));
  },
);
