import { deepEqual } from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { writePhotos } from './photos.js';
import { linesOf, medians, SFLUX } from './timing.js';

export async function metadata() {
  const names = await writePhotos(1000, 400, 300);
  const holidays = names.filter((_, at) => at % 10 === 0);
  const tags = [
    '-EXIF:Make=Pinhole',
    '-EXIF:DateTimeOriginal=2021:06:05 14:30:00',
    '-XMP-dc:Title=Lake',
    '-XMP-dc:Subject=water',
  ];
  execFileSync('exiftool', ['-overwrite_original', ...tags, ...names]);
  execFileSync('exiftool', ['-overwrite_original', '-XMP-dc:Subject+=holiday', ...holidays]);

  const sflux = [...SFLUX, 'meta', 'find', 'dc:subject=holiday', '--files-from', 'list'];
  const exiftool = ['exiftool', '-q', '-if', '$XMP-dc:Subject =~ /holiday/', '-p', '$FileName', '-@', 'list'];
  for (const command of [sflux, exiftool]) deepEqual(linesOf(command), holidays);
  const times = medians(
    { sflux, exiftool, listing: ['exiftool', '-q', '-j', '-XMP-dc:Subject', '-@', 'list'] },
    { rounds: 5 },
  );
  return [
    {
      work: '`meta find` in 1,000 photos',
      ours: times.sflux,
      peer: 'one `exiftool -if`',
      theirs: times.exiftool,
      most: 1.5,
    },
    { work: 'The same', ours: times.sflux, peer: 'one `exiftool -j` of that tag', theirs: times.listing, most: 1.5 },
  ];
}
