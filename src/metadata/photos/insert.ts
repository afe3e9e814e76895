import { accessSync, constants, createReadStream, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execute } from '../../execute/run.js';
import { Staging } from '../../execute/staging.js';
import type { Input } from '../../plan/job.js';
import { type Routing, routeOperation } from '../../plan/routing.js';
import { OPERATION_DATA } from '../../rdf/iris.js';
import type { Context } from '../../resolve/context.js';
import { explain, SfluxError } from '../../system/error.js';
import { packageRoot } from '../../system/folders.js';
import { fsPath } from '../../system/path-bytes.js';
import { shellLine } from '../../system/quote.js';
import { TRAILER } from '../xmp/write-packet.js';

/** What is to go into a file, which must still be as `input` saw it. */
export interface Insertion {
  readonly input: Input;
  readonly packet?: readonly [main: Buffer, extension?: Buffer] | undefined;
  /** A file whose other blocks are copied. */
  readonly blocks?: string | undefined;
}

/** Teaches ExifTool two things; see the file. */
const CONFIG = join(packageRoot, 'descriptors/metadata/exiftool.config');

/** Replaces each file atomically, many a call. Gives the failures, by path. */
export async function insert(
  context: Context,
  insertions: readonly Insertion[],
  signal?: AbortSignal,
): Promise<Map<string, SfluxError>> {
  const failures = new Map<string, SfluxError>();
  if (insertions.length === 0) return failures;
  const staging = new Staging();
  try {
    const folder = staging.temporary().real;
    const files = insertions.map(({ input, packet, blocks }, at) => {
      const xmp = join(folder, `${at}.xmp`);
      // ExifTool takes only a block that ends in a trailer.
      if (packet)
        writeFileSync(xmp, packet[1] ? Buffer.concat([packet[0], packet[1], Buffer.from(TRAILER)]) : packet[0]);
      return { path: input.path, values: { config: CONFIG, ...(packet && { xmp }), ...(blocks && { blocks }) } };
    });
    const request = { files, inPlace: true, signal };
    const byPath = new Map(insertions.map((insertion) => [insertion.input.path, insertion]));
    const routing = unchangedOnly(await routeOperation(context, `${OPERATION_DATA}metadataInsertion`, request), byPath);
    for await (const { inputs, error } of execute(context, routing, request)) {
      const [path = ''] = inputs;
      const [packet] = byPath.get(path)?.packet ?? [];
      if (error) failures.set(path, error);
      else if (packet && !(await holds(path, packet.subarray(0, packet.lastIndexOf('<?xpacket'))))) {
        failures.set(path, explain(new Error('ExifTool found no place for XMP in it'), `cannot write to ${path}`));
      }
    }
    return failures;
  } finally {
    staging.close();
  }
}

/** A rename would replace a read-only file too, but somebody made it read-only for a reason. */
export function checkWritable(path: string): void {
  try {
    accessSync(fsPath(path), constants.W_OK);
    if ((statSync(fsPath(path)).mode & 0o222) === 0) throw new Error('it is read-only');
  } catch (error) {
    throw explain(error, `cannot write to ${path}`, [shellLine(['chmod', 'u+w', path])]);
  }
}

// The executor watches a file from the moment that it plans the job; this covers the time since the file was read.
function unchangedOnly(routing: Routing, byPath: ReadonlyMap<string, Insertion>): Routing {
  const routes: Routing['routes'] = (inputs, own) => {
    const [{ path, size, modified }] = inputs;
    const seen = byPath.get(path)?.input;
    if (seen?.size === size && seen.modified === modified) return routing.routes(inputs, own);
    const details = ['something else changed it meanwhile, and that change would be lost'];
    throw new SfluxError('failed', `cannot write to ${path}`, { details, hints: ['the same again'] });
  };
  return { ...routing, routes };
}

// ExifTool also reports success when it wrote nothing. Every type stores a packet as it is, but for its trailer.
async function holds(path: string, packet: Buffer): Promise<boolean> {
  let tail = Buffer.alloc(0);
  for await (const chunk of createReadStream(fsPath(path), { highWaterMark: 2 ** 18 })) {
    const window = Buffer.concat([tail, chunk]);
    if (window.includes(packet)) return true;
    tail = window.subarray(-packet.length);
  }
  return false;
}
