import { symlinkSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { Parser } from 'n3';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { quadrantsImage } from '../descriptors/samples/image.js';
import { lacks } from '../support/programs.js';
import { jsonLines } from '../support/sandbox.js';
import { album, DC, packet, rdf, serve } from './photos.js';

const PREFIXES = `@prefix dc: <${DC}> . @prefix ex: <http://example.org/ns#> . @prefix foaf: <http://xmlns.com/foaf/0.1/> .\n`;
const described = (title, ...subjects) =>
  packet(`<rdf:Description rdf:about="">
    <dc:title><rdf:Alt><rdf:li xml:lang="x-default">${title}</rdf:li><rdf:li xml:lang="fr">${title} (fr)</rdf:li></rdf:Alt></dc:title>
    <dc:subject><rdf:Bag>${subjects.map((one) => `<rdf:li>${one}</rdf:li>`).join('')}</rdf:Bag></dc:subject>
    <ex:size ex:w="3"/></rdf:Description>`);

describe.skipIf(lacks('exiftool', 'exiv2'))('meta export and import', () => {
  test.each(['rdf', 'turtle'])('%s carries a description to another photo', async (syntax) => {
    const box = await album('a b.jpg', 'b.png');
    box.embed('a b.jpg', described('Lake', 'x', 'y'));
    const exported = await box.meta('export', '--to', syntax, 'a b.jpg');
    expect(exported).toContain(pathToFileURL(box.path('a b.jpg')).href);
    expect((await box.sflux(['meta', 'import', '-', 'b.png'], { input: exported })).stdout).toBe('b.png');
    expect(await box.exiv2('b.png')).toEqual(await box.exiv2('a b.jpg'));
  });

  test('plain RDF takes the forms of XMP, and joins what is there', async () => {
    const box = await album('a.jpg');
    box.embed('a.jpg', described('Lake', 'x'));
    box.write(
      'in.ttl',
      `${PREFIXES}<> dc:title "See"@de ; dc:subject "x", "y" ; dc:creator "Ann" ; foaf:depicts [ a foaf:Person ; foaf:name "Ada" ] .`,
    );
    await box.meta('import', 'in.ttl', 'a.jpg');
    expect(await box.shown('a.jpg')).toEqual({
      'dc:title': { 'x-default': 'Lake', fr: 'Lake (fr)', de: 'See' },
      'dc:subject': ['x', 'y'],
      'dc:creator': ['Ann'],
      'foaf:depicts': [expect.objectContaining({ 'foaf:name': 'Ada' })],
      'ex:size': { 'ex:w': '3' },
    });
  });

  test('an export of several photos goes back to each, and -o replaces nothing unasked', async () => {
    const box = await album('a.jpg', 'b.jpg', 'copy/a.jpg', 'copy/b.jpg', 'copy/c.jpg');
    for (const name of ['a', 'b']) box.embed(`${name}.jpg`, described('T', name));
    await box.meta('export', '-o', 'all.ttl', 'a.jpg', 'b.jpg');
    expect(
      new Parser().parse(box.read('all.ttl')).filter(({ predicate }) => predicate.value === `${DC}title`),
    ).toHaveLength(2);
    await box.meta('import', 'all.ttl', 'copy/b.jpg', 'copy/a.jpg');
    for (const name of ['a', 'b']) expect((await box.exiv2(`copy/${name}.jpg`))['dc.subject']).toBe(name);
    expect(await box.refused(1, 'import', 'all.ttl', 'copy/c.jpg')).toContain('none of them');
    expect(await box.refused(1, 'export', '-o', 'all.ttl', 'a.jpg')).toContain('already exists');
    expect(await box.refused(1, 'export', '-f', '-o', 'a.jpg', 'a.jpg')).toContain('replace an input');
  });

  test.each([
    ['<> ex:a _:n . _:n ex:a _:n .', 'cycle'],
    ['<> ex:a "x" . _:m ex:a _:n . _:n ex:a _:m .', 'cycle'],
    ['<> ex:a _:n ; ex:b _:n . _:n ex:c "x" .', 'shares its value'],
    ['<> ex:a "x" . ex:other ex:a "y" .', 'only its photo'],
    ['<> ex:a ex:other . ex:other ex:a "y" .', 'only its photo'],
    ['<> ex:a ("x" "y") .', 'collection'],
    ['<> dc:title "x", "y" .', 'one value'],
    ['<> <http://example.org/1> "x" .', 'XML name'],
    ['<> ex:a "\\u0001" .', 'U+0001'],
    ['<> ex:a', 'line 2'],
  ])('%s is refused with its cause', async (statements, cause) => {
    const box = await album('a.jpg');
    box.write('in.ttl', PREFIXES + statements);
    expect(await box.refused(1, 'import', 'in.ttl', 'a.jpg')).toContain(cause);
  });

  test('a document that is not UTF-8 gets a warning, and one that is so in part is refused', async () => {
    const box = await album('a.jpg');
    box.write('old.ttl', Buffer.from(`${PREFIXES}<> dc:source "Zürich" .`, 'latin1'));
    box.write('mixed.ttl', Buffer.concat([box.bytes('old.ttl'), Buffer.from('<> dc:title "Genève" .')]));
    expect(await box.refused(1, 'import', 'mixed.ttl', 'a.jpg')).toContain('only parts of it');
    expect((await box.sflux(['meta', 'import', 'old.ttl', 'a.jpg'])).stderr).toContain('Windows-1252');
    expect(await box.exiv2('a.jpg')).toEqual({ 'dc.source': 'Zürich' });
  });

  test('show, export and import take URLs', async () => {
    const box = await album('a.jpg', 'b.jpg');
    box.embed('a.jpg', described('Lake', 'x'));
    const site = await serve({
      '/photo?id=1': box.bytes('a.jpg'),
      '/page': '<html></html>',
      '/in.rdf': rdf('<rdf:Description dc:source="web"/>'),
    });
    expect(await box.meta('show', `${site}/photo?id=1`)).toMatch(/photo\?id=1\n.*Title +Lake/s);
    expect(await box.meta('export', `${site}/photo?id=1`)).toContain(`rdf:about="${site}/photo?id=1"`);
    expect(await box.refused(1, 'show', `${site}/gone`)).toContain('404');
    expect(await box.refused(3, 'show', `${site}/page`)).toMatch(/\/page\n.*text\/html/);
    await box.meta('import', `${site}/in.rdf`, 'b.jpg');
    expect(await box.exiv2('b.jpg')).toEqual({ 'dc.source': 'web' });
    expect(box.list('../tmp')).toEqual([]);
  });
});

describe.skipIf(lacks('exiftool', 'exiv2'))('meta extract and insert', () => {
  test('the blocks arrive byte for byte', async () => {
    const box = await album('b.jpg');
    const photo = quadrantsImage()
      .withExif({ IFD0: { Make: 'Pinhole' } })
      .withIccProfile('p3');
    box.write('a.jpg', await photo.jpeg().toBuffer());
    await box.exec('exiv2', ['-M', 'set Iptc.Application2.City Bern', 'a.jpg']);
    box.embed('a.jpg', described('Lake', 'x'));
    box.segment('a.jpg', 0xfe, 'a comment');
    const { stdout: input } = await box.sflux(['meta', 'extract', '-o', '-', 'a.jpg'], {
      encoding: 'buffer',
      stripFinalNewline: false,
    });
    expect((await box.sflux(['meta', 'insert', '-', 'b.jpg'], { input })).stdout).toBe('b.jpg');
    const [from, to] = await Promise.all(['a.jpg', 'b.jpg'].map((name) => sharp(box.bytes(name)).metadata()));
    for (const block of ['exif', 'icc', 'xmp']) expect(to[block].equals(from[block]), block).toBe(true);
    expect(box.read('b.jpg')).toMatch(/Bern.*a comment/s);
  });

  test('a sidecar can be inserted, even over a broken packet, and other data cannot', async () => {
    const box = await album('a.jpg', 'bare.jpg');
    box.embed('a.jpg', described('a & b'));
    box.write('a.xmp', described('Lake', 'x'));
    box.write('notes.txt', 'words\n');
    await box.meta('insert', 'a.xmp', 'a.jpg');
    await box.meta('extract', '-o', 'any name.bin', 'a.jpg');
    expect(box.read('any name.bin')).toContain(described('Lake', 'x'));
    expect(box.read('a.jpg')).toContain(described('Lake', 'x'));
    expect(await box.refused(1, 'insert', 'notes.txt', 'a.jpg')).toContain('no metadata blocks');
    expect(await box.refused(1, 'extract', 'bare.jpg')).toContain('no metadata blocks');
  });
});

describe.skipIf(lacks('exiftool'))('meta find', () => {
  async function shoebox() {
    const box = await album('p/a.jpg', 'p/deep/b.jpg', 'p/plain.png');
    box.embed('p/a.jpg', described('Lake at DAWN', 'holiday', 'water'));
    box.embed('p/deep/b.jpg', described('Straße', 'holidays'));
    box.write('p/notes.txt', 'holiday\n');
    symlinkSync('..', box.path('p/deep/up'));
    return box;
  }

  test('matches a value, a part or presence, in folders', async () => {
    const box = await shoebox();
    expect(await box.meta('find', 'dc:subject=holiday', 'p/')).toBe('p/a.jpg');
    expect(await box.meta('find', 'dc:title~STRASSE', 'p')).toBe('p/deep/b.jpg');
    expect(await box.meta('find', 'dc:title', 'p')).toBe('p/a.jpg\np/deep/b.jpg');
    expect(await box.meta('find', 'dc:subject~holiday', 'dc:title~dawn', 'http://example.org/ns#size=3', 'p')).toBe(
      'p/a.jpg',
    );
    expect(await box.meta('find', 'dc:rights', 'p')).toBe('');
  });

  test('reads a piped list, and feeds run', async () => {
    const box = await shoebox();
    const found = await box.sflux(['meta', 'find', '-0', 'dc:subject=holiday'], { input: 'p\0p/a.jpg\0p/notes.txt\0' });
    expect(found.stdout).toBe('p/a.jpg\0');
    await box.sflux(['run', 'imageResize', '-0', '-p', 'width=8', '-d', 'album'], { input: found.stdout });
    expect((await sharp(box.bytes('album/a.jpg')).metadata()).width).toBe(8);
  });

  test('reports a missing file and a broken packet, and goes on', async () => {
    const box = await shoebox();
    box.write('p/0.jpg', await quadrantsImage().jpeg().toBuffer());
    box.embed('p/0.jpg', described('a & b'));
    const { exitCode, stdout, stderr } = await box.sflux(['meta', 'find', '--json', 'dc:subject=water', 'gone', 'p']);
    expect([exitCode, jsonLines(stdout).map(({ path }) => path)]).toEqual([1, ['p/a.jpg']]);
    expect(stderr).toMatch(/gone.*p\/0.jpg/s);
  });

  test('reads many photos in one process', async () => {
    const names = Array.from({ length: 12 }, (_, at) => `${at}.jpg`);
    const box = await album(...names);
    box.program(
      'exiftool',
      `require('node:fs').appendFileSync(${JSON.stringify(box.path('calls'))}, 'x');
      const env = { ...process.env, PATH: ${JSON.stringify(process.env.PATH)} };
      require('node:child_process').spawnSync('exiftool', process.argv.slice(2), { env, stdio: 'inherit' });`,
    );
    await box.meta('add', '-p', 'dc:subject=x', ...names);
    box.write('calls', '');
    expect((await box.meta('find', 'dc:subject=x', '.')).split('\n')).toHaveLength(12);
    expect(box.read('calls')).toBe('x');
  });
});
