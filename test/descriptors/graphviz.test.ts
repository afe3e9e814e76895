import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { testApplication } from './harness.js';
import { imageSize } from './measure/image.js';
import { pdfTexts } from './measure/pdf.js';

const draws = (title, more, check) => ({ operation: 'diagramRendering', title, inputs: ['flow.dot'], ...more, check });

/** Each label of an SVG, with its distance from the left. */
function labelsOf(path) {
  const labels = [...readFileSync(path, 'utf8').matchAll(/<text [^>]*\bx="([^"]+)"[^>]*>([^<]+)/g)];
  return { names: labels.map((match) => match[2]), columns: new Set(labels.map((match) => match[1])).size };
}

testApplication('graphviz', {
  needs: ['dot', 'pdftotext'],
  cases: [
    draws('draws a chain as one column', {}, ({ output }) =>
      expect(labelsOf(output)).toEqual({ names: ['Sow', 'Reap', 'Caffè'], columns: 1 }),
    ),
    draws('uses another layout', { values: { engine: 'circo' } }, ({ output }) =>
      expect(labelsOf(output).columns).toBe(3),
    ),
    draws('keeps labels as text in a PDF', { to: 'application/pdf' }, async ({ output }) =>
      expect(await pdfTexts(output)).toEqual(['Sow Reap Caffè']),
    ),
    // Three nodes and two gaps of half an inch each, and a margin of 4 points all round.
    draws('draws a PNG at the resolution given', { to: 'image/png', values: { dpi: 144 } }, async ({ output }) =>
      expect((await imageSize(output))[1]).toBe(376),
    ),
  ],
});
