import { RDF } from '../rdf/iris.js';
import { MAX_DEPTH } from '../rdf/limits.js';
import type { Graph, Value } from './graph.js';
import type { Resource } from './resource.js';
import type { Property } from './vocabulary.js';

const CONTAINERS = [`${RDF}Bag`, `${RDF}Seq`, `${RDF}Alt`];
// Lists that each hold the next one twice would otherwise grow without bound.
const MAX_MEMBERS = 100_000;

/**
 * The values of a property, with every rdf:Bag, rdf:Seq and collection replaced by its members, at any depth.
 * `rank` gives a member a place other than its own within its list.
 */
export function members(owner: Resource, property: Property, rank?: (member: Value) => number | undefined): Value[] {
  const found: Value[] = [];
  let visited = 0;

  function add(values: readonly Value[], within: readonly string[]): string | undefined {
    // One that asks for a place goes before the one that merely stands there.
    const places = values.map((value, at) => {
      const inner = contents(owner.graph, value);
      return { value, inner, place: (inner ? undefined : rank?.(value)) ?? at + 1.5 };
    });
    for (const { value, inner } of places.sort((a, b) => a.place - b.place)) {
      if (++visited > MAX_MEMBERS) return `has more than the limit of ${MAX_MEMBERS} members`;
      if (within.includes(value.term.id)) return 'holds a list that contains itself';
      if (within.length > MAX_DEPTH) return `is nested deeper than the limit of ${MAX_DEPTH} levels`;
      const fault = inner && add(inner, [...within, value.term.id]);
      if (fault) return fault;
      if (!inner) found.push(value);
    }
    return undefined;
  }

  const fault = add(owner.values(property), []);
  if (fault) owner.report('broken', property, `${property} ${fault}`);
  return fault ? [] : found;
}

/** The members of a list, or nothing for any other value. */
function contents(graph: Graph, { term }: Value): Value[] | undefined {
  if (term.termType === 'Literal') return undefined;
  const properties = graph.describe(term);
  if (term.value === `${RDF}nil` || properties.has('rdf:first')) return collection(graph, term);
  const numbered = [...properties]
    .filter(([property]) => /^rdf:_\d+$/.test(property))
    .sort(([a], [b]) => Number(a.slice(5)) - Number(b.slice(5)))
    .flatMap(([, values]) => values.filter(({ entry }) => entry === values[0]?.entry));
  const typed = properties.get('rdf:type')?.some((type) => CONTAINERS.includes(type.term.value));
  return typed || numbered.length > 0 ? numbered : undefined;
}

function collection(graph: Graph, head: Value['term']): Value[] {
  const cells = new Map([[head.id, graph.describe(head)]]);
  for (const cell of cells.values()) {
    const rest = cell.get('rdf:rest')?.[0]?.term;
    if (rest && !cells.has(rest.id)) cells.set(rest.id, graph.describe(rest));
  }
  return [...cells.values()].flatMap((cell) => cell.get('rdf:first')?.[0] ?? []);
}
