import type { Command } from 'commander';

export interface CommandEntry {
  readonly name: string;
  readonly summary: string;
  /** Only the command that was typed is loaded. Its `define` adds arguments, options and the action. */
  readonly load: () => Promise<{ define(command: Command): void }>;
}

export const COMMANDS: readonly CommandEntry[] = [
  { name: 'ops', summary: 'List what can be done with files', load: () => import('./commands/ops.js') },
  { name: 'run', summary: 'Run an operation on files', load: () => import('./commands/run.js') },
  { name: 'convert', summary: 'Convert files to another type', load: () => import('./commands/convert.js') },
];
