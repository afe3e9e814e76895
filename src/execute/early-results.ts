import type { TypeRegistry } from '../mime/registry.js';
import { collect } from './collect.js';
import { plainStem } from './plain-name.js';
import type { Setup } from './setup.js';
import type { OnEarly, Product } from './task.js';

/** The results of a many-files call that are whole while it still runs: its program prints the `{output}` of each. */
export class EarlyResults {
  readonly #types: TypeRegistry;
  readonly #awaited: Map<string | undefined, Setup>;
  readonly #products = new Map<Setup, Product>();
  readonly #deliver: OnEarly;

  constructor(types: TypeRegistry, setups: readonly Setup[], deliver: OnEarly) {
    this.#types = types;
    this.#awaited = new Map(setups.map((setup) => [setup.scopes[0]?.get('output'), setup]));
    this.#deliver = deliver;
  }

  hear(line: string): void {
    const setup = this.#awaited.get(line);
    this.#awaited.delete(line);
    const product = setup && this.#collect(setup);
    if (!product) return;
    this.#products.set(setup, product);
    this.#deliver(setup.task, product);
  }

  productOf(setup: Setup): Product | undefined {
    return this.#products.get(setup);
  }

  /** What is wrong with a result is found again, and reported, when the program has ended. */
  #collect(setup: Setup): Product | undefined {
    const folder = setup.area?.real ?? '';
    try {
      const names = collect(this.#types, setup, folder, plainStem(setup.task.stem));
      return names.length > 0 ? { folder, names } : undefined;
    } catch {
      return undefined;
    }
  }
}
