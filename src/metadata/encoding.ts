import { isUtf8 } from 'node:buffer';

/** Whether a document is neither Unicode nor says what it is, so that reading it as Windows-1252 is a guess. */
export function hasUnknownEncoding(bytes: Buffer): boolean {
  if (isUtf8(bytes) || bytes.subarray(0, 4).includes(0)) return false;
  return !/^\s*<\?xml[^>]*encoding\s*=\s*.(?!utf)/i.test(bytes.toString('latin1', 0, 1024));
}

/** Whether some of its text is UTF-8 and some is not, so that no one decoding gives it all back. */
export function mixesEncodings(bytes: Buffer): boolean {
  if (!hasUnknownEncoding(bytes)) return false;
  const text = bytes.toString('latin1').replace(/<\?xpacket[^>]*>/g, '');
  return /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xf4][\x80-\xbf]{2}/.test(text);
}
