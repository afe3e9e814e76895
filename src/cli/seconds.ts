import { InvalidArgumentError } from 'commander';

/** Reads the value of a `--timeout`. */
export function parseSeconds(text: string): number {
  if (!/^\s*[\d.]+\s*$/.test(text) || !(Number(text) > 0))
    throw new InvalidArgumentError('It must be a number above 0.');
  return Number(text);
}
