import type { Readable } from 'node:stream';
import { NO_BYTES, sampleOfBytes } from '../sample.js';
import { type Opened, openFile } from './file.js';

/** A string is always a path. A stream is left readable from its start. */
export type Source = string | URL | Uint8Array | Readable;

interface Opening {
  /** Replaces the source's own name. */
  readonly name?: string;
  /** A source that cannot be read is only its name. */
  readonly mayBeAbsent: boolean;
  readonly timeout: number;
}

export async function openSource(source: Source, opening: Opening): Promise<Opened> {
  const { name, mayBeAbsent, timeout } = opening;
  if (typeof source === 'string') return openFile(source, lastPart(name ?? source), mayBeAbsent);
  if (source instanceof Uint8Array) return { sample: sampleOfBytes(source, name && lastPart(name)) };
  if ('pipe' in source) {
    const { sampleOfStream } = await import('./stream.js');
    return { sample: await sampleOfStream(source, name && lastPart(name)) };
  }
  const { pathOfUrl, sampleOfUrl } = await import('./url.js');
  if (source.protocol === 'file:') return openSource(pathOfUrl(source), opening);
  const ownName = lastPart(name ?? pathOfUrl(source));
  try {
    return { sample: await sampleOfUrl(source, ownName, timeout) };
  } catch (error) {
    if (mayBeAbsent) return { sample: sampleOfBytes(NO_BYTES, ownName, false) };
    throw error;
  }
}

function lastPart(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}
