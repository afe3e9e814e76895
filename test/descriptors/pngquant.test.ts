import { expect } from 'vitest';
import { testApplication } from './harness.js';
import { imageFacts, quadrantColors } from './measure/image.js';
import { colorCount } from './shared/optimization-cases.js';

testApplication('pngquant', {
  needs: ['pngquant'],
  cases: [
    {
      operation: 'imageQuantization',
      title: 'makes a palette, and keeps transparency',
      inputs: ['transparent.png'],
      async check({ output }) {
        expect((await imageFacts(output)).isPalette).toBe(true);
        expect(await quadrantColors(output)).toEqual(['red', 'green', 'transparent', 'transparent']);
      },
    },
    {
      operation: 'imageQuantization',
      title: 'keeps no more colours than asked',
      inputs: ['photo.png'],
      values: { colors: 2 },
      check: async ({ output }) => expect(await colorCount(output)).toBe(2),
    },
  ],
});
