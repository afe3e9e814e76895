import { gives } from './data-cases.js';
import { testApplication } from './harness.js';

testApplication('awk', {
  needs: ['awk'],
  cases: [
    gives('textUniqueLines', 'keeps the order', 'fruit-utf16.txt', '10 pears\n9 figs\n-1 açaí\n'),
    gives('textUniqueLines', 'sees past a byte order mark and line ends', 'fruit-bom.txt', '9 figs\r\n10 pears\r\n'),
  ],
});
