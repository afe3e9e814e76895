/** A short, stable number for a text (32-bit FNV-1a). Not for secrets: node:crypto is too slow to load. */
export function digest(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  // FNV's low bits mix poorly, and callers take remainders.
  return (hash ^ (hash >>> 16)) >>> 0;
}
