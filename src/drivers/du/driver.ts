import { reasonOf } from '../../system/error.js';
import { printable } from '../../system/quote.js';
import { sizeText } from '../../system/sizes.js';
import type { Driver, Host } from '../driver.js';

const SHOWN = 10;

interface Entry {
  readonly bytes: number;
  readonly path: string;
}

/** Its words are `-a -k FOLDER/`. It prints the largest of what du lists, which du itself cannot sort. */
export const driver: Driver = {
  async run(words, host) {
    const root = words.at(-1) ?? '';
    const [folders, files]: [Entry[], Entry[]] = [[], []];
    let [total, previous] = [0, ''];
    for await (const line of listing(host, words)) {
      const [, blocks, whole] = /^(\d+)\t(.*)/s.exec(line) ?? [];
      // Any other line is the rest of a name that holds a line break.
      if (!whole?.startsWith(root.slice(0, -1))) continue;
      const [bytes, path] = [1024 * Number(blocks), whole.slice(root.length).replace(/^\//, '')];
      if (path === '') total = bytes;
      // A folder is listed right after what is in it.
      else if (!previous.startsWith(`${path}/`)) keepLargest(files, { bytes, path });
      else if (!path.includes('/')) keepLargest(folders, { bytes, path: `${path}/` });
      previous = path;
    }
    host.print(`${sizeText(total)} on disk`);
    for (const [heading, entries] of Object.entries({ 'Largest folders': folders, 'Largest files': files })) {
      if (entries.length > 0) host.print(`\n${heading}`);
      for (const { bytes, path } of entries) host.print(`${sizeText(bytes).padStart(10)}  ${printable(path)}`);
    }
  },
};

/** du fails at a folder that it may not read, after it has counted all the rest. */
async function* listing(host: Host, words: readonly string[]): AsyncGenerator<string> {
  let hasAnswered = false;
  try {
    for await (const line of host.ask('du', [...host.programArgs, ...words])) {
      hasAnswered = true;
      yield line;
    }
  } catch (error) {
    if (!hasAnswered) throw error;
    host.warn(`not everything is counted: ${reasonOf(error)}`);
  }
}

function keepLargest(entries: Entry[], entry: Entry): void {
  entries.splice(entries.findLastIndex(({ bytes }) => bytes >= entry.bytes) + 1, 0, entry);
  entries.splice(SHOWN);
}
