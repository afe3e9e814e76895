import { expect } from 'vitest';
import { testApplication } from './harness.js';
import { imageFacts } from './measure/image.js';
import { TIMING } from './samples/image.js';
import { colorCount, optimizes } from './shared/optimization-cases.js';

testApplication('gifsicle', {
  needs: ['gifsicle', 'convert'],
  cases: [
    optimizes('keeps every frame and its time', 'bulky.gif'),
    {
      operation: 'imageQuantization',
      title: 'keeps no more colours than asked, and the timing',
      inputs: ['frames.gif'],
      values: { colors: 3 },
      async check({ output }) {
        expect(await colorCount(output)).toBeLessThanOrEqual(3);
        expect(await imageFacts(output)).toMatchObject(TIMING);
      },
    },
    {
      operation: 'animationTiming',
      title: 'gives every frame the same time',
      inputs: ['frames.gif'],
      values: { hundredths: 5 },
      check: async ({ output }) => expect(await imageFacts(output)).toMatchObject({ ...TIMING, delay: [50, 50, 50] }),
    },
  ],
});
