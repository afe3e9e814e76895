import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Application } from '../../catalog/application.js';
import type { Finding } from '../../catalog/catalog.js';
import type { Operation } from '../../catalog/operation.js';
import { findingsOf } from '../../load/check-descriptors.js';
import { compileDescriptors } from '../../load/compile-catalog.js';
import { parseDescriptor, readDescriptor } from '../../load/read-descriptor.js';
import { findDescriptors, userFolder } from '../../load/search-path.js';
import { localName } from '../../rdf/iris.js';
import { createContext } from '../../resolve/context.js';
import { writeAtomically } from '../../system/atomic-file.js';
import { errorCode, explain, SfluxError } from '../../system/error.js';
import { hasRawBytes } from '../../system/path-bytes.js';
import { exampleCall } from '../info/example-call.js';
import { descriptorXml } from './descriptor-xml.js';
import { draftDescriptor, type Request } from './draft.js';
import { fileName } from './names.js';

/** A descriptor that has passed `sflux check`, and is yet to be saved. */
export interface Proposal {
  readonly path: string;
  readonly xml: string;
  readonly application: string;
  readonly operation: string;
  /** The descriptor defines the operation, too. */
  readonly isNew: boolean;
  readonly example: string;
  readonly warnings: readonly Pick<Finding, 'message' | 'hint'>[];
}

// Nothing tells `wc -l {input}` from `sed -i s/a/b/ {input}`, which would change the user's only copy.
const GETS_REAL_FILE = {
  message: 'without {output} this is a report, and the program gets the real file',
  hint: 'if it changes its file, the same with --edits --force',
};

/** Drafts the descriptor and tries it among the others on the search path, which `descriptors` extends. */
export async function propose(request: Request, descriptors?: readonly string[]): Promise<Proposal> {
  const path = `${userFolder()}/${fileName(request.command.program, request.operation)}`;
  const files = findDescriptors(descriptors);
  // The file that this one would replace is left out, or the operation that it defines would seem to exist already.
  const others = files.filter((file) => file.path !== path).map(readDescriptor);
  const described = new Set(others.flatMap(({ statements }) => statements.map(({ quad }) => quad.subject.value)));
  const draft = await draftDescriptor(request, await compileDescriptors(others), described);
  const xml = descriptorXml(draft);
  if (hasRawBytes(xml)) throw new SfluxError('usage', 'the command line has a byte that is not UTF-8');

  const entry = files.find((file) => file.path.startsWith(`${userFolder()}/`))?.entry ?? -1;
  const all = [parseDescriptor(Buffer.from(xml), path, entry), ...others].sort((a, b) => a.entry - b.entry);
  const findings = await findingsOf(all, [path]);
  const errors = findings.filter(({ severity }) => severity === 'error');
  if (errors.length > 0) {
    const details = errors.map(({ message }) => message);
    const hints = draft.newOperation ? ['sflux new --help'] : [`sflux info ${localName(draft.operation)}`];
    throw new SfluxError('usage', 'that would not make a valid descriptor', { details, hints });
  }

  const context = createContext(await compileDescriptors(all));
  const operation = context.catalog.operations.find(({ iri }) => iri === draft.operation) as Operation;
  const application = context.catalog.applications.find(({ iri }) => iri === draft.application) as Application;
  const absent = context.locate(application) ? [] : [{ message: `${draft.program} is not installed` }];
  const isBareReport = operation.result === 'report' && !request.command.redirected;
  return {
    path,
    xml,
    application: application.id,
    operation: operation.id,
    isNew: draft.newOperation !== undefined,
    example: exampleCall(context, { operation, applications: [{ application }] }),
    warnings: [...findings, ...absent, ...(isBareReport ? [GETS_REAL_FILE] : [])],
  };
}

export function save({ path, xml }: Proposal, replace = false): void {
  try {
    mkdirSync(dirname(path), { recursive: true });
    if (replace) writeAtomically(path, xml);
    else writeFileSync(path, xml, { flag: 'wx' });
  } catch (error) {
    const isTaken = errorCode(error) === 'EEXIST' && (error as NodeJS.ErrnoException).path === path;
    if (isTaken) throw new SfluxError('failed', `${path} exists`, { hints: ['--force, to replace it'] });
    throw explain(error, `cannot write ${path}`, ['--dry-run, to print the descriptor']);
  }
}
