import { statSync } from 'node:fs';
import { expect } from 'vitest';
import { imageFacts, imagePixels } from '../measure/image.js';
import { samplePath } from '../sample.js';

/** A case in which the file shrinks and nothing that a viewer shows or reads changes. */
export function optimizes(title, input) {
  return {
    operation: 'imageOptimization',
    title,
    inputs: [input],
    async check({ output }) {
      const original = await samplePath(input);
      expect(statSync(output).size).toBeLessThan(statSync(original).size);
      expect(await appearanceOf(output)).toEqual(await appearanceOf(original));
    },
  };
}

/** The pixels of every frame, with the timing, profile and EXIF data. */
export async function appearanceOf(path) {
  const { pages = 1, delay, icc, exif } = await imageFacts(path);
  const frames = await Promise.all(Array.from({ length: pages }, (_, page) => imagePixels(path, page)));
  return { frames: frames.map(({ width, data }) => [width, data.toString('base64')]), delay, icc, exif };
}

export async function colorCount(path) {
  const { data } = await imagePixels(path);
  return new Set(data.toString('hex').match(/.{8}/g)).size;
}
