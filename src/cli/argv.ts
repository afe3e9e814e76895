import { readFileSync } from 'node:fs';
import { decodePath } from '../system/path-bytes.js';

/** The words after `sflux`, with the bytes that Node replaced because they are not UTF-8. */
export function commandArguments(): string[] {
  const words = process.argv.slice(2);
  if (!words.some((word) => word.includes('\ufffd'))) return words;
  try {
    return decodePath(readFileSync('/proc/self/cmdline'))
      .split('\0')
      .slice(-words.length - 1, -1);
  } catch {
    // Only Linux keeps the originals.
    return words;
  }
}
