import { localName } from '../rdf/iris.js';
import type { Graph, Value } from './graph.js';
import type { Problem } from './problem.js';
import { abbreviate, CLASSES, isOurs, NAMESPACES, PROPERTIES, type Role } from './vocabulary.js';

const ROLES = Object.keys(PROPERTIES) as Role[];
const KNOWN: readonly string[] = [...new Set(Object.values(PROPERTIES).flat())];
const RDF_PROPERTY = /^rdf:(type|first|rest|value|subject|predicate|object|_\d+)$/;
const RDF_CLASSES = ['Bag', 'Seq', 'Alt', 'List', 'Property', 'Statement'].map((name) => `rdf:${name}`);

/** Finds what the walk passed over: misspelt and misplaced terms, and nodes that nothing leads to. */
export function checkTerms(graph: Graph): Problem[] {
  return graph.subjects().flatMap((subject): Problem[] => {
    const properties = graph.describe(subject.term);
    const roles = [...(graph.roles.get(subject.term.id) ?? [])];
    const isList = properties.has('rdf:_1') && roles.length === 0;
    const faults = [...properties].flatMap(([property, values]) =>
      values.flatMap((source) => {
        const fault = property === 'rdf:type' ? classFault(source) : propertyFault(property, roles, isList);
        return fault ? [{ level: 'error', source, ...fault } satisfies Problem] : [];
      }),
    );
    if (faults.length > 0 || roles.length > 0) return faults;
    const meansSomething = [...properties.keys()].some((property) => KNOWN.includes(property));
    if (!meansSomething || graph.isReferredTo(subject.term)) return [];
    const message = 'nothing refers to this node and it has no class, so it has no effect';
    return [{ level: 'warning', source: subject, message }];
  });
}

type Fault = Pick<Problem, 'message' | 'hint' | 'slip'>;

function propertyFault(property: string, roles: readonly Role[], isList: boolean): Fault | undefined {
  if (RDF_PROPERTY.test(property)) return undefined;
  if (property.startsWith('rdf:')) return unknown('property', property, ['rdf:li', 'rdf:resource', 'rdf:about']);
  if (!isOurs(property)) return namespaceFault(property);
  const isHome = (role: Role): boolean => (PROPERTIES[role] as readonly string[]).includes(property);
  if (!isList && (roles.length > 0 ? roles : ROLES).some(isHome)) return undefined;
  const allowed: readonly string[] = roles.length > 0 ? roles.flatMap((role) => PROPERTIES[role]) : KNOWN;
  if (!KNOWN.includes(property)) return unknown('property', property, allowed);
  const twin = isList ? undefined : sameLocalName(property, allowed);
  const homes = ROLES.filter(isHome);
  return {
    message: `${property} means nothing on ${withArticle(roles[0] ?? 'list')}`,
    hint: twin ? `did you mean ${twin}?` : `it belongs on ${homes.map(withArticle).join(' or ')}`,
  };
}

function classFault({ term }: Value): Fault | undefined {
  const name = abbreviate(term.value);
  if (name.startsWith('rdf:')) return RDF_CLASSES.includes(name) ? undefined : unknown('class', name, RDF_CLASSES);
  if (!isOurs(name)) return namespaceFault(name);
  return (CLASSES as readonly string[]).includes(name) ? undefined : unknown('class', name, CLASSES);
}

/** Other vocabularies are welcome in a descriptor, but one that looks like ours is a slip. */
function namespaceFault(iri: string): Fault | undefined {
  if (!/sflow\.org|^urn:s-?flux/i.test(iri)) return undefined;
  const word = iri.slice(0, -localName(iri).length);
  return { message: `unknown namespace ${word || iri}`, slip: { word, candidates: Object.values(NAMESPACES) } };
}

function unknown(kind: string, word: string, candidates: readonly string[]): Fault {
  const twin = sameLocalName(word, candidates);
  const message = `unknown ${kind} ${word}`;
  return twin ? { message, hint: `did you mean ${twin}?` } : { message, slip: { word, candidates } };
}

function sameLocalName(term: string, candidates: readonly string[]): string | undefined {
  return candidates.find((candidate) => localName(candidate).toLowerCase() === localName(term).toLowerCase());
}

function withArticle(noun: string): string {
  return `${/^[aeiou]/.test(noun) ? 'an' : 'a'} ${noun}`;
}
