import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { imageFacts, imagePixels, imageSize, quadrantColors, UPRIGHT } from '../../descriptors/measure/image.js';
import { CAPTURE_DATE, plainImage, quadrantsImage } from '../../descriptors/samples/image.js';
import { lacks } from '../../support/programs.js';
import { withImages } from '../bundled.js';

const each = (names, output = (name) => `out-${name}`) => names.flatMap((name) => [name, '-o', output(name)]);

function expectAlike(actual, expected, tolerance) {
  for (const [band, value] of expected.entries()) expect(Math.abs(actual[band] - value)).toBeLessThanOrEqual(tolerance);
}

describe('orientation', () => {
  // How a camera stores an upright picture under each value of the tag.
  const STORED = [
    (image) => image,
    (image) => image.flop(),
    (image) => image.rotate(180),
    (image) => image.flip(),
    (image) => image.flop().rotate(270),
    (image) => image.rotate(270),
    (image) => image.flop().rotate(90),
    (image) => image.rotate(90),
  ];

  async function withOrientations() {
    const box = await withImages();
    const names = STORED.map((_, at) => `${at + 1}.jpg`);
    for (const [at, store] of STORED.entries()) {
      await store(quadrantsImage())
        .withMetadata({ orientation: at + 1 })
        .toFile(box.path(names[at]));
      expect(await quadrantColors(box.path(names[at]))).toEqual(UPRIGHT);
    }
    return { box, names };
  }

  test.for([
    ['resize --width=48', [48, 32], UPRIGHT],
    ['rotate --angle=-90', [64, 96], ['green', 'yellow', 'red', 'blue']],
    ['flip --direction=horizontal', [96, 64], ['green', 'red', 'yellow', 'blue']],
    ['flip --direction=vertical', [96, 64], ['blue', 'yellow', 'red', 'green']],
    ['crop --width=48 --height=64 --left=48', [48, 64], ['green', 'green', 'yellow', 'yellow']],
    ['thumbnail --size=40', [40, 40], UPRIGHT],
  ])('%s works on the picture as shown, under all eight tags', async ([words, size, colors]) => {
    const { box, names } = await withOrientations();
    await box.succeed(...words.split(' '), ...each(names));
    for (const name of names) {
      const output = box.path(`out-${name}`);
      expect([name, await imageSize(output), await quadrantColors(output)]).toEqual([name, size, colors]);
      expect((await imageFacts(output)).orientation ?? 1).toBe(1);
    }
  });

  test('an odd angle turns all eight the same way', async () => {
    const { box, names } = await withOrientations();
    await box.succeed('rotate', '--angle=80', ...each(names));
    for (const name of names) {
      expect(await quadrantColors(box.path(`out-${name}`))).toEqual(['blue', 'red', 'yellow', 'green']);
    }
  });

  test('concatenation sets each input upright', async () => {
    const { box, names } = await withOrientations();
    await box.succeed('concatenate', ...names.toReversed(), '-o', 'out.png');
    const { width, height, colorAt } = await imagePixels(box.path('out.png'));
    expect([width, height]).toEqual([96, 8 * 64]);
    for (const at of names.keys()) {
      expect([colorAt(24, at * 64 + 16), colorAt(72, at * 64 + 16)]).toEqual(['red', 'green']);
    }
  });

  test('the copy of the tag in XMP is reset too', async () => {
    const box = await withImages();
    const xmp = '<x:xmpmeta xmlns:x="adobe:ns:meta/"><d tiff:Orientation="6"/></x:xmpmeta>';
    await quadrantsImage().withMetadata({ orientation: 6 }).withXmp(xmp).toFile(box.path('in.jpg'));
    await box.succeed('convert', 'in.jpg', '-o', 'out.jpg');
    expect((await imageFacts(box.path('out.jpg'))).xmpAsString).toContain('tiff:Orientation="1"');
  });
});

describe('colour', () => {
  const TYPES = ['jpg', 'png', 'webp', 'gif', 'tiff', 'avif'];

  test.for(['wide-gamut.jpg', 'cmyk.jpg', 'deep.png'])('%s looks the same in every type', async (name) => {
    const box = await withImages(name);
    await box.succeed('resize', '--width=48', ...TYPES.flatMap((type) => [name, '-o', `out.${type}`]));
    const before = await imagePixels(box.path(name));
    for (const type of TYPES) expectAlike((await imagePixels(box.path(`out.${type}`))).at(12, 8), before.at(24, 16), 4);
  });

  test('a wide-gamut or CMYK image keeps its own profile', async () => {
    const names = ['wide-gamut.jpg', 'cmyk.jpg'];
    const box = await withImages(...names);
    await box.succeed('rotate', '--angle=90', ...each(names));
    for (const name of names) {
      const [before, after] = [await imageFacts(box.path(name)), await imageFacts(box.path(`out-${name}`))];
      expect([after.space, after.icc.equals(before.icc)]).toEqual([before.space, true]);
    }
  });

  test('inputs in different colour spaces each look the same when concatenated', async () => {
    const names = ['cmyk.jpg', 'wide-gamut.jpg', 'deep.png', 'photo.jpg', 'photo.gif'];
    const box = await withImages(...names);
    await quadrantsImage().toColourspace('b-w').toFile(box.path('grey.png'));
    await quadrantsImage().toColourspace('rgb16').withIccProfile('p3').toFile(box.path('deep-wide.png'));
    names.push('grey.png', 'deep-wide.png');
    await box.succeed('concatenate', ...names, '-o', 'out.png');
    const joined = await imagePixels(box.path('out.png'));
    for (const [at, name] of names.entries()) {
      expectAlike(joined.at(24, at * 64 + 16), (await imagePixels(box.path(name))).at(24, 16), 3);
    }
  });

  test('a border and a mark have their own colours on a wide-gamut image', async () => {
    const box = await withImages('wide-gamut.jpg', 'small.png');
    await box.succeed('border', '--color=#3ca050', 'wide-gamut.jpg', '-o', 'framed.png');
    await box.succeed('watermark', '--mark=small.png', '--opacity=100', 'wide-gamut.jpg', '-o', 'marked.png');
    expectAlike((await imagePixels(box.path('framed.png'))).at(2, 2), [60, 160, 80, 255], 2);
    expectAlike((await imagePixels(box.path('marked.png'))).at(90, 60), [50, 80, 160, 255], 2);
  });

  test('grey stays grey, unless colour is added', async () => {
    const box = await withImages();
    await quadrantsImage().toColourspace('b-w').toFile(box.path('grey.png'));
    await box.succeed('concatenate', 'grey.png', 'grey.png', '-o', 'joined.png');
    await box.succeed('rotate', '--angle=10', 'grey.png', '-o', 'turned.jpg');
    await box.succeed('border', '--color=#c83232', 'grey.png', '-o', 'framed.png');
    for (const name of ['joined.png', 'turned.jpg']) expect((await imageFacts(box.path(name))).channels).toBe(1);
    expect((await imagePixels(box.path('framed.png'))).colorAt(2, 2)).toBe('red');
  });

  test.for([
    'flip',
    'resize --width=20',
    'rotate --angle=30',
    'greyscale',
    'border',
    'blur',
    'trim',
    'brightness --percent=100',
    'watermark --mark=small.png --position=north --opacity=1',
    'concatenate in.png',
  ])('%s keeps detail that only 16 bits hold', async (words) => {
    const box = await withImages();
    await plainImage('blue', 2, 2).toFile(box.path('small.png'));
    const grey = new Uint16Array(40 * 40 * 3).fill(30_000);
    await sharp(grey, { raw: { width: 40, height: 40, channels: 3 } })
      .toColourspace('rgb16')
      .toFile(box.path('in.png'));
    await box.succeed(...words.split(' '), 'in.png', '-o', 'out.png');
    const result = sharp(box.path('out.png')).toColourspace('rgb16').ensureAlpha().raw({ depth: 'ushort' });
    const { data, info } = await result.toBuffer({ resolveWithObject: true });
    const middle = 8 * ((info.height >> 1) * info.width + (info.width >> 1));
    expectAlike([data.readUInt16LE(middle), data.readUInt16LE(middle + 6)], [30_000, 65_535], 3);
  });
});

describe('transparency', () => {
  test('it survives in every type that has it, and is white in JPEG', async () => {
    const box = await withImages('transparent.png');
    const types = ['png', 'webp', 'gif', 'tiff', 'avif', 'jpg'];
    await box.succeed('resize', '--width=48', ...types.flatMap((type) => ['transparent.png', '-o', `out.${type}`]));
    for (const type of types) {
      const empty = type === 'jpg' ? 'white' : 'transparent';
      expect(await quadrantColors(box.path(`out.${type}`))).toEqual(['red', 'green', empty, empty]);
    }
  });

  test('transparent grey and 16-bit images are white in JPEG too', async () => {
    const box = await withImages('transparent.png');
    const spaces = ['b-w', 'grey16', 'rgb16'];
    for (const space of spaces)
      await sharp(box.path('transparent.png'))
        .toColourspace(space)
        .toFile(box.path(`${space}.png`));
    await box.succeed('convert', ...spaces.flatMap((space) => [`${space}.png`, '-o', `${space}.jpg`]));
    for (const space of spaces) expect((await quadrantColors(box.path(`${space}.jpg`)))[3]).toBe('white');
  });

  test('the corners of an odd angle are transparent, or white in JPEG', async () => {
    const box = await withImages('photo.jpg', 'cmyk.jpg');
    await box.succeed('rotate', '--angle=45', 'photo.jpg', '-o', 'out.png', 'cmyk.jpg', '-o', 'out.jpg');
    expect((await imagePixels(box.path('out.png'))).colorAt(1, 1)).toBe('transparent');
    expect((await imagePixels(box.path('out.jpg'))).colorAt(1, 1)).toBe('white');
  });

  test('so is the gap beside a narrower image', async () => {
    const box = await withImages('photo.jpg', 'small.png', 'transparent.png');
    for (const [output, empty] of [
      ['out.png', 'transparent'],
      ['out.jpg', 'white'],
    ]) {
      await box.succeed('concatenate', 'small.png', 'photo.jpg', 'transparent.png', '-o', output);
      const { colorAt } = await imagePixels(box.path(output));
      expect([colorAt(20, 10), colorAt(80, 10), colorAt(20, 150)]).toEqual(['blue', empty, empty]);
    }
  });
});

describe('metadata', () => {
  test('the capture date, XMP and density survive', async () => {
    const box = await withImages('photo.jpg');
    const types = ['jpg', 'png', 'webp', 'avif', 'tiff'];
    await box.succeed('resize', '--width=48', ...types.flatMap((type) => ['photo.jpg', '-o', `out.${type}`]));
    await box.succeed('convert', 'out.tiff', '-o', 'back.jpg');
    await box.succeed('concatenate', 'photo.jpg', 'photo.jpg', '-o', 'joined.jpg');
    for (const name of ['out.jpg', 'out.png', 'out.webp', 'out.avif', 'back.jpg', 'joined.jpg']) {
      const { exif, xmpAsString, density } = await imageFacts(box.path(name));
      expect(exif.toString('latin1')).toContain(CAPTURE_DATE);
      expect(xmpAsString).toContain('Quadrants');
      if (/jpg|png/.test(name)) expect(density).toBe(300);
    }
  });

  test.skipIf(lacks('exiftool'))('camera tags in either byte order pass into a TIFF and out of it', async () => {
    const box = await withImages();
    await quadrantsImage().toFile(box.path('in.jpg'));
    const tags = { Artist: 'Nobody', FNumber: 2.8, ISO: 400, GPSLatitude: 45.5 };
    const assignments = Object.entries(tags).map(([name, value]) => `-${name}=${value}`);
    await box.exec('exiftool', ['-ExifByteOrder=MM', ...assignments, 'in.jpg']);
    await box.succeed('convert', 'in.jpg', '-o', 'out.tiff');
    await box.succeed('flip', 'out.tiff', '-o', 'again.tiff', 'out.tiff', '-o', 'back.jpg');
    const { stdout } = await box.exec('exiftool', ['-json', '-n', 'again.tiff', 'back.jpg']);
    expect(JSON.parse(stdout)).toMatchObject([tags, tags]);
  });

  test.skipIf(lacks('exiftool'))('the EXIF preview does not keep what was cropped away', async () => {
    const box = await withImages('photo.jpg', 'small.jpg');
    await box.exec('exiftool', ['-ThumbnailImage<=small.jpg', '-GPSLatitude=45.5', 'photo.jpg']);
    const preview = readFileSync(box.path('small.jpg'));
    expect(readFileSync(box.path('photo.jpg')).includes(preview)).toBe(true);
    const outputs = ['out.jpg', 'out.png', 'out.webp', 'out.avif'];
    await box.succeed('crop', '--width=20', '--height=20', ...outputs.flatMap((name) => ['photo.jpg', '-o', name]));
    for (const name of outputs) {
      expect(readFileSync(box.path(name)).includes(preview)).toBe(false);
      expect((await imageFacts(box.path(name))).exif).toBeDefined();
      const [tags] = JSON.parse((await box.exec('exiftool', ['-json', '-n', name])).stdout);
      expect(tags).toMatchObject({ DateTimeOriginal: CAPTURE_DATE, GPSLatitude: 45.5 });
      expect(tags.ThumbnailImage).toBeUndefined();
    }
  });
});

describe('quality', () => {
  const noise = () =>
    sharp({ create: { width: 64, height: 48, channels: 3, noise: { type: 'gaussian', mean: 128, sigma: 40 } } });

  test.for([
    ['tiff', { compression: 'none' }],
    ['webp', { lossless: true }],
    ['png', {}],
    ['gif', { colours: 200 }],
  ])('a lossless %s loses nothing when turned there and back', async ([type, options]) => {
    const box = await withImages();
    await noise()
      .toFormat(type, options)
      .toFile(box.path(`in.${type}`));
    await box.succeed('rotate', '--angle=180', `in.${type}`, '-o', `half.${type}`, `half.${type}`, '-o', `out.${type}`);
    const [before, after] = [await imagePixels(box.path(`in.${type}`)), await imagePixels(box.path(`out.${type}`))];
    expect(after.data.equals(before.data)).toBe(true);
  });

  test('a JPEG of high quality stays at it, unless another is asked for', async () => {
    const box = await withImages();
    await noise().jpeg({ quality: 98, chromaSubsampling: '4:4:4' }).toFile(box.path('in.jpg'));
    await box.succeed('flip', 'in.jpg', '-o', 'same.jpg');
    await box.succeed('flip', '--quality=30', 'in.jpg', '-o', 'low.jpg');
    const [original, same, low] = ['in', 'same', 'low'].map((stem) => readFileSync(box.path(`${stem}.jpg`)).length);
    expect(same / original).toBeGreaterThan(0.95);
    expect(low / original).toBeLessThan(0.4);
  });

  test('an enlarged SVG is drawn at its new size', async () => {
    const box = await withImages('quadrants.svg');
    await box.succeed('resize', '--width=960', '--enlarge', 'quadrants.svg', '-o', 'out.png');
    const { width, colorAt } = await imagePixels(box.path('out.png'));
    expect([width, colorAt(479, 100), colorAt(480, 100)]).toEqual([960, 'red', 'green']);
  });
});
