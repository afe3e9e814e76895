import { gives } from './data-cases.js';
import { testApplication } from './harness.js';

testApplication('tree', {
  needs: ['tree'],
  cases: [
    gives(
      'folderListing',
      'names every file with its size',
      'lopsided',
      /deep\n.*er\n.*200k\] +big\n.* 1\] +sm\S+all\n/,
    ),
  ],
});
