import { anyOf, clear, type Evidence } from '../evidence.js';
import type { TextSample } from './detector.js';

const INTERPRETERS = [
  ['application/x-sh', /^(ba|da|a|k|mk|z)?sh$/],
  ['application/x-csh', /^t?csh$/],
  ['application/x-fishscript', /^fish$/],
  ['application/x-awk', /^[gmn]?awk$/],
  ['application/x-php', /^php$/],
  ['application/x-powershell', /^pwsh$/],
  ['text/x-python', /^(python|pypy|uv)$/],
  ['text/x-perl', /^perl$/],
  ['text/x-ruby', /^j?ruby$/],
  ['text/x-typescript', /^(tsx|ts-node)$/],
  ['text/javascript', /^(node|nodejs|deno|bun|gjs)$/],
  ['text/x-lua', /^lua(jit)?$/],
  ['text/x-tcl', /^(tclsh|wish|expect)$/],
  ['text/x-r', /^Rscript$/],
  ['text/x-makefile', /^g?make$/],
] as const;

/** Goes by the interpreter on the `#!` line, looking past env with its options and variables. */
export function script({ text }: TextSample): Evidence | undefined {
  const line = /^#!(.{1,256})/.exec(text)?.[1];
  if (line === undefined)
    return /^\s*<\?php\s/.test(text) ? clear('application/x-php', 'starts with <?php') : undefined;
  const words = line
    .trim()
    .split(/\s+/)
    .map((word) => word.slice(word.lastIndexOf('/') + 1));
  const program = words.find((word) => !/^(env$|busybox$|-|\w+=)/.test(word)) ?? '';
  const [type] = INTERPRETERS.find(([, pattern]) => pattern.test(program.replace(/[\d.]{1,8}$/, ''))) ?? [];
  const allows = type === 'text/javascript' ? anyOf('text/x-typescript') : undefined;
  return type && clear(type, `is a script for ${program}`, { allows });
}
