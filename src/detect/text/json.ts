import { anyOf, anyUndeclared, clear, type Evidence, hint } from '../evidence.js';
import type { TextSample } from './detector.js';

type Members = ReadonlyMap<string, string>;

/** Vocabularies, by the members of the outermost object and the first token of each one's value. */
const VOCABULARIES: readonly (readonly [type: string, test: (members: Members, text: string) => boolean])[] = [
  ['application/geo+json', (members) => GEO_TYPE.test(members.get('type') ?? '') && hasAny(members, GEO_MEMBERS)],
  [
    'application/x-ipynb+json',
    (members, text) => members.has('nbformat') || (members.has('cells') && text.includes('"cell_type"')),
  ],
  [
    'model/gltf+json',
    (members, text) =>
      members.has('asset')
        ? hasAny(members, GLTF_MEMBERS)
        : members.has('accessors') && text.includes('"componentType"'),
  ],
  ['application/ld+json', (members) => hasAny(members, ['@context', '@graph', '@id'])],
];
const GEO_TYPE = /^"(Feature(Collection)?|GeometryCollection|(Multi)?(Point|LineString|Polygon))"$/;
const GEO_MEMBERS = ['features', 'geometry', 'geometries', 'coordinates'];
const GLTF_MEMBERS = ['scenes', 'meshes', 'nodes', 'accessors'];

const TOKEN = /\s*("(?:[^"\\\n]|\\.)*"|[{}[\]:,]|-?\d[\d.eE+-]*|true|false|null)/gy;
const supersets = anyOf('application/json5', 'application/jsonl', 'application/yaml', 'text/javascript');
const allows: Evidence['allows'] = (type, types) => supersets(type, types) || anyUndeclared(type, types);

/** JSON, its best-known vocabularies, and JSON Lines. */
export function json({ text, whole }: TextSample): Evidence | undefined {
  if (!/^\s*[{[]/.test(text)) return undefined;
  if (isJsonLines(text, whole)) {
    return clear('application/jsonl', 'has a JSON value on each line', { allows: anyUndeclared });
  }
  const members = whole ? parsedMembers(text) : outerMembers(text);
  if (!members) return whole && parses(relaxed(text)) ? hint('application/json5', 'is JSON with liberties') : undefined;
  const [type] = VOCABULARIES.find(([, test]) => test(members, text)) ?? [];
  if (type) return clear(type, 'is JSON with the members of this vocabulary', { allows });
  // "[1]" and "{}" are valid in many languages.
  const weigh = text.includes('":') ? clear : hint;
  return weigh('application/json', 'is JSON', { allows });
}

function isJsonLines(text: string, whole: boolean): boolean {
  if (!/^\s*[{[].*[}\]]\s*[\r\n]\s*[{[]/.test(text) || !text.includes('"')) return false;
  const lines = text.split(/[\r\n]/).slice(0, whole ? undefined : -1);
  return lines.every((line) => line.trim() === '' || (/^\s*[{[]/.test(line) && parses(line)));
}

function parsedMembers(text: string): Members | undefined {
  try {
    const value: object = JSON.parse(text);
    const members = Array.isArray(value) ? [] : Object.entries(value);
    return new Map(members.map(([name, member]) => [name, typeof member === 'string' ? `"${member}"` : '']));
  } catch {
    return undefined;
  }
}

/** Nothing if the text is not made of JSON's tokens. A head may end in the middle of one. */
function outerMembers(text: string): Members | undefined {
  const members = new Map<string, string>();
  let depth = 0;
  let end = 0;
  let key = '';
  let previous = '';
  for (const [spaced, token = ''] of text.matchAll(TOKEN)) {
    if (depth === 0 && previous) return undefined;
    if (depth === 1 && token === ':') key = previous.slice(1, -1);
    if (depth === 1 && previous === ':') members.set(key, token);
    if (token === '{' || token === '[') depth++;
    if (token === '}' || token === ']') depth--;
    end += spaced.length;
    previous = token;
  }
  return /^("[^\n]*|[-a-z]{0,4})$/.test(text.slice(end).trimStart()) ? members : undefined;
}

/** Without comments and trailing commas, and with bare or single-quoted words in double quotes. */
function relaxed(text: string): string {
  const pieces = /"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)*'?|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|\b[A-Za-z_]\w*(?=:)/g;
  return text.replace(pieces, (piece) => (piece.startsWith('/') ? '' : '""')).replace(/,\s*(?=[}\]])/g, '');
}

function hasAny(members: Members, names: readonly string[]): boolean {
  return names.some((name) => members.has(name));
}

function parses(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
