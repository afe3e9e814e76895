export const TAR_HEADER_BYTES = 512;

/** Old tars have no signature, but every header holds the octal sum of its bytes, with the sum's own field as blanks. */
export function isTarHeader(bytes: Uint8Array): boolean {
  if (bytes.length < TAR_HEADER_BYTES || bytes[0] === 0) return false;
  const stated = /^ *([0-7]+)[ \0]/.exec(String.fromCharCode(...bytes.subarray(148, 156)))?.[1];
  if (stated === undefined) return false;
  const header = bytes.subarray(0, TAR_HEADER_BYTES);
  return Number.parseInt(stated, 8) === header.reduce((sum, byte, at) => sum + (at >= 148 && at < 156 ? 32 : byte), 0);
}
