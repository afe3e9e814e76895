import { createHash } from 'node:crypto';
import { XMP_WRAPPER } from '../../rdf/iris.js';
import { DC, DEPICTS } from '../namespaces.js';
import { type Description, literal, type Properties, type Property, sameMeaning } from '../value.js';
import { unholdable } from './graph.js';
import { EXTENSION_MARK, readPackets } from './read-packet.js';
import { writeXml } from './write-xml.js';

/** What one JPEG segment has room for, less a margin that ExifTool keeps. */
export const SEGMENT_BYTES = 65_400;
export const TRAILER = '<?xpacket end="w"?>';

/**
 * The packet for a file of the given type. In a JPEG that needs it, the extended XMP follows as a second part
 * (XMP Specification Part 3, 1.1.3.1). What is written is read back first, and must mean the same.
 */
export function writePacket(description: Description, type: string): [main: Buffer, extension?: Buffer] {
  const whole = packetOf(description);
  const parts = type === 'image/jpeg' && whole.length > SEGMENT_BYTES ? divide(description) : undefined;
  let echo: Description;
  try {
    echo = readPackets(parts ?? [whole]);
  } catch (error) {
    throw unholdable((error as Error).message.replace(/^.*?: (line \d+: )?/, ''));
  }
  if (!sameMeaning(echo.properties, description.properties))
    throw unholdable('it would not read back as it was written');
  return parts ?? [whole];
}

function divide(description: Description): [Buffer, Buffer] {
  const only = (properties: Properties): Description => ({ ...description, properties });
  const mark = (guid: string): Property => ({ iri: EXTENSION_MARK, value: literal(guid) });
  const empty = packetOf(only([])).length;
  // Many readers see only the main packet, so it keeps what people typed, and then all the small things that fit.
  const ranked = description.properties
    .map((property) => ({
      property,
      size: packetOf(only([property])).length - empty,
      rank: property.iri.startsWith(DC) || property.iri === DEPICTS ? 0 : 1,
    }))
    .sort((a, b) => a.rank - b.rank || a.size - b.size);
  let room = SEGMENT_BYTES - packetOf(only([mark('0'.repeat(32))])).length;
  const moved = new Set<Property>();
  for (const { property, size } of ranked) {
    if (size <= room) room -= size;
    else moved.add(property);
  }
  const extension = Buffer.from(wrapped(only(description.properties.filter((one) => moved.has(one)))));
  const guid = createHash('md5').update(extension).digest('hex').toUpperCase();
  return [packetOf(only([...description.properties.filter((one) => !moved.has(one)), mark(guid)])), extension];
}

function packetOf(description: Description): Buffer {
  return Buffer.from(`<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>\n${wrapped(description)}\n${TRAILER}`);
}

function wrapped(description: Description): string {
  return `<x:xmpmeta xmlns:x="${XMP_WRAPPER}">\n${writeXml([description])}\n</x:xmpmeta>`;
}
