import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { checksum, gives } from './data-cases.js';
import { testApplication } from './harness.js';
import { treeOf } from './measure/archive.js';
import { LOG } from './samples/archive.js';

testApplication('coreutils', {
  needs: ['sort', 'shuf', 'split', 'wc', 'sha256sum', 'sha512sum', 'sha1sum', 'md5sum'],
  cases: [
    gives('textSort', 'orders the lines as text', 'fruit.txt', '-1 açaí\n10 pears\n10 pears\n9 figs\n'),
    gives(
      'textSort',
      'orders UTF-16 by number, the greatest first',
      'fruit-utf16.txt',
      '10 pears\n10 pears\n9 figs\n-1 açaí\n',
      { values: { numeric: true, reverse: true } },
    ),
    gives(
      'textSort',
      'sorts a first line without its byte order mark',
      'fruit-bom.txt',
      /^10 pears\s+9 figs\s+9 figs\s+$/,
    ),
    {
      operation: 'textShuffle',
      title: 'keeps every line, in another order',
      inputs: ['server.log'],
      check({ output }) {
        const text = readFileSync(output, 'utf8');
        expect(text).not.toBe(LOG);
        expect(text.split('\n').sort()).toEqual(LOG.split('\n').sort());
      },
    },
    gives('textShuffle', 'draws a sample', 'server.log', /^(line \d+\n){3}$/, { values: { lines: 3 } }),
    {
      operation: 'textSplit',
      title: 'makes parts that sort in their order',
      inputs: ['server.log'],
      values: { lines: 250 },
      check({ output }) {
        const parts = Object.entries(treeOf(output)).sort();
        expect(parts).toHaveLength(12);
        expect(parts.map(([, text]) => text).join('')).toBe(LOG);
      },
    },
    gives('textCount', 'counts characters, not bytes', 'fruit-utf16.txt', /^ *4 +8 +33 .*fruit-utf16.txt\n$/s),
    ...['sha256', 'sha512', 'sha1', 'md5'].map(checksum),
    {
      operation: 'folderUsage',
      title: 'names the largest file first',
      inputs: ['lopsided'],
      check: ({ report }) =>
        expect(report).toMatch(
          /^\d+ kB on disk\n\nLargest folders\n.*kB {2}deep\/\n\nLargest files\n +2\d\d kB {2}deep\/er\/big\n.* sm\S+all\n$/,
        ),
    },
  ],
});
