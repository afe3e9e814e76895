/** The first byte that a pattern asks for, where it spells one out: a letter, or an escape. */
const FIRST_BYTE = /^\^(?:(\w)|\\x(..)|\\0)(?![?*{])/;

/**
 * Finds the first entry whose pattern matches. A pattern is compiled when it is first tried, and compiling all of them
 * takes milliseconds, so those that ask for another first byte are passed over.
 */
export function firstByteIndex<Entry extends readonly [string, RegExp]>(
  entries: readonly Entry[],
): (start: string) => Entry | undefined {
  const byFirstByte: Entry[][] = [];
  return (start) => {
    const first = start.charCodeAt(0);
    byFirstByte[first] ??= entries.filter(([, pattern]) => (firstByte(pattern) ?? first) === first);
    return byFirstByte[first].find((entry) => entry[1].test(start));
  };
}

function firstByte({ source }: RegExp): number | undefined {
  const match = FIRST_BYTE.exec(source);
  return match ? (match[1]?.charCodeAt(0) ?? Number.parseInt(match[2] ?? '0', 16)) : undefined;
}
