import { homeFolder } from '../../system/folders.js';
import { exists } from '../../system/paths.js';

/** The path that an answer means. No shell has seen it: `~` is still there, and so are the quotes of a dropped file. */
export function typedPath(typed: string): string {
  if (exists(typed)) return typed;
  const trimmed = typed.trim();
  const [, quote, inside = ''] = /^(['"])(.*)\1$/s.exec(trimmed) ?? [];
  const unquoted = quote ? inside.replaceAll("'\\''", "'") : trimmed.replace(/\\(.)/gs, '$1');
  return unquoted.replace(/^~(?=\/|$)/, homeFolder);
}
