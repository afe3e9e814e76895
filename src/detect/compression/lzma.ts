/** Decodes the first `length` bytes of a raw LZMA stream, following the LZMA specification. Throws if it is cut. */
export function lzmaStart(input: Buffer, properties: number, length: number): Uint8Array {
  // The specification's names: how many bits of the last byte and of the position choose the probabilities.
  const lc = properties % 9;
  const lp = Math.floor(properties / 9) % 5;
  const pb = Math.floor(properties / 45);
  const decoder = new RangeDecoder(input);
  const output: number[] = [];
  // The distances of the last matches, the latest first.
  const recent = [0, 0, 0, 0];
  // What the last few packets were; from 7 up, the last was a match.
  let state = 0;
  const behind = (): number | undefined => output[output.length - 1 - (recent[0] ?? 0)];
  while (output.length < length) {
    const position = output.length & ((1 << pb) - 1);
    if (!decoder.bit('isMatch', state * 16 + position)) {
      const context = ((output.length & ((1 << lp) - 1)) << lc) + ((output.at(-1) ?? 0) >> (8 - lc));
      output.push(literal(decoder, context, state >= 7 ? behind() : undefined));
      state = stateAfterLiteral(state);
      continue;
    }
    let count = 1;
    if (!decoder.bit('isRepeat', state)) {
      count = matchLength(decoder, 'length', position);
      recent.unshift(distance(decoder, count));
      state = state < 7 ? 7 : 10;
    } else {
      const index = repeatedDistance(decoder, state);
      const short = index === 0 && !decoder.bit('isLong', state * 16 + position);
      recent.unshift(...recent.splice(index, 1));
      if (!short) count = matchLength(decoder, 'repeatLength', position);
      state = state < 7 ? 8 + Number(short) : 11;
    }
    // The end marker is a distance beyond the start.
    if (behind() === undefined) break;
    for (; count > 0; count--) output.push(behind() ?? 0);
  }
  return Uint8Array.from(output);
}

function stateAfterLiteral(state: number): number {
  if (state < 4) return 0;
  return state < 10 ? state - 3 : state - 6;
}

/** Which of the last four distances a match uses again. */
function repeatedDistance(decoder: RangeDecoder, state: number): number {
  if (!decoder.bit('repeat0', state)) return 0;
  if (!decoder.bit('repeat1', state)) return 1;
  return decoder.bit('repeat2', state) ? 3 : 2;
}

/** After a match, the byte that would have come next predicts the bits for as long as they agree. */
function literal(decoder: RangeDecoder, context: number, predicted: number | undefined): number {
  let symbol = 1;
  let agrees = predicted !== undefined;
  for (let shift = 7; shift >= 0; shift--) {
    const guess = ((predicted ?? 0) >> shift) & 1;
    const bit = decoder.bit('literal', context * 0x300 + (agrees ? (1 + guess) << 8 : 0) + symbol);
    agrees &&= bit === guess;
    symbol = symbol * 2 + bit;
  }
  return symbol & 0xff;
}

function matchLength(decoder: RangeDecoder, model: string, position: number): number {
  if (!decoder.bit(model, 0)) return 2 + decoder.tree(`${model}Low${position}`, 3);
  if (!decoder.bit(model, 1)) return 10 + decoder.tree(`${model}Middle${position}`, 3);
  return 18 + decoder.tree(`${model}High`, 8);
}

function distance(decoder: RangeDecoder, count: number): number {
  const slot = decoder.tree(`slot${Math.min(count - 2, 3)}`, 6);
  if (slot < 4) return slot;
  // Farther than 128 KiB: only the end marker, this early in a stream.
  if (slot >= 34) return Number.POSITIVE_INFINITY;
  const bits = (slot >> 1) - 1;
  const base = (2 | (slot & 1)) << bits;
  if (slot < 14) return base + decoder.reversedTree(`near${slot}`, bits);
  return base + decoder.direct(bits - 4) * 16 + decoder.reversedTree('align', 4);
}

class RangeDecoder {
  readonly #input: Buffer;
  /** Probabilities out of 2,048, by model and context. So few are touched that they are made on demand. */
  readonly #models = new Map<string, Map<number, number>>();
  #at = 5;
  #range = 0xffffffff;
  #code: number;

  constructor(input: Buffer) {
    this.#input = input;
    this.#code = input.readUInt32BE(1);
  }

  bit(name: string, context: number): number {
    this.#refill();
    const model = this.#models.get(name) ?? this.#newModel(name);
    const probability = model.get(context) ?? 1024;
    const bound = (this.#range >>> 11) * probability;
    const bit = Number(this.#code >= bound);
    this.#range = bit ? this.#range - bound : bound;
    this.#code -= bit * bound;
    model.set(context, bit ? probability - (probability >> 5) : probability + ((2048 - probability) >> 5));
    return bit;
  }

  tree(model: string, bits: number): number {
    let node = 1;
    for (let left = bits; left > 0; left--) node = node * 2 + this.bit(model, node);
    return node - (1 << bits);
  }

  reversedTree(model: string, bits: number): number {
    const forward = this.tree(model, bits);
    let value = 0;
    for (let at = 0; at < bits; at++) value = value * 2 + ((forward >> at) & 1);
    return value;
  }

  direct(bits: number): number {
    let value = 0;
    for (let left = bits; left > 0; left--) {
      this.#refill();
      this.#range >>>= 1;
      const bit = Number(this.#code >= this.#range);
      this.#code -= bit * this.#range;
      value = value * 2 + bit;
    }
    return value;
  }

  #newModel(name: string): Map<number, number> {
    const model = new Map<number, number>();
    this.#models.set(name, model);
    return model;
  }

  #refill(): void {
    if (this.#range >= 0x1000000) return;
    this.#range *= 256;
    this.#code = this.#code * 256 + this.#input.readUInt8(this.#at++);
  }
}
