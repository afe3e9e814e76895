import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import { expect } from 'vitest';
import { testApplication } from './harness.js';
import { documentText } from './measure/document.js';

/** How many pixels each of the first two colours has. */
async function areas(path) {
  const pixels = await sharp(readFileSync(path)).removeAlpha().raw().toBuffer();
  const colors = pixels.toString('hex').match(/.{6}/g);
  return ['0072b2', 'e69f00'].map((color) => colors.filter((one) => one === color).length);
}

testApplication('gnuplot', {
  needs: ['gnuplot', 'pdftotext'],
  cases: [
    {
      operation: 'tableChart',
      title: 'gives each slice of a pie its share',
      inputs: ['guests.csv'],
      values: { style: 'pie', width: 400 },
      async check({ output }) {
        const [ann, bob] = await areas(output);
        expect(ann / bob).toBeCloseTo(3, 0);
      },
    },
    {
      operation: 'tableChart',
      title: 'writes a title as it is given',
      inputs: ['guests.tsv'],
      to: 'image/svg+xml',
      values: { title: '`echo a` "5%1" x_2\\' },
      check: ({ output }) => expect(readFileSync(output, 'utf8')).toMatch(/Ann.*Bob.*>`echo a` "5%1" x_2\\</s),
    },
    {
      operation: 'tableChart',
      title: 'names the axes of a line',
      inputs: ['guests.csv'],
      to: 'application/pdf',
      values: { style: 'line' },
      check: async ({ output }) => expect(await documentText(output)).toMatch(/(?=.*seats)(?=.*name)/s),
    },
  ],
});
