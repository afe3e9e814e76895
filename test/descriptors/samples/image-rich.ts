import { copyFile, readFile, writeFile } from 'node:fs/promises';
import { execa } from 'execa';
import sharp from 'sharp';
import { tagHeif } from '../../../src/tools/image/containers/heif.js';
import { COLORS, UPRIGHT } from '../measure/image.js';
import { CAPTURE_DATE, plainImage, quadrantsImage } from './image.js';

export const CREDITS = { Keywords: ['harbour', 'café'], Description: 'Boats at rest', Copyright: 'Test Owner' };

const exiftool = (path, ...words) => execa('exiftool', ['-overwrite_original', ...words, path]);

export function packetOf(attributes, content = '') {
  const rdf = 'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"';
  return `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF ${rdf}><rdf:Description rdf:about="" ${attributes}>${content}</rdf:Description></rdf:RDF></x:xmpmeta>`;
}

function bigEndian(...pairs) {
  return Buffer.concat(pairs.map(([size, value]) => Buffer.from(value.toString(16).padStart(2 * size, '0'), 'hex')));
}

function withSegment(jpeg, marker, content) {
  return Buffer.concat([
    jpeg.subarray(0, 2),
    bigEndian([2, 0xff00 + marker], [2, content.length + 2]),
    content,
    jpeg.subarray(2),
  ]);
}

/** A JPEG with a second one after it, listed in an index (MPF) under this type. */
export function withSecondPicture(main, second, type) {
  const entry = (tag, kind, count, value) => [
    [2, tag],
    [2, kind],
    [4, count],
    [4, value],
  ];
  const size = main.length + 90;
  const index = bigEndian(
    [4, 0x4d504600],
    [4, 0x4d4d002a],
    [4, 8],
    [2, 3],
    ...entry(0xb000, 7, 4, 0x30313030),
    ...entry(0xb001, 4, 1, 2),
    ...entry(0xb002, 7, 32, 50),
    [4, 0],
    ...[0x030000, size, 0, 0, type, second.length, size - 10, 0].map((value) => [4, value]),
  );
  return Buffer.concat([withSegment(main, 0xe2, index), second]);
}

/** As a Pixel phone saves it: on its side, with a gain map that is bright in the red quarter only, and then a clip. */
async function phonePhoto(clip) {
  const gain = 'xmlns:hdrgm="http://ns.adobe.com/hdr-gain-map/1.0/" hdrgm:Version="1.0"';
  const upright = await plainImage('white', 24, 16)
    .extend({ right: 24, bottom: 16, background: 'black' })
    .png()
    .toBuffer();
  const map = await sharp(upright)
    .rotate(270)
    .toColourspace('b-w')
    .withXmp(packetOf(`${gain} hdrgm:GainMapMax="2" hdrgm:HDRCapacityMax="2"`))
    .jpeg()
    .toBuffer();
  const item = (role, type, length) =>
    `<rdf:li rdf:parseType="Resource"><Container:Item Item:Semantic="${role}" Item:Mime="${type}" Item:Length="${length}"/></rdf:li>`;
  const items = [
    item('Primary', 'image/jpeg', 0),
    item('GainMap', 'image/jpeg', map.length),
    item('MotionPhoto', 'video/mp4', clip.length),
  ];
  const google = 'http://ns.google.com/photos/1.0';
  const xmp = packetOf(
    `${gain} xmlns:Container="${google}/container/" xmlns:Item="${google}/container/item/" xmlns:GCamera="${google}/camera/" GCamera:MotionPhoto="1"`,
    `<Container:Directory><rdf:Seq>${items.join('')}</rdf:Seq></Container:Directory>`,
  );
  const main = await quadrantsImage().rotate(270).withMetadata({ orientation: 6 }).withXmp(xmp).jpeg().toBuffer();
  return Buffer.concat([withSecondPicture(main, map, 0), clip]);
}

/** The sensor values of the quadrants behind an RGGB filter, for a camera that sees in linear sRGB. */
function digitalNegative() {
  const sensor = new Uint16Array(96 * 64).map((_, at) => {
    const [x, y] = [at % 96, Math.floor(at / 96)];
    // A white strip along the top keeps the developer from brightening the rest.
    const value = y < 4 ? 255 : COLORS[UPRIGHT[(x >= 48) + 2 * (y >= 32)]][(x % 2) + (y % 2)];
    return 0xffff * ((value / 255 + 0.055) / 1.055) ** 2.4;
  });
  const matrix = [32406, -15372, -4986, -9689, 18758, 415, 557, -2040, 10570];
  const fractions = Buffer.from(new Int32Array([...matrix, 1e4, 1e4, 1e4].flatMap((value) => [value, 1e4])).buffer);
  // Tag, type, count, and the value or its offset.
  const entries = [
    [254, 4, 1, 0],
    [256, 4, 1, 96],
    [257, 4, 1, 64],
    [258, 3, 1, 16],
    [259, 3, 1, 1],
    [262, 3, 1, 32803],
    [273, 4, 1, 400],
    [277, 3, 1, 1],
    [278, 4, 1, 64],
    [279, 4, 1, sensor.byteLength],
    [33421, 3, 2, 0x20002],
    [33422, 1, 4, 0x02010100],
    [50706, 1, 4, 0x0401],
    [50721, 10, 9, 300],
    [50728, 5, 3, 372],
  ];
  const head = Buffer.alloc(400);
  head.write(`II*\0\x08\0\0\0${String.fromCharCode(entries.length)}`, 'latin1');
  Buffer.from(new Uint32Array(entries.flatMap(([tag, type, ...rest]) => [tag + type * 0x10000, ...rest])).buffer).copy(
    head,
    10,
  );
  fractions.copy(head, 300);
  return Buffer.concat([head, Buffer.from(sensor.buffer)]);
}

const ffmpeg = (...words) => execa('ffmpeg', ['-v', 'error', '-f', 'lavfi', '-i', ...words]);

export default {
  'moment.mp4': {
    type: 'video/mp4',
    make: (path) =>
      ffmpeg('testsrc=d=0.4:s=32x32:r=5', '-pix_fmt', 'yuv420p', '-metadata', 'location=+12.34+065.43/', path),
  },
  'moving-hdr.jpg': {
    type: 'image/jpeg',
    make: async (path, sample) => writeFile(path, await phonePhoto(await readFile(await sample('moment.mp4')))),
  },
  // Its credits are in IPTC alone, its camera and place in EXIF, and the red quarter is marked as a face.
  'credited.jpg': {
    type: 'image/jpeg',
    async make(path, sample) {
      await copyFile(await sample('sideways.jpg'), path);
      const area = '{X=0.25,Y=0.75,W=0.5,H=0.5,Unit=normalized}';
      await exiftool(
        path,
        ...CREDITS.Keywords.map((word) => `-IPTC:Keywords=${word}`),
        `-IPTC:Caption-Abstract=${CREDITS.Description}`,
        `-IPTC:CopyrightNotice=${CREDITS.Copyright}`,
        ...['-Make=Pinhole', `-DateTimeOriginal=${CAPTURE_DATE}`, '-GPSLatitude=45.5', '-GPSLatitudeRef=N'],
        ...['-EXIF:XResolution=300', '-EXIF:YResolution=300', '-EXIF:ResolutionUnit=inches'],
        `-RegionInfo={AppliedToDimensions={W=64,H=96,Unit=pixel},RegionList=[{Name=Red,Type=Face,Area=${area}}]}`,
        '-RegionInfoMP={Regions=[{PersonDisplayName=Red,Rectangle=0|,0.5|,0.5|,0.5}]}',
      );
    },
  },
  // small.jpg is its preview in EXIF, among Photoshop's resources, in XMP, and after its end.
  'previewed.jpg': {
    type: 'image/jpeg',
    async make(path, sample) {
      const preview = await readFile(await sample('small.jpg'));
      const resource = Buffer.concat([Buffer.alloc(28), preview, Buffer.alloc(preview.length % 2)]);
      const block = Buffer.concat([
        Buffer.from('Photoshop 3.0\x008BIM\x04\x0c\0\0'),
        bigEndian([4, resource.length]),
        resource,
      ]);
      const photo = withSegment(await readFile(await sample('photo.jpg')), 0xed, block);
      await writeFile(path, withSecondPicture(photo, preview, 0x010001));
      const image = `-XMP-xmp:Thumbnails={Format=JPEG,Image=${preview.toString('base64')}}`;
      await exiftool(path, `-EXIF:ThumbnailImage<=${await sample('small.jpg')}`, image);
    },
  },
  'heavy.jpg': {
    type: 'image/jpeg',
    make: (path) => quadrantsImage().blur(2).jpeg({ quality: 100, chromaSubsampling: '4:4:4' }).toFile(path),
  },
  // Its numbers are proportional to light.
  'linear.png': {
    type: 'image/png',
    async make(path) {
      const values = await quadrantsImage().raw().toBuffer();
      const light = Uint16Array.from(values, (value) => 0xffff * ((value / 255 + 0.055) / 1.055) ** 2.4);
      await sharp(light, { raw: { width: 96, height: 64, channels: 3 } })
        .toColourspace('rgb16')
        .toFile(path);
      await exiftool(path, '-PNG:Gamma=1');
    },
  },
  // 0x94 on the PQ curve is the white of paper.
  'bright.avif': {
    type: 'image/avif',
    make: (path) =>
      ffmpeg(
        'color=0x949494:s=64x64,format=yuv444p10le,setparams=color_primaries=bt2020:color_trc=smpte2084:colorspace=bt2020nc',
        // FFmpeg 5 takes the colour codes from the flags, and FFmpeg 7 from the filter.
        ...'-color_primaries bt2020 -color_trc smpte2084 -colorspace bt2020nc'.split(' '),
        ...'-frames:v 1 -c:v libaom-av1 -cpu-used 8 -still-picture 1'.split(' '),
        path,
      ),
  },
  'bright.heic': {
    type: 'image/heic',
    async make(path) {
      await sharp({ create: { width: 64, height: 64, channels: 3, background: '#949494' } })
        .toColourspace('rgb16')
        .toFile(`${path}.png`);
      await execa('heif-enc', ['-b', '10', '-o', path, `${path}.png`]);
      // Version 1.15 of the encoder cannot be made to write the colour codes.
      await writeFile(path, tagHeif(await readFile(path), {}, { primaries: 9, transfer: 16 }));
    },
  },
  'developable.dng': {
    type: 'image/x-adobe-dng',
    async make(path) {
      await writeFile(path, digitalNegative());
      await exiftool(
        path,
        '-Make=Pinhole',
        '-Model=One',
        '-LensModel=Hole',
        `-DateTimeOriginal=${CAPTURE_DATE}`,
        '-XMP:Subject=heron',
      );
    },
  },
  // With its DNG version under a number that means nothing, only its sensor data tells it from a TIFF.
  'developable.raw': {
    type: 'image/x-dcraw',
    async make(path) {
      const file = digitalNegative();
      file.writeUInt16LE(50705, file.indexOf(Buffer.of(0x12, 0xc6)));
      await writeFile(path, file);
      await exiftool(path, '-Make=Pinhole');
    },
  },
  ...Object.fromEntries(
    ['jpeg', 'webp', 'gif', 'tiff', 'bmp'].map((type) => [
      `code.${type.replace('jpeg', 'jpg')}`,
      { type: `image/${type}`, make: async (path, sample) => execa('convert', [await sample('code.png'), path]) },
    ]),
  ),
  'code.png': { type: 'image/png', make: (path) => execa('qrencode', ['-o', path, 'pears & apples']) },
};
