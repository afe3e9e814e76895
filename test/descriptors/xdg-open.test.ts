import { testApplication } from './harness.js';
import { fakeOpener, opening } from './opener-cases.js';

testApplication('xdg-open', {
  needs: [],
  prepare: (box) => fakeOpener(box, 'xdg-open', 'xdg-open { file | URL }'),
  cases: [opening('open', 'fruit.txt'), opening('open', 'project')],
});
