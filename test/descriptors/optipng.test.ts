import { testApplication } from './harness.js';
import { optimizes } from './shared/optimization-cases.js';

testApplication('optipng', {
  needs: ['optipng'],
  cases: [optimizes('keeps the pixels', 'photo.png'), optimizes('keeps transparency', 'transparent.png')],
});
