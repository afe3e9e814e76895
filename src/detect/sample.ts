/** Node's Buffer, spelled so that the library's declarations also compile without Node's own. */
export type Bytes = typeof globalThis extends { Buffer: { isBuffer(value: unknown): value is infer Type } }
  ? Type
  : Uint8Array;

/** What detectors see of a source. Its bytes are good only until detection ends. */
export interface Sample {
  /** The last part of its path. */
  readonly name?: string;
  /** Its first 16 KiB, read once for all detectors. Empty when there is only a name. */
  readonly head: Bytes;
  /** Unknown for a long stream. */
  readonly size?: number;
  /** Gives fewer bytes than asked for at the end of the source, or of what detection may read. */
  read(offset: number, length: number): Bytes;
}

export const HEAD_BYTES = 16 * 1024;
/** How much is taken from a stream or a URL, where there is no seeking. */
export const STREAM_BYTES = 1024 * 1024;
export const NO_BYTES: Bytes = Buffer.alloc(0);

export function sampleOfBytes(bytes: Uint8Array, name?: string, whole = true): Sample {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  return {
    name,
    head: buffer.subarray(0, HEAD_BYTES),
    size: whole ? buffer.length : undefined,
    read: (offset, length) => (offset >= 0 && length > 0 ? buffer.subarray(offset, offset + length) : NO_BYTES),
  };
}

/** Whether the head is all there is. */
export function isWhole(sample: Sample): boolean {
  return sample.size === sample.head.length;
}

/** Bytes as a string of one character each, which regular expressions can search. */
export function readLatin1(sample: Sample, offset: number, length: number): string {
  return sample.read(offset, length).toString('latin1');
}
