import { writeFile } from 'node:fs/promises';
import { gzipSync } from 'node:zlib';
import { execa } from 'execa';
import sharp from 'sharp';
import { apngOf } from '../apng.js';
import { COLORS, UPRIGHT, vips } from '../measure/image.js';

/** Red and green above blue and yellow: any turn, mirror or crop of it can be told from the others. */
export function quadrantsSvg(width = 96, height = 64) {
  const cells = ['red', 'green', 'blue', 'yellow'].map(
    (name, at) => `<rect x="${at % 2}" y="${at >> 1}" width="1" height="1" fill="rgb(${COLORS[name]})"/>`,
  );
  const size = `width="${width}" height="${height}" viewBox="0 0 2 2" preserveAspectRatio="none"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size}>${cells.join('')}</svg>`;
}

export function quadrantsImage(width = 96, height = 64) {
  return sharp(Buffer.from(quadrantsSvg(width, height))).removeAlpha();
}

export function plainImage(color, width = 96, height = 64) {
  const [r, g, b] = COLORS[color];
  return sharp({ create: { width, height, channels: 3, background: { r, g, b } } });
}

/** A file that does not compress, so that any part of it is image data. */
export function noiseFile(type) {
  return sharp({ create: { width: 128, height: 128, channels: 3, noise: { type: 'gaussian', mean: 128, sigma: 40 } } })
    .toFormat(type, type === 'avif' ? { effort: 0 } : {})
    .toBuffer();
}

/** Three frames: the quadrants, plain blue, plain yellow. */
export async function framesImage() {
  const frames = [quadrantsImage(), plainImage('blue'), plainImage('yellow')];
  return sharp(await Promise.all(frames.map((frame) => frame.png().toBuffer())), { join: { animated: true } });
}

function framesApng() {
  const paints = [(x, y) => UPRIGHT[(x >= 48) + 2 * (y >= 32)], () => 'blue', () => 'yellow'];
  const frames = paints.map((paint, at) => ({
    delay: TIMING.delay[at],
    pixel: (x, y) => [...COLORS[paint(x, y)], 255],
  }));
  return apngOf({ width: 96, height: 64, loop: TIMING.loop }, frames);
}

export const TIMING = { delay: [100, 200, 300], loop: 3 };
export const CAPTURE_DATE = '2021:06:05 14:30:00';

const XMP = `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:dc="http://purl.org/dc/elements/1.1/" dc:source="Quadrants"/></rdf:RDF></x:xmpmeta>`;
const CLEAR = { r: 0, g: 0, b: 0, alpha: 0 };

const drawn = (type, draw) => ({ type, make: async (path) => (await draw()).toFile(path) });
const converted = (type, ...words) => ({
  type,
  // Without an orientation, version 6 marks a TGA as stored bottom up, and stores it top down.
  make: async (path, sample) => execa('convert', [await sample('photo.png'), '-auto-orient', ...words, path]),
});

// Each shows the quadrants at 96 x 64 unless it says otherwise.
export default {
  'photo.jpg': drawn('image/jpeg', () =>
    quadrantsImage()
      .withDensity(300)
      .withExif({ IFD0: { Make: 'Pinhole' }, IFD2: { DateTimeOriginal: CAPTURE_DATE } })
      .withXmp(XMP)
      .jpeg({ quality: 95 }),
  ),
  'photo.png': drawn('image/png', () => quadrantsImage().png({ compressionLevel: 0 })),
  'photo.webp': drawn('image/webp', () => quadrantsImage().webp({ quality: 95 })),
  'photo.gif': drawn('image/gif', () => quadrantsImage()),
  'photo.tiff': drawn('image/tiff', () => quadrantsImage().tiff({ compression: 'lzw' })),
  'photo.avif': drawn('image/avif', () => quadrantsImage().avif({ quality: 80, effort: 0 })),
  'quadrants.svg': { type: 'image/svg+xml', make: (path) => writeFile(path, quadrantsSvg()) },
  'quadrants.svgz': { type: 'image/svg+xml-compressed', make: (path) => writeFile(path, gzipSync(quadrantsSvg())) },

  // Stored on its side, as a phone does, with the tag that turns it upright.
  'sideways.jpg': drawn('image/jpeg', () => quadrantsImage().rotate(270).withMetadata({ orientation: 6 })),
  'wide-gamut.jpg': drawn('image/jpeg', () => quadrantsImage().withIccProfile('p3').jpeg({ quality: 95 })),
  'cmyk.jpg': drawn('image/jpeg', () => quadrantsImage().withIccProfile('cmyk').toColourspace('cmyk')),
  'grey.jpg': drawn('image/jpeg', () => quadrantsImage().toColourspace('b-w')),
  'deep.png': drawn('image/png', () => quadrantsImage().toColourspace('rgb16')),
  'lossless.webp': drawn('image/webp', () => quadrantsImage().webp({ lossless: true })),

  // 48 x 32.
  'small.jpg': drawn('image/jpeg', () => plainImage('blue', 48, 32)),
  'small.png': drawn('image/png', () => plainImage('blue', 48, 32)),
  // The upper half of the quadrants; the lower half is transparent black.
  'transparent.png': drawn('image/png', () =>
    sharp(Buffer.from(quadrantsSvg()))
      .extract({ left: 0, top: 0, width: 96, height: 32 })
      .extend({ bottom: 32, background: CLEAR }),
  ),
  // The quadrants within a white margin of 16 pixels.
  'framed.png': drawn('image/png', () =>
    quadrantsImage().extend({ top: 16, bottom: 16, left: 16, right: 16, background: 'white' }),
  ),
  // Grey 100 on the left, grey 150 on the right.
  'dull.png': drawn('image/png', () =>
    sharp({ create: { width: 48, height: 64, channels: 3, background: '#646464' } }).extend({
      right: 48,
      background: '#969696',
    }),
  ),

  'frames.gif': drawn('image/gif', async () => (await framesImage()).gif(TIMING)),
  'frames.webp': drawn('image/webp', async () => (await framesImage()).webp({ ...TIMING, lossless: true })),
  'frames.png': { type: 'image/apng', make: (path) => writeFile(path, framesApng()) },
  'pages.tiff': drawn('image/tiff', async () => (await framesImage()).tiff({ compression: 'lzw' })),

  // These need ImageMagick.
  'photo.bmp': converted('image/bmp'),
  'photo.ico': converted('image/vnd.microsoft.icon'),
  'photo.psd': converted('image/vnd.adobe.photoshop'),
  'photo.jp2': converted('image/jp2'),
  'photo.tga': converted('image/x-tga'),
  'photo.ppm': converted('image/x-portable-pixmap'),
  'photo.pam': converted('image/x-portable-arbitrarymap'),
  'photo.pgm': converted('image/x-portable-graymap'),
  'photo.pbm': converted('image/x-portable-bitmap', '-threshold', '60%'),
  'photo.pcx': converted('image/vnd.zbrush.pcx'),
  'photo.dds': converted('image/vnd.ms-dds'),
  'photo.xpm': converted('image/x-xpixmap'),
  'photo.heic': converted('image/heic'),
  // And these libvips.
  'phone.heic': {
    type: 'image/heic',
    async make(path) {
      const photo = quadrantsImage()
        .withIccProfile('p3')
        .withExif({ IFD2: { DateTimeOriginal: CAPTURE_DATE } });
      await vips(['copy', 'stdin', `${path}[Q=90]`], { input: await photo.jpeg({ quality: 95 }).toBuffer() });
    },
  },
  'photo.jxl': {
    type: 'image/jxl',
    make: async (path, sample) => vips(['copy', await sample('photo.png'), path]),
  },
};
