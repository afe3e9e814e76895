// Descriptors in RDF/XML, for tests of how they are read. Tests that only need a program to run use fakes.ts.

export const OP = 'http://sflow.org/data/2005-06/operation#';

/** A descriptor whose `body` starts on line 3. */
export function rdf(body) {
  const entities = `<!ENTITY op "${OP}"><!ENTITY type "http://sflow.org/data/2005-06/mimetype#"><!ENTITY xsd "http://www.w3.org/2001/XMLSchema#">`;
  const namespaces = [
    'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"',
    'xmlns:mm="http://sflow.org/schema/2005-06/mimetype#"',
    'xmlns:ops="http://sflow.org/schema/2005-06/operation#"',
    'xmlns:apps="http://sflow.org/schema/2005-06/applications#"',
    'xmlns:sx="urn:sflux:vocab#"',
  ];
  return `<!DOCTYPE rdf:RDF [${entities}]>\n<rdf:RDF ${namespaces.join(' ')} xml:base="http://example.org/test">\n${body}\n</rdf:RDF>\n`;
}

/** On one line, unless the parts have more. */
export function application(id, capabilities, more = '') {
  return `<apps:Application rdf:ID="${id}" apps:name="${id}" apps:execCommand="${id}">${more}<apps:canPerform><rdf:Bag>${capabilities}</rdf:Bag></apps:canPerform></apps:Application>`;
}

export function capability(operation, items, more = '', type = 'text_plain') {
  return `<rdf:li rdf:parseType="Resource"><apps:operation rdf:resource="&op;${operation}"/><apps:toMimeType rdf:resource="&type;${type}"/>${more}<apps:parameters><rdf:Seq>${items}</rdf:Seq></apps:parameters></rdf:li>`;
}

export function operation(id, more = '', parameters = '') {
  return `<ops:Operation rdf:about="&op;${id}" ops:name="${id}">${more}<sx:parameters><rdf:Seq>${parameters}</rdf:Seq></sx:parameters></ops:Operation>`;
}

/** An operation in the original vocabulary alone. */
export function plainOperation(id, more = '') {
  return `<ops:Operation rdf:about="&op;${id}" ops:name="${id}">${more}</ops:Operation>`;
}

/** A property whose value is a MIME type or a content type. */
export function typeLink(property, type) {
  return `<${property} rdf:resource="&type;${type}"/>`;
}

export function option(word, attributes = '') {
  return `<rdf:li apps:commandOption="${word}" ${attributes}/>`;
}

/** An item or parameter with an `apps:parameterType`. */
export function typed(type, attributes, more = '') {
  return `<rdf:li><rdf:Description ${attributes}><apps:parameterType rdf:resource="&xsd;${type}"/>${more}</rdf:Description></rdf:li>`;
}
