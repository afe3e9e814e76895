import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { encodePath } from '../../src/system/path-bytes.js';

/** Puts a program on PATH that prints `usage` for --help, and otherwise records its arguments. */
export function fakeOpener(box, name, usage) {
  box.program(
    name,
    `if (process.argv[2] === '--help') console.error(${JSON.stringify(usage)});
    else require('node:fs').writeFileSync(process.env.HOME + '/opened', JSON.stringify(process.argv.slice(2)));`,
  );
}

export const opening = (operation, input, options = []) => ({
  operation,
  title: `hands over ${input} itself`,
  inputs: [input],
  check({ inputs, box }) {
    const words = JSON.parse(readFileSync(join(box.home, 'opened'), 'utf8'));
    expect(words).toEqual([...options, expect.stringMatching(/^\//)]);
    expect(statSync(words.at(-1)).ino).toBe(statSync(encodePath(inputs[0])).ino);
  },
});
