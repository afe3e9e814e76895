import type { Readable } from 'node:stream';
import { explain, SfluxError } from '../../system/error.js';
import { type Sample, STREAM_BYTES, sampleOfBytes } from '../sample.js';

/** Looks at the start of a stream and puts it back, so that its owner can still read all of it. */
export async function sampleOfStream(stream: Readable, name?: string): Promise<Sample> {
  try {
    const chunks = stream.readableEnded ? [] : await peek(stream);
    const encoding = stream.readableEncoding ?? 'utf8';
    const bytes = Buffer.concat(
      chunks.map((chunk) => (typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk)),
    );
    return sampleOfBytes(bytes, name, bytes.length < STREAM_BYTES);
  } catch (error) {
    throw explain(error, `cannot read ${name ?? 'the stream'}`);
  }
}

function peek(stream: Readable): Promise<(string | Uint8Array)[]> {
  return new Promise((resolve, reject) => {
    const chunks: (string | Uint8Array)[] = [];
    let length = 0;
    const detach = (): Readable =>
      stream.off('readable', take).off('end', finish).off('error', fail).off('close', fail);
    function take(): void {
      while (length < STREAM_BYTES) {
        const chunk = stream.read();
        if (chunk === null) break;
        chunks.push(chunk);
        length += chunk.length;
      }
      if (length >= STREAM_BYTES || hasNoMore(stream)) finish();
    }
    function finish(): void {
      detach();
      for (const chunk of chunks.toReversed()) stream.unshift(chunk, stream.readableEncoding ?? undefined);
      resolve(chunks);
    }
    function fail(error?: Error | null): void {
      detach();
      reject(error ?? new SfluxError('failed', 'the stream was closed before its end'));
    }
    if (stream.destroyed) fail(stream.errored);
    else stream.on('readable', take).on('end', finish).on('error', fail).on('close', fail);
  });
}

// Nothing can be put back once 'end' has been emitted, and no public property announces it.
function hasNoMore(stream: Readable): boolean {
  return (stream as Readable & { _readableState: { ended: boolean } })._readableState.ended;
}
