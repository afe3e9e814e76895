import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { lacks } from '../support/programs.js';
import { jsonLines, sandbox } from '../support/sandbox.js';
import { imageSize } from './measure/image.js';
import { noiseFile } from './samples/image.js';

/** Image programs fill what is missing with grey, and many then report success. */
export function testDamagedImages(id, needs, types) {
  test.skipIf(lacks(...needs))(`${id} leaves damaged images as they are, and resizes the one beside them`, async () => {
    const box = sandbox();
    const jpeg = await noiseFile('jpg');
    const damaged = { 'short.jpg': Buffer.concat([jpeg.subarray(0, -300), jpeg.subarray(-2)]) };
    for (const type of types) damaged[`cut.${type}`] = (await noiseFile(type)).subarray(0, -2000);
    const files = { ...damaged, 'whole.jpg': jpeg };
    for (const [name, bytes] of Object.entries(files)) box.write(name, bytes);

    const options = ['-p', 'width=6', '--in-place', '--app', id, '--json', '-j1'];
    const { stdout } = await box.sflux(['run', 'imageResize', ...options, ...Object.keys(files)]);
    expect(jsonLines(stdout).map(({ inputs, application, status }) => [...inputs, application, status])).toEqual(
      Object.keys(files).map((name) => [name, id, name in damaged ? 'failed' : 'done']),
    );
    for (const [name, bytes] of Object.entries(damaged)) expect(readFileSync(box.path(name)).equals(bytes)).toBe(true);
    expect(await imageSize(box.path('whole.jpg'))).toEqual([6, 6]);
  });
}
