import { once } from '../../system/once.js';

const zlib = once(() => import('node:zlib'));

/** As much as the start of a deflate stream gives. Callers pass a few kilobytes, which bounds the result. */
export async function inflateStart(bytes: Buffer, wrapper: 'raw' | 'gzip'): Promise<Buffer | undefined> {
  const { constants, gunzipSync, inflateRawSync } = await zlib();
  try {
    return (wrapper === 'raw' ? inflateRawSync : gunzipSync)(bytes, { finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    return undefined;
  }
}
