export const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';
export const RDFS = 'http://www.w3.org/2000/01/rdf-schema#';
export const OWL = 'http://www.w3.org/2002/07/owl#';
export const XSD = 'http://www.w3.org/2001/XMLSchema#';
export const XML = 'http://www.w3.org/XML/1998/namespace';
/** The namespace of the `x:xmpmeta` element around an XMP packet's RDF. */
export const XMP_WRAPPER = 'adobe:ns:meta/';

export const MM = 'http://sflow.org/schema/2005-06/mimetype#';
export const APPS = 'http://sflow.org/schema/2005-06/applications#';
export const OPS = 'http://sflow.org/schema/2005-06/operation#';
export const SX = 'urn:sflux:vocab#';

/** Where the shipped MIME types, operations and applications are named. */
export const TYPE_DATA = 'http://sflow.org/data/2005-06/mimetype#';
export const OPERATION_DATA = 'http://sflow.org/data/2005-06/operation#';
export const APPLICATION_DATA = 'http://sflow.org/data/2005-06/applications#';
/** Where `sflux new` names applications. */
export const USER_APPLICATION_DATA = 'urn:sflux:user:applications#';

/** What follows the namespace: `imageResize` in `…/operation#imageResize`. */
export function localName(iri: string): string {
  const name = iri.includes('#') ? iri.slice(iri.lastIndexOf('#') + 1) : iri.replace(/\/+$/, '').split(/[/:]/).at(-1);
  try {
    return decodeURIComponent(name || iri);
  } catch {
    return name || iri;
  }
}
