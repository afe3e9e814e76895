import { RdfError } from '../../rdf/document.js';
import { readRdf } from '../../rdf/read-rdf.js';
import { reasonOf } from '../../system/error.js';
import { joinNamespaces, XMP_NOTE } from '../namespaces.js';
import { type Description, meaningOf, type Properties } from '../value.js';
import { Graph, unholdable } from './graph.js';

/** Points from a JPEG's main packet to the rest. It describes the layout, not the photo. */
export const EXTENSION_MARK: string = `${XMP_NOTE}HasExtendedXMP`;

/** Reads a file's packets as one description. There are several where a JPEG has extended XMP. */
export function readPackets(packets: readonly Buffer[]): Description {
  const parts = packets.filter((packet) => packet.some((byte) => byte > 0x20)).map(readPacket);
  const properties = parts.flatMap(({ properties }) => properties).filter(({ iri }) => iri !== EXTENSION_MARK);
  return {
    about: parts.find(({ about }) => about)?.about ?? '',
    properties: withoutRepeats(properties),
    namespaces: joinNamespaces(...parts.map(({ namespaces }) => namespaces)),
  };
}

function readPacket(packet: Buffer): Description {
  try {
    const document = readRdf(withoutTrailer(packet), { base: '', syntax: 'xml', verbatim: true });
    const graph = new Graph(document);
    const roots = graph.roots();
    // Every rdf:Description is about the photo, whether it has a name or leaves it empty (ISO 16684-1, 7.4).
    const [about = '', rival] = roots.flatMap(({ termType, value }) => (termType === 'NamedNode' && value) || []);
    if (rival) throw unholdable(`it describes both <${about}> and <${rival}>`);
    const properties = roots.flatMap((root) => graph.propertiesOf(root));
    graph.checkAllRead();
    return { about, properties, namespaces: document.namespaces };
  } catch (error) {
    if (!(error instanceof RdfError)) throw error;
    throw new Error(`its XMP packet cannot be parsed: line ${error.line}: ${reasonOf(error)}`);
  }
}

// The padding before the trailer is often most of a packet, and some programs leave stray bytes after it.
function withoutTrailer(packet: Buffer): Buffer {
  const at = packet.lastIndexOf('<?xpacket end');
  return at > 0 && !packet.includes('<', at + 1) ? packet.subarray(0, at) : packet;
}

function withoutRepeats(properties: Properties): Properties {
  if (new Set(properties.map(({ iri }) => iri)).size === properties.length) return properties;
  return [...new Map(properties.map((one) => [`${one.iri} ${meaningOf(one.value)}`, one])).values()];
}
