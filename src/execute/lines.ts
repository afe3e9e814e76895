import type { Readable } from 'node:stream';

const LONGEST_LINE = 4096;

/** Tells `hear` of each line that a program prints, in bounded memory. Progress bars end theirs with a return. */
export function hearLines(pipe: Readable, hear: (line: string) => void): void {
  let unfinished = '';
  pipe.on('data', (chunk: Buffer) => {
    const lines = (unfinished + chunk.toString()).split(/[\r\n]/);
    unfinished = lines.pop()?.slice(0, LONGEST_LINE) ?? '';
    for (const line of lines) hear(line);
  });
  pipe.on('close', () => unfinished && hear(unfinished));
}
