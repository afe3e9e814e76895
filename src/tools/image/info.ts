import { readFileSync, statSync } from 'node:fs';
import { printable } from '../../system/quote.js';
import { readApng } from './apng.js';
import { namedTags, tagsOfBlock } from './exif.js';
import { readOrigin } from './origin.js';
import { readFacts } from './picture.js';

const SPACES: Readonly<Record<string, string>> = { srgb: 'RGB', rgb16: 'RGB', 'b-w': 'grey', grey16: 'grey' };

/** A `name: value` line for each thing that the headers tell. */
export async function describeImage(path: string): Promise<string> {
  const facts = await readFacts(path);
  const { autoOrient, orientation = 1 } = facts;
  const origin = readOrigin(path, facts);
  const { delay } = origin.apng ? readApng(readFileSync(path), facts).timing : facts;
  const pages = delay?.length ?? facts.pages ?? 1;
  const { IFD0: main, IFD2: capture } = namedTags(origin.tags ?? tagsOfBlock(facts.exif));
  const colors = [
    SPACES[facts.space] ?? facts.space.toUpperCase(),
    `${facts.bitsPerSample ?? (facts.depth === 'ushort' ? 16 : 8)}-bit`,
    facts.isPalette && 'palette',
    facts.hasAlpha && 'with transparency',
    facts.icc && 'with a colour profile',
  ];
  const lines = {
    format: facts.format === 'heif' ? 'AVIF' : facts.format.toUpperCase(),
    size: `${autoOrient.width}x${autoOrient.height}`,
    bytes: statSync(path).size,
    colours: colors.filter(Boolean).join(', '),
    density: facts.density && `${facts.density} dpi`,
    orientation: orientation > 1 && `${orientation} (stored as ${facts.width}x${facts.height})`,
    [delay ? 'frames' : 'pages']: pages > 1 && pages,
    duration: pages > 1 && delay && `${delay.reduce((sum, each) => sum + each, 0) / 1000} s`,
    camera: [main.Make, main.Model].filter(Boolean).join(' '),
    taken: capture.DateTimeOriginal,
  };
  return Object.entries(lines)
    .filter(([, value]) => value)
    .map(([name, value]) => `${`${name}:`.padEnd(13)}${printable(String(value))}\n`)
    .join('');
}
