import { statSync, utimesSync } from 'node:fs';
import { writeAtomically } from './atomic-file.js';

// Whatever writes to a file sets its time of modification. So a time that no clock would give shows, without a byte
// being read, that the file is as we left it; a checksum would take longer than the rest of reading a catalog.
// The seconds are even and after 1980, as FAT needs them to be.
const SEALED = new Date('2005-06-01T00:00:00Z');

export function writeSealed(path: string, content: string | Uint8Array): void {
  writeAtomically(path, content, { flush: true });
  utimesSync(path, new Date(), SEALED);
}

export function isSealed(path: string): boolean {
  try {
    return statSync(path).mtimeMs === SEALED.getTime();
  } catch {
    return false;
  }
}
