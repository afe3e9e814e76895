import { DomUtils, parseDocument } from 'htmlparser2';
import { childrenOf, type Element, local } from './xml.js';

/** A new element with the prefix of `kin`. */
export function create(kin: Element, name: string, attributes: Record<string, string> = {}, text = ''): Element {
  const element = parseElement(`<${prefixOf(kin)}${name}>${text && ' '}`);
  element.attribs = attributes;
  if (element.firstChild?.type === 'text') element.firstChild.data = text;
  return element;
}

export function parseElement(xml: string): Element {
  const [element] = childrenOf(parseDocument(xml, { xmlMode: true }));
  if (!element) throw new Error(`${xml} is no element`);
  return detached(element);
}

/** Changes an attribute that is there, whatever its prefix. It stays as it is if `change` gives nothing. */
export function changeAttribute({ attribs }: Element, name: string, change: (old: string) => string | undefined): void {
  for (const [key, old] of Object.entries(attribs)) if (local(key) === name) attribs[key] = change(old) ?? old;
}

/** Word's `t`, with the spaces at its ends kept. */
export function textElement(kin: Element, text: string): Element {
  return create(kin, 't', { 'xml:space': 'preserve' }, text);
}

/** With its colon, or empty. */
export function prefixOf({ name }: Element): string {
  return name.slice(0, -local(name).length);
}

/** Puts an element's content in its place. */
export function unwrap(element: Element): void {
  for (const node of [...element.children]) DomUtils.prepend(element, detached(node));
  DomUtils.removeElement(element);
}

export function moveAfter(anchor: Element, elements: readonly Element[]): void {
  for (const element of elements.toReversed()) DomUtils.append(anchor, element);
}

export function serialize(root: Element): string {
  return `<?xml version="1.0" encoding="UTF-8"?>\n${DomUtils.getOuterHTML(root, { xmlMode: true })}`;
}

/** A text as it can stand in XML, which has no way to write most control characters. */
export function escapeXml(text: string): string {
  return text
    .replace(/[^\P{Cc}\t\r\n]|[\ufffe\uffff]/gu, ' ')
    .replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

function detached<Node extends Element['children'][number]>(node: Node): Node {
  DomUtils.removeElement(node);
  return node;
}
