import type { Parameter } from '../catalog/operation.js';
import { type Item, placeholdersOf, type Word } from '../catalog/template.js';
import { localize } from '../catalog/text.js';
import { RESERVED_NAMES, readParameter } from './read-parameter.js';
import { Resource } from './resource.js';
import { readConditions, readWord, type Scope } from './template-scope.js';

/** The parameters that a capability's typed items declare, by the id of the item's node. */
export function readOwnParameters(nodes: readonly Resource[]): Map<string, Parameter> {
  const parameters = new Map<string, Parameter>();
  const taken = new Set(RESERVED_NAMES);
  for (const { graph, self } of nodes.filter((node) => node.string('apps:parameterType'))) {
    if (parameters.has(self.term.id)) continue;
    const node = new Resource(graph, self, 'parameter');
    const name = node.string('sx:name') ?? freeName(derivedName(node), taken);
    taken.add(name);
    parameters.set(self.term.id, readParameter(node, name, true));
  }
  return parameters;
}

/** `own` is the parameter that this very item declares. */
export function readItem(node: Resource, own: Parameter | undefined, scope: Scope): Item {
  const option = node.string('apps:commandOption');
  const value = node.exact('sx:value');
  const stated = [
    ...(value === undefined ? [] : [readWord(node, 'sx:value', value, scope)]),
    ...node.words('sx:words').map((text) => readWord(node, 'sx:words', text, scope)),
  ];
  const conditions = readConditions(node, scope, 'item');
  const placed = placeholdersOf(stated).some(({ name }) => name === own?.name);
  if (own?.type === 'boolean' && !placed) conditions.push({ name: own.name });
  // A typed item that states no word passes its own value.
  const statesWords = value !== undefined || node.values('sx:words').length > 0;
  const implied = own && own.type !== 'boolean' && !statesWords ? [[{ name: own.name }]] : [];
  const item = {
    words: withOption(option, [...stated, ...implied]),
    conditions,
    escape: node.exact('sx:escape') || undefined,
  };

  if (item.words.length === 0 && conditions.length === 0 && !own) {
    const isUndescribed = node.graph.describe(node.self.term).size === 0;
    const hint = isUndescribed ? 'no node has the name that this line refers to' : undefined;
    node.report('broken', node.self, 'an item has no apps:commandOption, sx:value or sx:words', { hint });
  }
  if (option && /\s/.test(option)) {
    const hint = 'for several words, use several items or sx:words';
    node.report('warning', 'apps:commandOption', `the program gets "${option}" as one word`, { hint });
  }
  for (const word of item.escape ? [] : item.words) checkEmbedding(node, word, scope);
  return item;
}

function withOption(option: string | undefined, words: readonly Word[]): Word[] {
  const [first, ...rest] = words;
  if (option === undefined) return [...words];
  return option.endsWith('=') && first ? [[option, ...first], ...rest] : [[option], ...words];
}

/** Inside a larger word, a free string can usually break out into the program's own language. */
function checkEmbedding(node: Resource, word: Word, { parameters }: Scope): void {
  const [start] = word;
  if (word.length === 1 || (word.length === 2 && typeof start === 'string' && /^--[\w-]+=$/.test(start))) return;
  for (const { name } of placeholdersOf([word])) {
    const parameter = parameters.get(name);
    if (parameter?.type !== 'string' || parameter.pattern || parameter.choices) continue;
    const hint = 'give the parameter sx:pattern or sx:choices, the item sx:escape, or the value a word of its own';
    node.report('warning', node.self, `any text can stand for {${name}} inside a larger word`, { hint });
  }
}

function derivedName(node: Resource): string {
  const option = node
    .string('apps:commandOption')
    ?.replace(/^-+/, '')
    .replace(/[\s{}=?!|]+/g, '-');
  const label = localize(node.text('apps:parameterLabel'), 'en')
    ?.toLowerCase()
    .normalize('NFKD')
    .replace(/\p{M}/gu, '');
  const names = [option, label?.replace(/[^\p{L}\p{N}]+/gu, '-')].map((name) => name?.replace(/^-|-$/g, ''));
  return names.find(Boolean) ?? 'value';
}

function freeName(name: string, taken: ReadonlySet<string>): string {
  let free = name;
  for (let count = 2; taken.has(free); count++) free = `${name}${count}`;
  return free;
}
