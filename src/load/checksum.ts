/**
 * Tells damaged or edited bytes from the original; it is no defence against forgery.
 * Loading node:crypto or node:zlib for this would take longer than reading the whole catalog.
 */
export function checksum(bytes: Uint8Array): string {
  const words = new Int32Array(Math.ceil(bytes.length / 4));
  new Uint8Array(words.buffer).set(bytes);
  let sum = bytes.length;
  for (let at = 0; at < words.length; at++) sum = Math.imul(sum ^ (sum >>> 15) ^ (words[at] as number), 0x2c1b3c6d);
  return (sum >>> 0).toString(16).padStart(8, '0');
}
