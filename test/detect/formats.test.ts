import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { lacks } from '../support/programs.js';
import { cfbOf, tiffOf, zipOf } from './containers.js';
import { detecting, JPEG } from './detecting.js';

const OFFICE = 'application/vnd.openxmlformats-officedocument';
const OPEN = 'application/vnd.oasis.opendocument';
const [SUB_IMAGES, DNG_VERSION] = [330, 50706];

/** The bytes alone give the type, and no cut or damaged copy of them makes detection fail. */
async function expectRecognised({ detect, typeOf }, content, type) {
  expect(await typeOf(content)).toBe(type);
  const place = fc.oneof(fc.nat(Math.min(content.length, 200)), fc.nat(content.length));
  const damage = fc.array(fc.tuple(place, fc.oneof(fc.constantFrom(0, 0xff), fc.nat(255))), { maxLength: 6 });
  await fc.assert(
    fc.asyncProperty(fc.option(place, { freq: 2 }), damage, async (end, changes) => {
      const copy = Buffer.from(content.subarray(0, end ?? undefined));
      for (const [at, byte] of changes) copy[at] = byte;
      expect((await detect(copy, undefined, true)).type).toMatch(/^[^/\s]+\/\S+$/);
    }),
    { seed: 4, numRuns: 60 },
  );
}

/** Tests of the files that a real program writes; `argsFor` gets the name of the one to make. */
function madeBy(program, argsFor, types) {
  describe.skipIf(lacks(program))(`a file made by ${program}`, () => {
    test.each(Object.entries(types))('%s is %s, with its name and without', async (name, type) => {
      const setting = await detecting({}, { 'in.md': '# Title\n\nText\n', 'in.csv': 'a,b\n1,2\n', 'photo.jpg': JPEG });
      await setting.box.exec(program, argsFor(name), { reject: true });
      expect((await setting.detection.detect(setting.box.path(name))).type).toBe(type);
      await expectRecognised(setting, readFileSync(setting.box.path(name)), type);
    });
  });
}

const SOUND = ['-f', 'lavfi', '-i', 'sine=d=0.2:r=48000'];
const PICTURE = ['-f', 'lavfi', '-i', 'testsrc=d=0.1:s=32x32'];

madeBy('ffmpeg', (name) => [...SOUND, ...(name.startsWith('film') ? PICTURE : []), name], {
  'sound.mp4': 'audio/mp4',
  'film.mp4': 'video/mp4',
  'film.mov': 'video/quicktime',
  'sound.webm': 'audio/webm',
  'film.webm': 'video/webm',
  'sound.mkv': 'audio/x-matroska',
  'film.mkv': 'video/x-matroska',
  'sound.ogg': 'audio/ogg',
  'sound.opus': 'audio/opus',
  'film.ogg': 'video/ogg',
  'sound.asf': 'audio/x-ms-wma',
  'film.asf': 'video/x-ms-wmv',
  'film.avi': 'video/x-msvideo',
  'film.m2ts': 'video/mp2t',
  'sound.mp3': 'audio/mpeg',
  'sound.mp2': 'audio/mpeg',
  'sound.aac': 'audio/aac',
  'sound.flac': 'audio/flac',
  'sound.wav': 'audio/wav',
});

madeBy('convert', (name) => ['rose:', '-resize', '16x16', name], {
  'a.png': 'image/png',
  'a.gif': 'image/gif',
  'a.bmp': 'image/bmp',
  'a.tiff': 'image/tiff',
  'a.ico': 'image/vnd.microsoft.icon',
  'a.psd': 'image/vnd.adobe.photoshop',
  'a.tga': 'image/x-tga',
  'a.ppm': 'image/x-portable-pixmap',
  'a.pfm': 'image/x-portable-floatmap',
  'a.xpm': 'image/x-xpixmap',
  'a.pict': 'image/x-pict',
});

madeBy('bsdtar', (name) => ['-acf', name, 'in.md', 'photo.jpg'], {
  'a.tar': 'application/x-tar',
  'a.tar.gz': 'application/x-compressed-tar',
  'a.tar.bz2': 'application/x-bzip2-compressed-tar',
  'a.tar.xz': 'application/x-xz-compressed-tar',
  'a.tar.zst': 'application/x-zstd-compressed-tar',
  'a.tar.lz4': 'application/x-lz4-compressed-tar',
  'a.tar.lz': 'application/x-lzip-compressed-tar',
  'a.tar.lzma': 'application/x-lzma-compressed-tar',
  'a.zip': 'application/zip',
  'a.7z': 'application/x-7z-compressed',
  'a.iso': 'application/x-iso9660-image',
});

madeBy('gzip', () => ['in.md'], { 'in.md.gz': 'application/gzip' });

madeBy('pandoc', (name) => ['in.md', '-o', name], {
  'a.docx': `${OFFICE}.wordprocessingml.document`,
  'a.pptx': `${OFFICE}.presentationml.presentation`,
  'a.odt': `${OPEN}.text`,
  'a.epub': 'application/epub+zip',
});

madeBy('soffice', (name) => ['--headless', '--convert-to', name.slice(3), 'in.csv'], {
  'in.xls': 'application/vnd.ms-excel',
  'in.xlsx': `${OFFICE}.spreadsheetml.sheet`,
});

test.each([
  ['a Word stream', cfbOf('WordDocument'), 'application/msword'],
  ['a PowerPoint stream', cfbOf('PowerPoint Document'), 'application/vnd.ms-powerpoint'],
  ['a workbook that embeds a Word document', cfbOf('Workbook', 'WordDocument'), 'application/vnd.ms-excel'],
  ['an unknown stream', cfbOf('Other'), 'application/x-ole-storage'],
  ['a stated type', zipOf({ mimetype: `${OPEN}.spreadsheet` }), `${OPEN}.spreadsheet`],
  ['slides', zipOf({ 'Index/Document.iwa': '', 'Index/Slide.iwa': '' }), 'application/vnd.apple.keynote'],
  ['a Pages message', zipOf({ 'Index/Document.iwa': '\x08\x90\x4e'.padEnd(40) }), 'application/vnd.apple.pages'],
  ['a Numbers message', zipOf({ 'Index/Document.iwa': '\x08\x01'.padEnd(40) }), 'application/vnd.apple.numbers'],
  ['a manifest', zipOf({ 'META-INF/MANIFEST.MF': '' }), 'application/java-archive'],
  ['a document in a folder', zipOf({ 'old/word/document.xml': '' }), 'application/zip'],
  ["a camera's sensor data", tiffOf('NIKON CORPORATION', SUB_IMAGES), 'image/x-nikon-nef'],
  ["a camera's name alone", tiffOf('NIKON CORPORATION'), 'image/tiff'],
  ['a DNG version', tiffOf('SONY', SUB_IMAGES, DNG_VERSION), 'image/x-adobe-dng'],
])('a container is known by %s', async (_, content, type) => {
  await expectRecognised(await detecting(), content, type);
});

test('a name may refine a zip, but not into a format whose required members it lacks', async () => {
  const { typeOf } = await detecting();
  const zip = zipOf({ 'page1.jpg': 'x' });
  expect(await typeOf(zip, 'comic.cbz')).toBe('application/vnd.comicbook+zip');
  expect(await typeOf(zip, 'report.docx')).toBe('application/zip');
});
