import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { jsonLines, sandbox } from '../support/sandbox.js';

/** A sandbox with two texts, and fake programs that record their calls and write the file after `-o`. */
export function withPrograms(...names) {
  const box = sandbox();
  const log = join(box.home, 'calls');
  const source = `const { appendFileSync, writeFileSync } = require('node:fs');
    const argv = process.argv.slice(1);
    if (argv.includes('-o')) writeFileSync(argv[argv.lastIndexOf('-o') + 1], 'made by ' + argv[0]);
    appendFileSync(${JSON.stringify(log)}, JSON.stringify(argv) + '\\n');`;
  for (const name of names) box.program(name, source);
  box.write('a.txt', 'first\n');
  box.write('b.txt', 'second\n');
  const calls = () => (existsSync(log) ? jsonLines(readFileSync(log, 'utf8')) : []);

  return {
    ...box,
    calls,
    /** Runs sflux, which must succeed, and gives the last call, in which a path of the sandbox is its last name. */
    async started(args, options) {
      const before = calls().length;
      const { exitCode, stderr } = await box.sflux(args, options);
      if (exitCode !== 0 || calls().length === before) throw new Error(`sflux exited with ${exitCode}: ${stderr}`);
      const short = (word) => (word.startsWith(join(box.cwd, '..')) ? basename(word) : word);
      return calls().at(-1).map(short);
    },
    json: async (args, options) => JSON.parse((await box.sflux([...args, '--json'], options)).stdout),
  };
}
