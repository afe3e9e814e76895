import { CodeCache } from '../system/code-cache.js';

// The build splits the command into chunks, and joins those that most calls need in one file.
// They are loaded here because Node's own loader keeps no bytecode.

/** The names of the commands, which the bundler fills in. */
declare const SFLUX_COMMANDS: readonly string[];

type Exports = Record<string, unknown>;
type Wrapper = (module: { exports: Exports }, require: (name: string) => unknown, dirname: string) => void;

// Programs are started through an ES module that is loaded with require().
if (!(process.features as { require_module?: boolean }).require_module) {
  process.stderr.write(`error: sflux needs Node 20.19, or 22.12 or later, and this is ${process.version}\n`);
  process.exit(1);
}

const loaded = new Map<string, unknown>();
// The hundreds of verbs all run the same code, and would push each other out of the cache.
const cache = new CodeCache('sflux', (word) => (SFLUX_COMMANDS.includes(word) ? word : 'run'));

function load(name: string): unknown {
  if (!loaded.has(name)) loaded.set(name, name.startsWith('./') ? evaluate(name) : require(name));
  return loaded.get(name);
}

function evaluate(name: string): Exports {
  const wrapper = cache.evaluate(__dirname, name) as Wrapper;
  const module = { exports: {} };
  wrapper(module, load, __dirname);
  return module.exports;
}

for (const [name, exports] of Object.entries(evaluate('./start.js').default as Exports)) loaded.set(name, exports);
