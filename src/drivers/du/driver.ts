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
      const [, blocks, whole = ''] = /^(\d+)\t(.*)/s.exec(line) ?? [];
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

/** A record for each file, with any line breaks in its name. du fails at a folder that it may not read, but counts the rest. */
async function* listing(host: Host, words: readonly string[]): AsyncGenerator<string> {
  const root = words.at(-1)?.slice(0, -1) ?? '';
  let record: string | undefined;
  try {
    for await (const line of host.ask('du', [...host.programArgs, ...words])) {
      const isNext = /^\d+\t(.*)/s.exec(line)?.[1]?.startsWith(root);
      if (isNext && record) yield record;
      record = isNext ? line : `${record}\n${line}`;
    }
  } catch (error) {
    if (!record) throw error;
    host.warn(`not everything is counted: ${reasonOf(error)}`);
  }
  if (record) yield record;
}

function keepLargest(entries: Entry[], entry: Entry): void {
  entries.splice(entries.findLastIndex(({ bytes }) => bytes >= entry.bytes) + 1, 0, entry);
  entries.splice(SHOWN);
}
