import { type BlankNode, DataFactory, type Quad } from 'n3';
import { type IActiveTag, RdfXmlParser } from 'rdfxml-streaming-parser';
import { lastLine, namespacesOf, type RdfDocument, RdfError, type Statement, type Warning } from './document.js';
import { declareEntities } from './entities.js';
import { RDF, XMP_WRAPPER } from './iris.js';
import { MAX_DEPTH, tooDeep } from './limits.js';
import { XmlLiteral } from './xml-literal.js';

type Tag = Parameters<RdfXmlParser['onTag']>[0];

/** The part of the library's XML parser that we drive. */
interface Sax {
  readonly line: number;
  readonly column: number;
  readonly ENTITIES: Record<string, string>;
  on(event: 'opentagstart' | 'attribute', handler: (item: { name: string }) => void): void;
  on(event: 'comment', handler: (text: string) => void): void;
  off(event: 'error'): void;
  write(text: string): void;
  close(): void;
}

interface Element {
  readonly tag: Tag;
  readonly line: number;
  readonly attributeLines: ReadonlyMap<string, number>;
  text: string;
}

const IMPLIED_ROOT = { uri: RDF, local: 'RDF', attributes: {} } as Tag;
// RDF/XML 6.1.4: early documents, XMP among them, write these without a prefix.
const BARE_ATTRIBUTES = ['about', 'ID', 'resource', 'parseType', 'type'];

/** Reads RDF/XML, bare or in an XMP packet. The labels of its blank nodes start with `scope`. */
export function parseRdfXml(text: string, base: string, scope: string, verbatim = false): RdfDocument {
  let anonymous = 0;
  const blankNode = (label?: string): BlankNode =>
    DataFactory.blankNode(label ? `${scope}_${label}` : `${scope}a${anonymous++}`);
  const options = {
    baseIRI: base,
    trackPosition: true,
    validateUri: !verbatim,
    dataFactory: { ...DataFactory, blankNode },
  };
  return new Reader(options).readAll(text, verbatim);
}

/** The library's parser, made synchronous and strict about the end of the text, with lines and exact literals. */
class Reader extends RdfXmlParser {
  readonly #sax = (this as unknown as { saxParser: Sax }).saxParser;
  readonly #statements: Statement[] = [];
  readonly #declarations: [string, string][] = [];
  readonly #elements: Element[] = [];
  #next = { line: 1, attributeLines: new Map<string, number>() };
  #literal: XmlLiteral | undefined;
  #closed: Element | undefined;
  #closing = false;
  #skippedLines = 0;
  #size = 0;
  #verbatim = false;

  readAll(text: string, verbatim: boolean): RdfDocument {
    this.#verbatim = verbatim;
    const body = text.trimStart();
    const warnings: Warning[] = [];
    this.#skippedLines = lastLine(text.slice(0, text.length - body.length)) - 1;
    this.#size = Buffer.byteLength(text);
    this.#listen();
    try {
      this.#sax.write(body);
      const [root, ...inner] = this.#elements;
      if (root && inner.length === 0 && isRdfRoot(root.tag) && body.trimEnd().endsWith('>')) {
        warnings.push({ line: lastLine(text.trimEnd()), message: `the closing </${root.tag.name}> is missing` });
        this.#sax.write(`</${root.tag.name}>`);
      } else if (root) throw new Error(`the text ends too soon: ${this.#unclosed()}`);
      this.#sax.close();
    } catch (error) {
      throw error instanceof RdfError ? error : new RdfError(this.#explain(error, body), this.#line());
    }
    return { statements: this.#statements, namespaces: namespacesOf(this.#declarations), warnings };
  }

  override push(quad: Quad): boolean {
    const { tag, line, attributeLines } = this.#elements.at(-1) as Element;
    const attribute = Object.values(tag.attributes).find(({ uri, local }) => uri + local === quad.predicate.value);
    const betweenTags = this.#closing && !attribute;
    this.#statements.push({ quad, line: (attribute && attributeLines.get(attribute.name)) ?? line, betweenTags });
    return true;
  }

  override valueToUri(value: string, activeTag: IActiveTag): ReturnType<RdfXmlParser['valueToUri']> {
    if (this.#verbatim) return DataFactory.namedNode(value);
    return super.valueToUri(value.trim().replaceAll(' ', '%20'), activeTag);
  }

  protected override onDoctype(doctype: string): void {
    declareEntities(doctype, this.#sax.ENTITIES, this.#size, () => this.#line());
  }

  protected override onTag(tag: Tag): void {
    if (this.#elements.length + (this.#literal?.depth ?? 0) >= MAX_DEPTH) throw tooDeep(this.#line());
    if (this.#literal) {
      this.#literal.open(tag);
      return;
    }
    for (const declaration of Object.entries(tag.ns)) this.#declarations.push(declaration);
    for (const name of BARE_ATTRIBUTES) {
      const attribute = tag.attributes[name];
      if (attribute) attribute.uri = RDF;
    }
    const isRoot = this.#elements.length === 0;
    this.#elements.push({ tag, ...this.#next, text: '' });
    this.#closing = false;
    if (isRoot && tag.uri === XMP_WRAPPER) return;
    if (!tag.uri) throw new Error(`<${tag.name}> has no namespace, so it is not RDF`);
    // Without rdf:RDF above it, the library ignores a node's rdf:about and its property attributes.
    if (isRoot && !isRdfRoot(tag)) super.onTag(IMPLIED_ROOT);
    super.onTag(tag);
  }

  protected override onTagProperty(tag: Tag, activeTag: IActiveTag, parentTag: IActiveTag): void {
    const base = tag.attributes['xml:base'];
    if (base) activeTag.baseIRI = this.valueToUri(base.value, activeTag).value;
    super.onTagProperty(tag, activeTag, parentTag);
    if (activeTag.childrenTagsToString) this.#literal = new XmlLiteral();
  }

  // The library keeps only the last run of text, so it gets them all at once when the element closes.
  protected override onText(text: string): void {
    const element = this.#elements.at(-1);
    if (this.#literal) this.#literal.text(text);
    else if (element) element.text += text;
  }

  protected override onCloseTag(): void {
    if (this.#literal?.depth) {
      this.#literal.close();
      return;
    }
    const { tag, text } = this.#elements.at(-1) as Element;
    if (this.#elements.length > 1 || tag.uri !== XMP_WRAPPER) {
      this.#closing = true;
      super.onText(this.#literal?.toString() ?? text);
      super.onCloseTag();
    }
    this.#literal = undefined;
    this.#closed = this.#elements.pop();
  }

  #listen(): void {
    // With no handler the first error is thrown, and nothing after it is read.
    this.#sax.off('error');
    this.#sax.on('comment', (text) => this.#literal?.comment(text));
    this.#sax.on('attribute', ({ name }) => this.#next.attributeLines.set(name, this.#line()));
    this.#sax.on('opentagstart', () => {
      // The parser has read one character past the name, which may have ended the line.
      this.#next = { line: this.#line() - Number(this.#sax.column === 0), attributeLines: new Map() };
    });
  }

  #line(): number {
    return this.#sax.line + this.#skippedLines;
  }

  #unclosed(element = this.#elements.at(-1)): string {
    return `<${element?.tag.name}> of line ${element?.line} is not closed`;
  }

  #explain(error: unknown, body: string): string {
    const message = (error as Error).message.replace(/^(\d+:\d+|Line \d+ column \d+): |\.$/g, '');
    if (message === 'unexpected close tag') return `mismatched end tag: ${this.#unclosed(this.#closed)}`;
    if (message === 'undefined entity') {
      const lines = body.split(/\r\n?|\n/, this.#sax.line);
      const read = (lines.at(-1) ?? '').slice(0, this.#sax.column);
      return `the entity ${read.slice(read.lastIndexOf('&'))} is not declared`;
    }
    return message;
  }
}

function isRdfRoot({ uri, local }: Tag): boolean {
  return uri === RDF && local === 'RDF';
}
