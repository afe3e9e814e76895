const FLAG = { dictionaryId: 1, contentSize: 8 };
const SHORTEST_COPY = 4;

/** The first `length` bytes of an LZ4 file. A block is literal runs, each followed by a copy from what came before. */
export function lz4Start(input: Buffer, length: number): Uint8Array {
  let at = firstBlockAt(input);
  const size = input.readInt32LE(at - 4);
  const end = at + (size & 0x7fffffff);
  const isStored = size < 0;
  if (isStored) return input.subarray(at, Math.min(end, at + length));

  // A count of 15 goes on in the next bytes, up to the first that is less than 255.
  function readCount(nibble: number): number {
    if (nibble < 15) return nibble;
    let total = nibble;
    for (;;) {
      const byte = input.readUInt8(at++);
      total += byte;
      if (byte < 255) return total;
    }
  }

  const content: number[] = [];
  while (content.length < length && at < end) {
    const token = input.readUInt8(at++);
    const literals = readCount(token >> 4);
    content.push(...input.subarray(at, at + Math.min(literals, length)));
    at += literals;
    if (at >= end || content.length >= length) break;
    const distance = input.readUInt16LE(at);
    at += 2;
    const copied = Math.min(readCount(token & 15) + SHORTEST_COPY, length);
    for (let left = copied; left > 0; left--) content.push(content.at(-distance) ?? 0);
  }
  return Uint8Array.from(content);
}

/** After the frame's header and the block's size. */
function firstBlockAt(input: Buffer): number {
  const isLegacyFrame = input[0] === 2;
  if (isLegacyFrame) return 8;
  const flags = input.readUInt8(4);
  return 11 + (flags & FLAG.contentSize ? 8 : 0) + (flags & FLAG.dictionaryId ? 4 : 0);
}
