import { readFileSync, statSync } from 'node:fs';
import type { Catalog } from '../catalog/catalog.js';
import { ANY_FILE, TypeRegistry } from '../mime/registry.js';
import { explain } from '../system/error.js';
import { fsPath } from '../system/path-bytes.js';

export interface DetectionOptions {
  /** Told about a line of the user's rules or overrides that cannot be used. */
  readonly onWarning?: (message: string) => void;
}

export interface Detected {
  readonly type: string;
  readonly charset?: string;
  readonly candidates: readonly { readonly type: string; readonly detectors: readonly string[] }[];
}

export interface Detection {
  readonly types: TypeRegistry;
  detect(source: string): Promise<Detected>;
}

export function createDetection(catalog: Pick<Catalog, 'types'>, _options: DetectionOptions = {}): Detection {
  const types = new TypeRegistry(catalog.types);
  async function typeOf(path: string): Promise<string> {
    if (statSync(fsPath(path)).isDirectory()) return 'inode/directory';
    const [, ...parts] = path.replace(/.*\//s, '').split('.');
    for (const at of parts.keys()) {
      const type = await types.fromExtension(parts.slice(at).join('.'));
      if (type) return type;
    }
    const { fileTypeFromBuffer } = await import('file-type');
    return types.canonical((await fileTypeFromBuffer(readFileSync(fsPath(path))))?.mime ?? ANY_FILE);
  }
  return {
    types,
    async detect(path) {
      const type = await typeOf(path).catch((error) => {
        throw explain(error, `cannot read ${path}`);
      });
      return { type, candidates: [{ type, detectors: ['name'] }] };
    },
  };
}
