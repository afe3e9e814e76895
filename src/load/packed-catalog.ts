import type { Application, Capability } from '../catalog/application.js';
import type { Catalog } from '../catalog/catalog.js';
import type { Operation } from '../catalog/operation.js';

// A call uses few of a catalog's texts and command lines, and parsing them all would be most of its cost.
// So the packed form is lines of JSON: first the parts, each parsed when it is first used, and last an index.

const TEXTS = ['name', 'comment', 'parameters'] as const;
const COMMAND_LINES = ['items', 'batch'] as const;
type Texts = Pick<Operation, (typeof TEXTS)[number]>;
type CommandLines = Pick<Capability, (typeof COMMAND_LINES)[number]>;
type Settings = Omit<Capability, 'operation' | 'takes' | keyof CommandLines>;

/** The byte at which a part starts. */
type Offset = number;
/** A place in `Index.shared`. */
type Shared = number;

interface Index extends Omit<Catalog, 'operations' | 'applications'> {
  /** Values that many capabilities have in common. */
  readonly shared: readonly unknown[];
  readonly operations: readonly (readonly [Omit<Operation, keyof Texts>, texts: Offset])[];
  readonly applications: readonly (readonly [Omit<Application, 'capabilities'>, readonly PackedCapability[]])[];
}

type PackedCapability = readonly [operation: Shared, takes: Shared, settings: Shared, commandLines: Offset];

const NEWLINE = 0x0a;
const OFFSET = Symbol('offset');

/** The inverse of `packCatalog`. The result can be read, copied and serialized as plain data can. */
export function unpackCatalog(bytes: Buffer): Catalog {
  const { shared, operations, applications, ...rest }: Index = parseLine(bytes, bytes.lastIndexOf(NEWLINE, -2) + 1);
  const withTexts = deferring<Texts>(bytes, TEXTS);
  const withCommandLines = deferring<CommandLines>(bytes, COMMAND_LINES);
  // Destructuring and spreading would take several times as long here, in code that runs once and is never optimized.
  const capability = (packed: PackedCapability): Capability => {
    const head = { operation: shared[packed[0]] as string, takes: shared[packed[1]] as string[] };
    return withCommandLines(Object.assign(head, shared[packed[2]] as Settings), packed[3]);
  };
  return {
    ...rest,
    operations: operations.map((packed) => withTexts(packed[0], packed[1])),
    applications: applications.map((packed) => Object.assign(packed[0], { capabilities: packed[1].map(capability) })),
  };
}

export function packCatalog(catalog: Catalog): Buffer {
  const offsets = new Map<string, Offset>();
  const places = new Map<string, Shared>();
  const shared: unknown[] = [];
  let size = 0;

  function part(value: Texts | CommandLines | Index): Offset {
    const line = `${asciiJson(value)}\n`;
    if (!offsets.has(line)) {
      offsets.set(line, size);
      size += line.length;
    }
    return offsets.get(line) as Offset;
  }

  function share(value: unknown): Shared {
    const json = JSON.stringify(value);
    if (!places.has(json)) places.set(json, shared.push(value) - 1);
    return places.get(json) as Shared;
  }

  const operation = ({ name, comment, parameters, ...rest }: Operation) =>
    [rest, part({ name, comment, parameters })] as const;
  const capability = ({ operation, takes, items, batch, ...settings }: Capability): PackedCapability => [
    share(operation),
    share(takes),
    share(settings),
    part({ items, batch }),
  ];
  part({
    ...catalog,
    operations: catalog.operations.map(operation),
    applications: catalog.applications.map(({ capabilities, ...rest }) => [rest, capabilities.map(capability)]),
    shared,
  });
  return Buffer.from([...offsets.keys()].join(''));
}

/** Gives a function that adds the properties of a part to an object, as getters that all such objects share. */
function deferring<Part>(bytes: Buffer, names: readonly (keyof Part)[]): <T>(target: T, offset: Offset) => T & Part {
  const parts = new Map<Offset, Part>();
  const getters = names.map((name) => ({
    name,
    enumerable: true,
    get(this: { [OFFSET]: Offset }) {
      if (!parts.has(this[OFFSET])) parts.set(this[OFFSET], parseLine(bytes, this[OFFSET]));
      return parts.get(this[OFFSET])?.[name];
    },
  }));
  return <T>(target: T, offset: Offset) => {
    for (const getter of getters) Object.defineProperty(target, getter.name, getter);
    return Object.defineProperty(target, OFFSET, { value: offset }) as T & Part;
  };
}

function parseLine<T>(bytes: Buffer, offset: Offset): T {
  return JSON.parse(bytes.toString('latin1', offset, bytes.indexOf(NEWLINE, offset)));
}

/** ASCII alone is quicker to decode and parse, and its characters are its bytes. */
function asciiJson(value: unknown): string {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value).replace(/[\u0080-\uffff]/g, escaped);
}
