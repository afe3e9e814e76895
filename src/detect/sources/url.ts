import { reasonOf, SfluxError } from '../../system/error.js';
import { unescapePath } from '../../system/path-bytes.js';
import { HEAD_BYTES, type Sample, STREAM_BYTES, sampleOfBytes } from '../sample.js';

const LONGEST_TIMER = 2 ** 31 - 1;

/** Fetches the start of an http or https URL. `timeout` is in seconds, for the whole exchange. */
export async function sampleOfUrl(url: URL, name: string, timeout: number): Promise<Sample> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  const signal = AbortSignal.timeout(Math.min(Math.ceil(timeout * 1000), LONGEST_TIMER));
  try {
    if (!/^https?:$/.test(url.protocol)) throw new Error('only file, http and https URLs can be read');
    const headers = { range: `bytes=0-${STREAM_BYTES - 1}`, 'accept-encoding': 'identity' };
    const response = await fetch(url, { headers, signal });
    if (!response.ok) {
      await response.body?.cancel();
      // No range of an empty file can be satisfied.
      if (response.status === 416) return sampleOfBytes(new Uint8Array(), name);
      throw new Error(`the server answered ${response.status} ${response.statusText}`.trim());
    }
    for await (const chunk of response.body ?? []) {
      chunks.push(chunk);
      length += chunk.length;
      if (length >= STREAM_BYTES) break;
    }
  } catch (error) {
    // A slow server's first bytes are enough for nearly every type.
    if (length >= HEAD_BYTES) return sampleOfBytes(Buffer.concat(chunks), name, false);
    const cause = error instanceof Error && error.cause instanceof Error && error.cause.message ? error.cause : error;
    const reason = signal.aborted ? `no answer within ${timeout} seconds` : reasonOf(cause);
    throw new SfluxError('failed', `cannot read ${url.href}`, { details: [reason] });
  }
  return sampleOfBytes(Buffer.concat(chunks), name, length < STREAM_BYTES);
}

/** The path that a URL spells. Unlike Node's own decoding, this keeps bytes that are not UTF-8. */
export function pathOfUrl(url: URL): string {
  if (url.protocol === 'file:' && url.host) {
    throw new SfluxError('failed', `cannot read ${url.href}`, { details: ['the file is on another host'] });
  }
  return unescapePath(url.pathname);
}
