import { essence, parseMediaType } from '../mime/media-type.js';
import { configFolder, homeFolder } from '../system/folders.js';
import { decodePath } from '../system/path-bytes.js';
import { readUserFiles, type UserFile, type Warn } from './user-files.js';

/** The user's types for each lower-case extension. */
export type Overrides = ReadonlyMap<string, readonly string[]>;

/** The first file that maps an extension decides it; within a file, the last line does, as in Java properties. */
export function readOverrides(named: readonly string[], warn: Warn): Overrides {
  const usual = [`${configFolder()}/mime-types.properties`, `${homeFolder()}/.mime-types.properties`];
  const files = readUserFiles(named, usual, warn).map((file) => parseFile(file, warn));
  return new Map(files.reverse().flat());
}

type Mapping = [extension: string, types: string[]];

function parseFile({ path, lines }: UserFile, warn: Warn): Mapping[] {
  const mappings: Mapping[] = [];
  let continued = '';
  for (const [index, bytes] of [...lines, ''].entries()) {
    const line = continued + decodePath(Buffer.from(bytes, 'latin1')).trim();
    if (line === '' || /^[#!]/.test(line)) continue;
    continued = line.endsWith('\\') ? line.slice(0, -1) : '';
    if (continued) continue;
    try {
      mappings.push(...parseLine(line));
    } catch {
      warn(`${path}:${index + 1}: skipped a line that is not EXTENSION=TYPE`);
    }
  }
  return mappings;
}

/** `ext=type,type` as in a properties file, or `type ext ext` as in mime.types. */
function parseLine(line: string): Mapping[] {
  const [, key = '', value = ''] = /^([^\s=:]+)\s*[=:]?\s*(.*)$/s.exec(line) ?? [];
  if (key.includes('/')) {
    const extensions = value.match(/[^\s,]+/g) ?? [];
    return extensions.map((extension) => [extensionOf(extension), [typeOf(key)]]);
  }
  const unquoted = value.replace(/^(["'])(.*)\1$/, '$2');
  const types = unquoted.replace(/,$/, '').split(',');
  return [[extensionOf(key), types.map(typeOf)]];
}

function typeOf(text: string): string {
  return essence(parseMediaType(text));
}

function extensionOf(text: string): string {
  return text.toLowerCase().replace(/^\*?\./, '');
}
