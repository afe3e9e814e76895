import { fileTypeFromBuffer } from 'file-type';
import { clear, type Evidence, hint } from './evidence.js';
import type { Sample } from './sample.js';

// It knows these by two or three bytes that other files may start with; our own signatures test them more strictly.
const LOOSE = /^(mp[123]|aac|ac3|bmp|ico|cur|mts|cpio|arj|exe|Z|eot|ttf|mpg|swf|gz|bz2|gif|jxr|dmg|pgp|ps|mov)$/;
// Our own look inside these goes further than the head that it is given.
const CONTAINER = /zip|cfb|xml|ogg|asf|mp4|webm|matroska|tiff|png|sqlite|officedocument|opendocument|archive|image\/x-/;

/** The opinion of the file-type package, weighed by how easily it is fooled. */
export async function askFileType(sample: Sample): Promise<Evidence[]> {
  // It starts to inflate a zip or a gzip file, and throws when the head ends first.
  const found = await fileTypeFromBuffer(sample.head).catch(() => undefined);
  if (!found || LOOSE.test(found.ext)) return [];
  const type = found.mime.replace(/;.*/, '');
  const weigh = CONTAINER.test(type) ? hint : clear;
  return [weigh(type, `has the signature of .${found.ext} files`)];
}
