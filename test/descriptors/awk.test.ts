import { expect } from 'vitest';
import { gives } from './data-cases.js';
import { testApplication } from './harness.js';
import { treeOf } from './measure/archive.js';
import { LOG } from './samples/archive.js';

testApplication('awk', {
  needs: ['awk'],
  cases: [
    gives('textUniqueLines', 'keeps the order', 'fruit-utf16.txt', '10 pears\n9 figs\n-1 açaí\n'),
    gives('textUniqueLines', 'sees past a byte order mark and line ends', 'fruit-bom.txt', '9 figs\r\n10 pears\r\n'),
    {
      operation: 'textSplit',
      title: 'counts the parts from 1, and keeps the extension',
      inputs: ['server.log'],
      values: { lines: 250 },
      check({ output }) {
        const parts = Object.entries(treeOf(output)).sort();
        expect([parts[0][0], parts.at(-1)[0]]).toEqual(['server-01.log', 'server-12.log']);
        expect(parts.map(([, text]) => text).join('')).toBe(LOG);
      },
    },
  ],
});
