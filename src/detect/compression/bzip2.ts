const BLOCK_LIMIT = 900_000;
const SYMBOLS_PER_TABLE = 50;
const LONGEST_CODE = 20;

type ReadBits = (count: number) => number;

/** The first `length` bytes of a bzip2 file. Its whole first block must be in `input`; throws if it is cut or bad. */
export function bzip2Start(input: Buffer, length: number): Uint8Array {
  // After the file's signature, the block's signature, its checksum and one obsolete flag.
  const bits = bitReader(input, 14 * 8 + 1);
  const origin = bits(24);
  const groups = Array.from({ length: 16 }, () => bits(1));
  const alphabet = Array.from({ length: 256 }, (_, byte) => byte).filter((byte) => groups[byte >> 4] && bits(1));
  const block = readBlock(symbolReader(bits, alphabet.length + 2), Uint8Array.from(alphabet));
  return unsort(block, origin, length);
}

function bitReader(input: Buffer, start: number): ReadBits {
  let at = start;
  return (count) => {
    let value = 0;
    for (const end = at + count; at < end; at++) {
      const byte = input[at >> 3];
      if (byte === undefined) throw new RangeError('the block is cut');
      value = value * 2 + ((byte >> (7 - (at & 7))) & 1);
    }
    return value;
  };
}

/** Symbols are in Huffman codes, and the table changes every 50. */
function symbolReader(bits: ReadBits, symbolCount: number): () => number {
  const order = Array.from({ length: bits(3) }, (_, index) => index);
  const selectors = Array.from({ length: bits(15) }, () => {
    let place = 0;
    while (bits(1)) place++;
    order.unshift(...order.splice(place, 1));
    return order[0] ?? 0;
  });
  const tables = order.map(() => readTable(bits, symbolCount));
  let count = 0;
  return () => {
    const table = tables[selectors[Math.floor(count++ / SYMBOLS_PER_TABLE)] ?? -1] ?? [];
    // Canonical codes: those of one length are consecutive, and follow all the shorter ones.
    let code = 0;
    for (const symbols of table) {
      code = code * 2 + bits(1);
      if (code < symbols.length) return symbols[code] ?? 0;
      code -= symbols.length;
    }
    throw new RangeError('no such code');
  };
}

/** For each code length from 1, its symbols. */
function readTable(bits: ReadBits, symbolCount: number): number[][] {
  const table = Array.from({ length: LONGEST_CODE }, (): number[] => []);
  let length = bits(5);
  for (let symbol = 0; symbol < symbolCount; symbol++) {
    while (bits(1)) length += bits(1) ? -1 : 1;
    table[length - 1]?.push(symbol);
  }
  return table;
}

/** Symbols 0 and 1 spell the length of a run; any other is a place in a move-to-front list; the last ends the block. */
function readBlock(nextSymbol: () => number, recent: Uint8Array): Uint8Array {
  const block = new Uint8Array(BLOCK_LIMIT);
  let [size, digit] = [0, 1];
  for (let symbol = nextSymbol(); symbol <= recent.length; symbol = nextSymbol()) {
    if (symbol < 2) {
      block.fill(recent[0] ?? 0, size, size + (symbol + 1) * digit);
      size += (symbol + 1) * digit;
      digit *= 2;
    } else {
      const byte = recent[symbol - 1] ?? 0;
      recent.copyWithin(1, 0, symbol - 1);
      recent[0] = byte;
      block[size++] = byte;
      digit = 1;
    }
    if (size > BLOCK_LIMIT) throw new RangeError('the block is too long');
  }
  return block.subarray(0, size);
}

/** Undoes the Burrows-Wheeler transform, and the rule that a count of further repeats follows four equal bytes. */
function unsort(block: Uint8Array, origin: number, length: number): Uint8Array {
  const starts = new Uint32Array(257);
  for (const byte of block) starts[byte + 1] = (starts[byte + 1] ?? 0) + 1;
  for (let byte = 1; byte < 256; byte++) starts[byte] = (starts[byte] ?? 0) + (starts[byte - 1] ?? 0);
  const next = new Uint32Array(block.length);
  block.forEach((byte, at) => {
    const place = starts[byte] ?? 0;
    next[place] = at;
    starts[byte] = place + 1;
  });
  const output: number[] = [];
  for (let at = origin, left = block.length, run = 0; left > 0 && output.length < length; left--) {
    at = next[at] ?? 0;
    const byte = block[at] ?? 0;
    const last = output.at(-1);
    if (run === 4) {
      output.push(...Array(byte).fill(last));
      run = 0;
    } else {
      output.push(byte);
      run = byte === last ? run + 1 : 1;
    }
  }
  return Uint8Array.from(output);
}
