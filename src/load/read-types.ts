import type { MimeType } from '../catalog/catalog.js';
import { localName } from '../rdf/iris.js';
import type { Graph, Value } from './graph.js';
import { members } from './members.js';
import type { Location } from './problem.js';
import { Resource } from './resource.js';
import type { Property } from './vocabulary.js';

const TYPE_NAME = /^[a-z0-9][\w!#$&^.+-]*\/([a-z0-9][\w!#$&^.+-]*|\*)$/;

/** The declared MIME types, and the canonical name for every reference to a type. */
export class TypeNames {
  readonly types: readonly MimeType[];
  /** Every name that was referred to, and where. */
  readonly references: { readonly name: string; readonly source: Location }[] = [];
  readonly #graph: Graph;
  readonly #aliases = new Map<string, string>();

  /** The `known` types are described after those of the graph. */
  constructor(graph: Graph, known: readonly MimeType[] = []) {
    this.#graph = graph;
    for (const { name, aliases } of known) for (const alias of aliases) this.#aliases.set(alias, name);
    const nodes = graph
      .instances('mm:MimeType', 'mm:name', 'mm:hasContent', 'sx:alias', 'sx:parent', 'sx:extensions', 'sx:kind')
      .map((value) => new Resource(graph, value, 'type'))
      .map((node) => ({ node, name: this.#spelled(node.self) }))
      .filter(({ name }) => name && !name.endsWith('/*'));
    for (const { node, name } of nodes) {
      for (const alias of aliasesOf(node)) {
        if (!this.#aliases.has(alias) && !this.#aliases.has(name) && alias !== name) this.#aliases.set(alias, name);
      }
    }
    const types = new Map<string, MimeType>();
    for (const { node, name } of nodes) {
      const type = this.#read(node, this.canonical(name));
      types.set(type.name, merge(types.get(type.name), type));
    }
    for (const type of known) types.set(type.name, merge(types.get(type.name), type));
    this.types = [...types.values()];
  }

  canonical(name: string): string {
    return this.#aliases.get(clean(name)) ?? clean(name);
  }

  /** The types that a property names, directly or through lists. */
  of(owner: Resource, property: Property): string[] {
    const found = members(owner, property).map((source) => ({ name: this.canonical(this.#spelled(source)), source }));
    const valid = found.filter(({ name }) => name);
    for (const reference of valid) this.references.push(reference);
    return [...new Set(valid.map(({ name }) => name))];
  }

  #read(node: Resource, name: string): MimeType {
    const content = node.value('mm:hasContent');
    const canApply = members(node, 'mm:canApply').map(({ term }) => term.value);
    return {
      name,
      aliases: aliasesOf(node),
      parents: this.of(node, 'sx:parent'),
      extensions: node.words('sx:extensions').map((extension) => extension.toLowerCase().replace(/^\*?\./, '')),
      kind: node.string('sx:kind')?.toLowerCase(),
      intermediate: this.of(node, 'sx:intermediate')[0],
      priority: node.integer('sx:priority'),
      lossy: node.boolean('sx:lossy'),
      content: content && localName(content.term.value).trim().toLowerCase(),
      canApply: canApply.length > 0 ? canApply : undefined,
    };
  }

  /** Its `mm:name`, else what its IRI spells: `#audio_flac` is audio/flac, `#audio` audio/*. Empty when neither. */
  #spelled(value: Value): string {
    const { term } = value;
    const declared = this.#graph.describe(term).get('mm:name')?.[0];
    const text = term.termType === 'NamedNode' ? localName(term.value).replace(/^([^_/]*)_/, '$1/') : term.value;
    const written = declared?.term.value ?? (term.termType === 'BlankNode' ? '' : text);
    const name = clean(written).replace(/^[^/]+$/, '$&/*');
    if (TYPE_NAME.test(name)) return name;
    const message = written.trim() ? `"${written.trim()}" is not a MIME type` : 'a MIME type is missing here';
    const hint = 'a type is named like image/png, and referred to as …/mimetype#image_png';
    this.#graph.problems.push({ level: 'broken', source: declared ?? value, message, hint });
    return '';
  }
}

function aliasesOf(node: Resource): string[] {
  return node.words('sx:alias').map(clean);
}

function clean(name: string): string {
  return name.replace(/;.*/s, '').trim().toLowerCase();
}

/** Two IRIs may name one type; as for one IRI, the earlier description wins for each property that it states. */
function merge(earlier: MimeType | undefined, later: MimeType): MimeType {
  const stated = Object.entries(earlier ?? {}).filter(([, value]) => value !== undefined && value.length !== 0);
  return { ...later, ...Object.fromEntries(stated) };
}
