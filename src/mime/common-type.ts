import { once } from '../system/once.js';

const mimePackage = once(() => import('mime'));

/** The mime package's type for an extension. */
export async function commonType(extension: string): Promise<string | undefined> {
  const { default: mime } = await mimePackage();
  return /^[^./\\]+$/.test(extension) ? (mime.getType(extension) ?? undefined) : undefined;
}
