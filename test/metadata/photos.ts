import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { expect, onTestFinished } from 'vitest';
import { quadrantsImage } from '../descriptors/samples/image.js';
import { jsonLines, sandbox } from '../support/sandbox.js';

export const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
export const DC = 'http://purl.org/dc/elements/1.1/';

/** A sandbox with photos, in which `meta` must succeed and `refused` must fail. */
export async function album(...names) {
  const box = sandbox();
  for (const name of names) {
    box.write(name, await quadrantsImage().toFormat(name.replace(/.*\./s, ''), { effort: 1 }).toBuffer());
  }
  const bytes = (name) => readFileSync(box.path(name));
  const meta = async (...words) => {
    const { exitCode, stdout, stderr } = await box.sflux(['meta', ...words]);
    expect({ exitCode, stderr }).toEqual({ exitCode: 0, stderr: '' });
    return stdout;
  };
  return {
    ...box,
    bytes,
    meta,
    /** Gives the message. No file may have changed or appeared. */
    async refused(status, ...words) {
      const state = () => box.list().map((name) => [name, names.includes(name) && bytes(name).toString('base64')]);
      const before = state();
      const { exitCode, stderr } = await box.sflux(['meta', ...words]);
      expect(exitCode, stderr).toBe(status);
      expect(state()).toEqual(before);
      return stderr;
    },
    /** What sflux reads, by property name. */
    async shown(name) {
      const [{ properties }] = jsonLines(await meta('show', '--json', name));
      return Object.fromEntries(properties.map(({ name, value }) => [name, value]));
    },
    /** What exiv2 reads, by its key less the `Xmp.`. */
    async exiv2(name) {
      const { stdout, stderr } = await box.exec('exiv2', ['-PXkv', name]);
      expect(stderr).toBe('');
      const entries = stdout.split(/^Xmp\./m).slice(1);
      return Object.fromEntries(entries.map((entry) => /^(\S+) +(.*?)\n?$/s.exec(entry).slice(1)));
    },
    /** Puts a segment into a JPEG, after those that were put there before. */
    segment(name, marker, ...parts) {
      const [jpeg, body] = [bytes(name), Buffer.concat(parts.map((part) => Buffer.from(part)))];
      const at = segmentsOf(jpeg).find((one) => one.marker === 0xdb).at;
      const head = Buffer.of(0xff, marker, (body.length + 2) >> 8, (body.length + 2) & 0xff);
      writeFileSync(box.path(name), Buffer.concat([jpeg.subarray(0, at), head, body, jpeg.subarray(at)]));
    },
    embed(name, packet) {
      this.segment(name, 0xe1, XMP_SEGMENT, packet);
    },
  };
}

const XMP_SEGMENT = 'http://ns.adobe.com/xap/1.0/\0';
export const EXTENSION_SEGMENT = 'http://ns.adobe.com/xmp/extension/\0';

/** A JPEG's segments. The last one runs from the start of the scan to the end of the file. */
export function segmentsOf(jpeg) {
  const segments = [];
  for (let at = 2; at < jpeg.length; ) {
    const marker = jpeg[at + 1];
    const end = marker === 0xda ? jpeg.length : at + 2 + jpeg.readUInt16BE(at + 2);
    segments.push({ at, marker, body: jpeg.subarray(at + 4, end) });
    at = end;
  }
  return segments;
}

export function rdf(body) {
  const prefixes = `xmlns:rdf="${RDF}" xmlns:dc="${DC}" xmlns:foaf="http://xmlns.com/foaf/0.1/" xmlns:ex="http://example.org/ns#"`;
  return `<rdf:RDF ${prefixes}>${body}</rdf:RDF>`;
}

export function packet(body) {
  const wrapped = `<x:xmpmeta xmlns:x="adobe:ns:meta/">${rdf(body)}</x:xmpmeta>`;
  return `<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>${wrapped}<?xpacket end="w"?>`;
}

/** Serves bodies by path on the loopback address, and gives the server's URL. */
export async function serve(bodies) {
  const server = createServer(({ url }, response) => response.writeHead(url in bodies ? 200 : 404).end(bodies[url]));
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => new Promise((resolve) => server.close(resolve)));
  return `http://127.0.0.1:${server.address().port}`;
}

/** Uses all nine of RdfPic's tags, with `PETS`. */
export const RENDERING = `<rdf:RDF xmlns:rdf="${RDF}" xmlns:dc="${DC}"
  xmlns:rdfs="http://www.w3.org/2000/01/rdf-schema#" xmlns:pic="http://example.org/any/pic#">
  <rdf:Description rdf:about="#">
    <dc:title>Rendering</dc:title>
    <dc:source rdf:resource="http://example.org/rendering"/>
  </rdf:Description>
  <rdf:Property rdf:ID="renderer">
    <rdfs:label xml:lang="en">Renderer used</rdfs:label>
    <rdfs:label xml:lang="fr">Moteur utilisé</rdfs:label>
    <rdfs:comment xml:lang="en">The program that drew it</rdfs:comment>
    <rdf:value>POV-Ray</rdf:value>
  </rdf:Property>
  <rdf:Property rdf:ID="seed">
    <rdfs:label xml:lang="en">Random seed</rdfs:label>
    <pic:invisible/>
  </rdf:Property>
</rdf:RDF>`;

export const PETS = `@prefix rdf: <${RDF}> . @prefix dc: <${DC}> . @prefix pet: <http://example.org/pets#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix pic: <urn:another:pic:> .
<#> dc:title "Pets" ; dc:source pet: ; pic:object-domain pet:Pet .
pet:name a rdf:Property ; rdfs:label "Pet's name"@en .
pet:chip a rdf:Property, <http://www.daml.org/2001/03/daml+oil#UnambiguousProperty> ; rdfs:label "Chip"@en .`;
