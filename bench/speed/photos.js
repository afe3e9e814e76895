import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './timing.js';

/** sharp, without the variable that it sets, which would hide the system's libvips modules from the peers. */
export async function loadSharp() {
  const { default: sharp } = await import('sharp');
  delete process.env.VIPSHOME;
  return sharp;
}

/** Writes JPEGs `0.jpg`… and a list of them. Fine and coarse grain make them as hard to decode as a camera's. */
export async function writePhotos(count, width, height) {
  const sharp = await loadSharp();
  const grain = async (seed, scale) => {
    const raw = { width: Math.ceil(width / scale), height: Math.ceil(height / scale), channels: 1 };
    const noise = createHash('shake128', { outputLength: raw.width * raw.height })
      .update(`${seed}`)
      .digest();
    const layer = await sharp(
      noise.map((value) => 108 + (value % 40)),
      { raw },
    )
      .resize(width, height)
      .raw()
      .toBuffer({ resolveWithObject: true });
    return { input: layer.data, raw: layer.info, blend: 'hard-light' };
  };
  const photos = [];
  for (const [seed, name] of ['a', 'b', 'photo'].entries()) {
    const scene = sharp(join(ROOT, `examples/${name}.jpg`)).resize(width, height);
    photos.push(
      await scene
        .composite([await grain(seed, 2), await grain(seed, 9)])
        .jpeg({ quality: 90 })
        .toBuffer(),
    );
  }
  const names = Array.from({ length: count }, (_, at) => `${at}.jpg`);
  for (const [at, name] of names.entries()) writeFileSync(name, photos[at % photos.length]);
  writeFileSync('list', `${names.join('\n')}\n`);
  return names;
}
