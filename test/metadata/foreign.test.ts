import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { lacks } from '../support/programs.js';
import { album, EXTENSION_SEGMENT, packet, rdf, segmentsOf } from './photos.js';

const RICH = packet(`
  <rdf:Description rdf:about="DJI Meta Data" xmlns:a="http://example.org/a" a:short="  spaced  " a:empty="">
    <a:link rdf:resource="../next door.jpg"/>
    <a:rated rdf:parseType="Resource"><rdf:value>5</rdf:value><a:by>Ann</a:by></a:rated>
    <a:size a:w="3" a:h="4"/>
    <a:none><rdf:Bag/></a:none>
    <a:history><rdf:Seq>
      ${Array.from({ length: 11 }, (_, at) => `<rdf:li a:step="${at}"/>`).join('')}
      <rdf:li><rdf:Description a:step="last"><a:tools><rdf:Bag><rdf:li>x</rdf:li><rdf:li>x</rdf:li></rdf:Bag></a:tools></rdf:Description></rdf:li>
    </rdf:Seq></a:history>
    <a:note xml:lang="en-GB"><![CDATA[<b>]]> &#x1F600;&#xD;</a:note>
  </rdf:Description>
  <rdf:Description rdf:about="" xmlns:b="com.vendor/">
    <b:flag>True</b:flag>
    <dc:subject><rdf:Bag><rdf:li rdf:parseType="Resource"><rdf:value>old</rdf:value><ex:weight>2</ex:weight></rdf:li></rdf:Bag></dc:subject>
    <dc:rights><rdf:Alt><rdf:li xml:lang="x-default">Mine</rdf:li><rdf:li xml:lang="pt-BR">Meu</rdf:li></rdf:Alt></dc:rights>
  </rdf:Description>`);

const titled = (text) => `<rdf:Description rdf:about=""><dc:source>${text}</dc:source></rdf:Description>`;

describe.skipIf(lacks('exiftool', 'exiv2'))('metadata from other programs', () => {
  test('structures, qualifiers and unknown namespaces mean the same to exiv2 after a write', async () => {
    const box = await album('a.jpg');
    box.embed('a.jpg', RICH);
    const before = await box.exiv2('a.jpg');
    expect(Object.keys(before).length).toBeGreaterThan(30);
    await box.meta('add', '-p', 'dc:subject=old', '-p', 'dc:subject=new', 'a.jpg');
    expect(await box.exiv2('a.jpg')).toEqual({ ...before, 'dc.subject[2]': 'new' });
    expect(box.read('a.jpg')).toMatch(
      /about="DJI Meta Data".*xmlns:a="http:\/\/example.org\/a".*resource="..\/next door.jpg"/s,
    );
  });

  test('what exiv2 writes is read', async () => {
    const box = await album('a.png');
    const commands = [
      'dc.title lang=de-DE See',
      'dc.title lang=x-default <Lake> & 湖',
      'dc.creator Ann',
      'dc.creator Bo',
      'xmp.Rating 4',
    ];
    await box.exec('exiv2', [...commands.flatMap((one) => ['-M', `set Xmp.${one}`]), 'a.png']);
    expect(await box.shown('a.png')).toEqual({
      'dc:title': { 'x-default': '<Lake> & 湖', 'de-DE': 'See' },
      'dc:creator': ['Ann', 'Bo'],
      'xmp:Rating': '4',
    });
  });

  test('one prefix for two namespaces keeps them apart', async () => {
    const box = await album('a.jpg');
    box.embed(
      'a.jpg',
      packet(['one', 'two'].map((name) => `<rdf:Description xmlns:p="urn:${name}/" p:v="${name}"/>`).join('')),
    );
    await box.meta('set', '-p', 'dc:subject=x', 'a.jpg');
    expect(await box.exiv2('a.jpg')).toEqual({ 'p.v': 'one', 'p2.v': 'two', 'dc.subject': 'x' });
  });

  test.each([
    ['UTF-16LE', Buffer.from(packet(titled('Zürich')), 'utf16le')],
    ['UTF-16BE', Buffer.from(packet(titled('Zürich')), 'utf16le').swap16()],
    ['Latin-1', Buffer.from(packet(titled('Zürich')).replace('\ufeff', ''), 'latin1')],
    ['UTF-8 before stray bytes', `${packet(titled('Zürich'))}\x01junk`],
    ['UTF-8 padded with NULs', `${packet(titled('Zürich'))}\0\0`],
  ])('a packet in %s keeps its text', async (_, bytes) => {
    const box = await album('a.jpg');
    box.embed('a.jpg', bytes);
    await box.meta('set', '-p', 'dc:subject=x', 'a.jpg');
    expect(await box.exiv2('a.jpg')).toEqual({ 'dc.source': 'Zürich', 'dc.subject': 'x' });
  });

  test.each([
    ['cut off', packet(titled('x')).slice(0, -60), 'cannot be parsed'],
    ['with a bare ampersand', packet(titled('a & b; c')), 'cannot be parsed'],
    [
      'with a cycle',
      packet(
        '<rdf:Description rdf:about=""><ex:a rdf:nodeID="n"/></rdf:Description><rdf:Description rdf:nodeID="n"><ex:a rdf:nodeID="n"/></rdf:Description>',
      ),
      'cycle',
    ],
    [
      'about two things',
      packet('<rdf:Description rdf:about="urn:a" ex:a="1"/><rdf:Description rdf:about="urn:b" ex:a="2"/>'),
      'both <urn:a> and <urn:b>',
    ],
    ['in two encodings', Buffer.from(packet(titled('\xc3\xbc \xfc')).replace('\ufeff', ''), 'latin1'), 'mixes UTF-8'],
  ])('a packet %s is refused, and the file is untouched', async (_, bytes, cause) => {
    const box = await album('a.jpg');
    box.embed('a.jpg', bytes);
    expect(await box.refused(1, 'set', '-p', 'dc:title=x', 'a.jpg')).toContain(cause);
  });

  test('extended XMP survives a write, and the raw way to another file', async () => {
    const box = await album('a.jpg', 'b.jpg');
    const depth = 'ABCDEFGHIJ'.repeat(15_000);
    const extension = Buffer.from(
      `<x:xmpmeta xmlns:x="adobe:ns:meta/">${rdf(`<rdf:Description rdf:about="" ex:depth="${depth}"/>`)}</x:xmpmeta>`,
    );
    const md5 = (bytes) => createHash('md5').update(bytes).digest('hex').toUpperCase();
    box.embed(
      'a.jpg',
      packet(
        `<rdf:Description rdf:about="" xmlns:xmpNote="http://ns.adobe.com/xmp/note/" xmpNote:HasExtendedXMP="${md5(extension)}" ex:near="1"/>`,
      ),
    );
    for (let at = 0; at < extension.length; at += 60_000) {
      const place = Buffer.alloc(8);
      place.writeUInt32BE(extension.length);
      place.writeUInt32BE(at, 4);
      box.segment('a.jpg', 0xe1, EXTENSION_SEGMENT, md5(extension), place, extension.subarray(at, at + 60_000));
    }
    await box.meta('set', '-p', 'dc:subject=portrait', 'a.jpg');
    expect(await box.meta('find', 'http://example.org/ns#depth~HIJ', '.')).toBe('./a.jpg');
    await box.meta('extract', 'a.jpg');
    await box.meta('insert', 'a.mie', 'b.jpg');
    for (const name of ['a.jpg', 'b.jpg']) {
      const parts = segmentsOf(box.bytes(name)).filter(({ body }) => body.indexOf(EXTENSION_SEGMENT) === 0);
      const written = Buffer.concat(parts.map(({ body }) => body.subarray(75)));
      expect(await box.exiv2(name)).toEqual({
        'dc.subject': 'portrait',
        'ex.near': '1',
        'xmpNote.HasExtendedXMP': md5(written),
      });
      expect(written.includes(`<ex:depth>${depth}</ex:depth>`)).toBe(true);
    }
  });

  test('RDF in a JPEG comment is read, also in pieces, and edits go to XMP', async () => {
    const box = await album('a.jpg');
    const old = `<?xml version="1.0" encoding="ISO-8859-1"?>\n${rdf(`
      <rdf:Description rdf:about="http://example.org/old.jpg" xmlns:DC="http://purl.org/metadata/dublin_core#"
        xmlns:t="http://www.w3.org/2000/PhotoRDF/technical-1-0#" xml:lang="fr">
        <DC:Title>Été</DC:Title><dc:subject>lac</dc:subject><dc:subject>eau</dc:subject><t:film>HP5</t:film>
      </rdf:Description>
      <foaf:Person><foaf:name>Bert</foaf:name></foaf:Person>`)}`;
    for (const part of ['Made with a scanner', old.slice(0, 150), old.slice(150, 400), old.slice(400)])
      box.segment('a.jpg', 0xfe, Buffer.from(part, 'latin1'));
    const comments = () => segmentsOf(box.bytes('a.jpg')).flatMap(({ marker, body }) => (marker === 0xfe ? body : []));
    const before = comments();
    expect(await box.shown('a.jpg')).toMatchObject({
      'dc:title': { 'x-default': 'Été', fr: 'Été' },
      'dc:subject': ['lac', 'eau'],
      'technical:film': 'HP5',
      'foaf:depicts': [{ 'foaf:name': 'Bert' }],
    });
    await box.meta('add', '-p', 'dc:subject=new', 'a.jpg');
    expect(await box.exiv2('a.jpg')).toEqual({ 'dc.subject': 'lac, eau, new' });
    await box.meta('unset', '-p', 'dc:title', '-p', 'tech:film', 'a.jpg');
    expect(Object.keys(await box.shown('a.jpg'))).toEqual(['dc:subject', 'foaf:depicts']);
    expect(comments()).toEqual(before);
  });

  test('show keeps a photo from sending escapes to the terminal', async () => {
    const box = await album('a.jpg');
    box.embed('a.jpg', packet(titled('a\u009b31m\u202eb')));
    expect(await box.meta('show', 'a.jpg')).toContain('a\\xc2\\x9b31m\\xe2\\x80\\xaeb');
  });
});
