import { testApplication } from './harness.js';
import { optimizes } from './shared/optimization-cases.js';

testApplication('jpegtran', {
  needs: ['jpegtran'],
  cases: [optimizes('keeps the pixels, the orientation and the profile', 'unoptimized.jpg')],
});
