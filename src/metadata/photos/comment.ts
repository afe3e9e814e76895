import { readRdf } from '../../rdf/read-rdf.js';
import { describePhoto } from '../edits/statements.js';
import { withDefaults } from '../edits/values.js';
import type { Schema } from '../schemas/schema.js';
import type { Description } from '../value.js';
import { Graph } from '../xmp/graph.js';

const RDF_ELEMENT = /(?:<\?xml\s[^>]*>\s*)?(?:<!DOCTYPE\s.*?)?<((?:[\w.-]+:)?RDF)\s(?:.*<\/\1\s*>|.*)/s;

/** The plain RDF that RdfPic and its like left in a JPEG's comment, which may be cut into several. */
export function readComments(comments: readonly Buffer[], schemas: readonly Schema[]): Description | undefined {
  const text = RDF_ELEMENT.exec(Buffer.concat(comments).toString('latin1'))?.[0];
  if (text === undefined) return undefined;
  const document = readRdf(Buffer.from(text, 'latin1'), { base: '', syntax: 'xml', verbatim: true });
  const graph = new Graph(document);
  // The photo goes by whatever address it had then, so every subject counts.
  return {
    about: '',
    properties: withDefaults(describePhoto(graph, graph.roots(), schemas)),
    namespaces: document.namespaces,
  };
}
