/** Enough jobs to show that there are many, and to have loaded the code that they need. */
const FIRST_JOBS = 10;

/**
 * Rests V8's optimizing compiler during a long batch. Its threads take a core from the programs, and after each fork
 * their memory must be faulted in again: that made a batch of small programs a sixth slower.
 */
export class OptimizerRest {
  #jobs = 0;

  countJob(): void {
    if (++this.#jobs === FIRST_JOBS) setFlag('--no-opt');
  }

  /** Bytecode that is saved under other flags would be refused at the next start. */
  end(): void {
    if (this.#jobs >= FIRST_JOBS) setFlag('--opt');
  }
}

function setFlag(flag: string): void {
  process.getBuiltinModule('node:v8').setFlagsFromString(flag);
}
