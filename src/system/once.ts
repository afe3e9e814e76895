/** Calls `make` the first time only. Tables and libraries load through it, when they are first needed. */
export function once<Value>(make: () => Value): () => Value {
  let made: { readonly value: Value } | undefined;
  return () => {
    made ??= { value: make() };
    return made.value;
  };
}

type WithValue<Value> = <Result>(use: (value: Value) => Result | Promise<Result>) => Result | Promise<Result>;

/**
 * Gives what `load` makes to a function, at once if it is there already.
 * Waiting on a promise at every step would take a good part of the time that a long list of files needs.
 */
export function onceLoaded<Value>(load: () => Promise<Value>): WithValue<Value> {
  let loaded: Value | undefined;
  const loading = once(async () => {
    loaded = await load();
    return loaded;
  });
  return (use) => (loaded === undefined ? loading().then(use) : use(loaded));
}
