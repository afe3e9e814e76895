import { expect, test } from 'vitest';
import { WEIGHT } from '../../src/detect/evidence.js';
import { bytes, detecting, JPEG, NOISE } from './detecting.js';

const TRANSPORT_STREAM = bytes('G\x40\0\x10'.padEnd(188, '\xff').repeat(5));
const claiming = (name, type) => ({ name, detect: () => [{ type, weight: WEIGHT.rule, reason: 'says so' }] });

test.each([
  ['clear content beats a misleading name', JPEG, 'photo.png', 'image/jpeg'],
  ['text is not the picture that its name claims', 'hello\n', 'photo.jpg', 'text/plain'],
  ['binary content is not the text that its name claims', NOISE, 'notes.txt', 'application/octet-stream'],
  ['the name settles inconclusive binary content', NOISE, 'song.mp3', 'audio/mpeg'],
  ['the name settles inconclusive text', 'name\n', 'people.csv', 'text/csv'],
  ['the name beats a mere guess', 'a,b\n1,2\n3,4\n', 'notes.txt', 'text/plain'],
  ['a .ts file with text is TypeScript', 'let a = 1;\n', 'main.ts', 'text/x-typescript'],
  ['a .ts file with packets is video', TRANSPORT_STREAM, 'film.ts', 'video/mp2t'],
  ['an empty .txt is plain text', '', 'empty.txt', 'text/plain'],
  ['an empty file with no name is unknown', '', undefined, 'application/octet-stream'],
  ['a generic .bin is no console image', NOISE, 'firmware.bin', 'application/octet-stream'],
  ['a numbered copy of a text is no manual page', 'hello\n', 'messages.1', 'text/plain'],
  ['text is not a binary format that shares its extension', 'hello\n', 'fonts.dir', 'text/plain'],
  ['a name has any letter case', NOISE, 'PHOTO.JpEg', 'image/jpeg'],
  ['the longest extension decides', NOISE, 'v1.2.TAR.gz', 'application/x-compressed-tar'],
  ['the mime package knows rarer extensions', NOISE, 'plan.mpt', 'application/vnd.ms-project'],
  ['file-type knows rarer content', bytes('FLIF\x31\x31\0\0\0\x01\x02'), undefined, 'image/flif'],
  ['a name picks a more specific type than the content shows', '%PDF-1.5\n', 'logo.ai', 'application/illustrator'],
  ['a PDF may have text before its header', 'junk\n%PDF-1.4\n1 0 obj\n', 'a.pdf', 'application/pdf'],
  ['RTF may hold raw bytes', Buffer.concat([bytes('{\\rtf1\\bin600 '), NOISE]), undefined, 'application/rtf'],
])('%s', async (_, content, name, expected) => {
  const { detect } = await detecting();
  expect((await detect(content, name)).type).toBe(expected);
  expect((await detect(content, name, true)).type).toBe(expected);
});

test('candidates are ranked, each with its detectors and reasons', async () => {
  const { detect } = await detecting();
  expect((await detect(JPEG, 'photo.png', true)).candidates).toMatchObject([
    { type: 'image/jpeg', detectors: ['signature', 'file-type'], contradicted: false },
    { type: 'image/png', reasons: ['name: ends in .png', 'mime: ends in .png'], contradicted: true },
  ]);
});

test('with nameFirst the name wins, and content decides only when the name says nothing', async () => {
  const { typeOf, detection, box } = await detecting({ nameFirst: true });
  expect(await typeOf(JPEG, 'photo.png')).toBe('image/png');
  expect(await typeOf(JPEG, 'photo')).toBe('image/jpeg');
  expect((await detection.detect(box.path('absent.pdf'))).type).toBe('application/pdf');
  expect((await detection.detect(box.path('absent'))).type).toBe('application/octet-stream');
});

test('the type for no match can be set', async () => {
  const { typeOf } = await detecting({ unknown: 'Application/X-Unknown' });
  expect(await typeOf(NOISE)).toBe('application/x-unknown');
  expect(await typeOf(JPEG)).toBe('image/jpeg');
});

test('detectors can be registered, ordered and removed', async () => {
  const { detection, typeOf } = await detecting();
  detection.detectors.register(claiming('one', 'a/one'));
  detection.detectors.register(claiming('two', 'a/two'));
  expect(await typeOf(JPEG)).toBe('a/two');
  detection.detectors.order(['one']);
  expect(await typeOf(JPEG)).toBe('a/one');
  expect(['one', 'two', 'two'].map((name) => detection.detectors.remove(name))).toEqual([true, true, false]);
  expect(await typeOf(JPEG)).toBe('image/jpeg');
  expect(() => detection.detectors.order(['three'])).toThrow('nothing called three');
});

test('the evidence of several detectors adds up', async () => {
  const { detection, typeOf } = await detecting();
  const claims = [claiming('one', 'a/many'), claiming('two', 'a/many'), claiming('three', 'a/few')];
  for (const detector of claims) detection.detectors.register(detector);
  expect(await typeOf(NOISE)).toBe('a/many');
});

test('files that are examined at the same time do not share bytes', async () => {
  const { detection, box } = await detecting({}, { a: JPEG, b: '<svg/>', c: '{"a": 1}' });
  const found = await Promise.all([...'abcabc'].map(async (name) => (await detection.detect(box.path(name))).type));
  const expected = ['image/jpeg', 'image/svg+xml', 'application/json'];
  expect(found).toEqual([...expected, ...expected]);
});

test('overrides come from named files, then the config folder, then the home folder', async () => {
  const { typeOf } = await detecting(
    { mimeTypes: ['named'] },
    {
      named: 'one=a/named\n',
      '../home/.config/sflux/mime-types.properties': 'one=a/config\ntwo=a/config\n',
      '../home/.mime-types.properties': 'one=a/home\ntwo=a/home\njpg=a/home\n',
    },
  );
  const found = await Promise.all(['x.one', 'x.TWO', 'x.jpg'].map((name) => typeOf(NOISE, name)));
  expect(found).toEqual(['a/named', 'a/config', 'a/home']);
  expect(await typeOf(JPEG, 'x.jpg')).toBe('image/jpeg');
});

test.each([
  ['several types', 'abc=a/b,c/d'],
  ['a colon, spaces and a dot', '# note\r\n! note\r\n  .ABC : A/B \r\n'],
  ['a value in quotes', 'abc="a/b"'],
  ['a continued line', 'abc=\\\n  a/b\n'],
  ['a repeated key', 'abc=c/d\nabc=a/b\n'],
  ['the form of mime.types', 'a/b\txyz abc\n'],
  ['a byte-order mark', '\ufeffabc=a/b\n'],
  ['UTF-16', Buffer.from('\ufeffabc=a/b\r\n', 'utf16le')],
])('an overrides file may have %s', async (_, own) => {
  const { typeOf, warnings } = await detecting({ mimeTypes: ['own'] }, { own });
  expect([await typeOf(NOISE, 'x.abc'), warnings]).toEqual(['a/b', []]);
});

test('a bad line of overrides is reported by number, and the rest are used', async () => {
  const { typeOf, warnings } = await detecting({ mimeTypes: ['own'] }, { own: '\nxyz=nonsense\nabc=a/b\n' });
  expect(await typeOf(NOISE, 'x.abc')).toBe('a/b');
  expect(warnings).toEqual([expect.stringMatching(/^own:2: /)]);
});
