/** The byte at which a line starts. */
export type Offset = number;

const NEWLINE = 0x0a;

/** Collects values as lines of JSON. A value that repeats is stored once. */
export class LineWriter {
  readonly #offsets = new Map<string, Offset>();
  #size = 0;

  add(value: unknown): Offset {
    const line = `${asciiJson(value)}\n`;
    const offset = this.#offsets.get(line) ?? this.#size;
    if (offset === this.#size) this.#size += line.length;
    this.#offsets.set(line, offset);
    return offset;
  }

  bytes(): Buffer {
    return Buffer.from([...this.#offsets.keys()].join(''));
  }
}

export function parseLine<T>(bytes: Buffer, offset: Offset): T {
  return JSON.parse(bytes.toString('latin1', offset, bytes.indexOf(NEWLINE, offset)));
}

export function parseLastLine<T>(bytes: Buffer): T {
  return parseLine(bytes, bytes.lastIndexOf(NEWLINE, -2) + 1);
}

/** ASCII alone is quicker to decode and parse, and its characters are its bytes. */
function asciiJson(value: unknown): string {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value).replace(/[\u0080-\uffff]/g, escaped);
}
