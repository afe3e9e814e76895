import { basename, join } from 'node:path';
import { callsOf, installProgram } from './fakes.js';
import { sandbox } from './sandbox.js';

const WRITE_OUTPUT = `if (args.includes('-o')) fs.writeFileSync(args[args.lastIndexOf('-o') + 1], 'made by ' + process.argv[1]);`;

/** A sandbox with two texts, and fake programs that record their calls and write the file after `-o`. */
export function withPrograms(...names) {
  const box = sandbox();
  for (const name of names) installProgram(box, name, WRITE_OUTPUT);
  box.write('a.txt', 'first\n');
  box.write('b.txt', 'second\n');
  const calls = () => callsOf(box).map(({ file, args }) => [file, ...args]);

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
