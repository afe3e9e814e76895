import { execa } from 'execa';
import { expect } from 'vitest';
import { testApplication } from './harness.js';

testApplication('espeak-ng', {
  needs: ['espeak-ng', 'sox'],
  cases: [
    {
      operation: 'speechSynthesis',
      title: 'takes as long as its six words need, and is heard',
      inputs: ['letter-western.txt'],
      values: { voice: 'it', pace: 120 },
      async check({ output }) {
        const { stderr } = await execa('sox', [output, '-n', 'stat']);
        expect(Number(/Length \(seconds\): +(\S+)/.exec(stderr)[1])).toSatisfy((seconds) => seconds > 2 && seconds < 6);
        expect(Number(/RMS +amplitude: +(\S+)/.exec(stderr)[1])).toBeGreaterThan(0.02);
      },
    },
  ],
});
