import type { Input } from '../../plan/job.js';
import { explain, type SfluxError } from '../../system/error.js';
import { mixesEncodings } from '../encoding.js';
import { joinNamespaces } from '../namespaces.js';
import type { Schema } from '../schemas/schema.js';
import { explainAt } from '../source.js';
import { type Description, isEmpty, type Namespaces, type Properties, type Property, valuesOf } from '../value.js';
import { readPackets } from '../xmp/read-packet.js';
import type { Blocks, Failure } from './blocks.js';
import { cameraProperties } from './camera.js';
import { readComments } from './comment.js';

/** A file with what its metadata says. Only `xmp` is ever written. */
export interface Photo {
  /** As the user spelled it. */
  readonly path: string;
  readonly input: Input;
  readonly xmp: Description;
  /** From RDF in its comment. */
  readonly comment: Properties;
  /** From EXIF. */
  readonly camera: Properties;
  readonly namespaces: Namespaces;
  readonly warning?: SfluxError | undefined;
  /** Why rewriting its packet would lose something. */
  readonly objection?: string | undefined;
}

export interface Stated extends Property {
  readonly source: 'xmp' | 'comment' | 'exif';
}

/** Makes sense of a file's blocks. */
export function readPhoto(blocks: Blocks | Failure, schemas: readonly Schema[]): Photo | Failure {
  if ('error' in blocks) return blocks;
  const { path, input, packets, comments, tags } = blocks;
  try {
    const xmp = readPackets(packets);
    const photo = { path, input, xmp, camera: cameraProperties(tags), objection: objectionTo(blocks) };
    try {
      const { properties = [], namespaces = new Map() } = readComments(comments, schemas) ?? {};
      return { ...photo, comment: properties, namespaces: joinNamespaces(xmp.namespaces, namespaces) };
    } catch (error) {
      const warning = explainAt(error, `the RDF in the comment of ${path} is ignored`);
      return { ...photo, comment: [], namespaces: xmp.namespaces, warning };
    }
  } catch (error) {
    return { path, error: explain(error, `cannot read the metadata of ${path}`) };
  }
}

/** All that a photo says. For each property XMP comes before the comment, and that before EXIF. */
export function statedIn({ xmp, comment, camera }: Photo): Stated[] {
  const from = (source: Stated['source'], properties: Properties): Stated[] =>
    properties.map((one) => ({ ...one, source }));
  const written = [...from('xmp', xmp.properties), ...from('comment', notIn(xmp.properties, comment))].filter(
    ({ iri, value }) => !(isEmpty(value) && valuesOf(comment, iri).length > 0),
  );
  return [...written, ...from('exif', notIn(written, camera))];
}

/** What an edit starts from: the packet, and what only the comment says. */
export function editable({ xmp, comment }: Photo): Properties {
  return [...xmp.properties, ...notIn(xmp.properties, comment)];
}

function notIn(first: Properties, second: Properties): Properties {
  return second.filter(({ iri }) => !first.some((property) => property.iri === iri));
}

function objectionTo({ input, packets }: Blocks): string | undefined {
  if (packets.some(mixesEncodings))
    return 'its XMP packet mixes UTF-8 with another encoding, so some text would be garbled';
  const [first] = packets;
  // Each page has its own, and ExifTool would put the one new packet in the place of each.
  const differ = input.type === 'image/tiff' && first && packets.some((packet) => !packet.equals(first));
  return differ ? `it has ${packets.length} different XMP packets, and only one could be kept` : undefined;
}
