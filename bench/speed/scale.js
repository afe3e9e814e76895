import { equal } from 'node:assert/strict';
import { linkSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { writePhotos } from './photos.js';
import { linesOf, median, SFLUX } from './timing.js';

export async function scale() {
  const photos = await writePhotos(100, 64, 48);
  const paths = [];
  for (let album = 0; album < 1000; album++) {
    const folder = `Pictures/Holidays and other journeys/album ${album}`;
    mkdirSync(folder, { recursive: true });
    for (const name of photos) linkSync(name, paths[paths.push(`${folder}/IMG_${name}`) - 1]);
  }
  const [small, large] = [10_000, 100_000].map((count) => dryRun(paths.slice(0, count)));
  return [
    { work: 'A dry run over 100,000 paths', ours: large.time, peer: '10,000 paths', theirs: small.time, most: 12 },
    { work: 'Its peak memory', ours: large.memory, peer: 'the limit', theirs: 200, most: 1, unit: 'MB' },
  ];
}

/** The median time and the greatest peak of three runs, by GNU time. */
function dryRun(paths) {
  writeFileSync('list', `${paths.join('\n')}\n`);
  const command = [...SFLUX, 'run', 'imageResize', '-p', 'width=400', '--dry-run', '--files-from', 'list'];
  const runs = [1, 2, 3].map(() => {
    equal(linesOf(['time', '--format=%e %M', '--output=usage', ...command]).length, paths.length);
    return readFileSync('usage', 'utf8').split(' ').map(Number);
  });
  return {
    time: 1000 * median(runs.map(([seconds]) => seconds)),
    memory: Math.max(...runs.map(([, kib]) => kib * 1024)) / 1e6,
  };
}
