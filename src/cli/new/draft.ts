import { resolve } from 'node:path';
import type { Catalog } from '../../catalog/catalog.js';
import type { Operation, ResultKind } from '../../catalog/operation.js';
import { PATH_PLACEHOLDERS, type Placeholder, placeholdersOf } from '../../catalog/template.js';
import { parseWord } from '../../load/parse-template.js';
import { OPERATION_DATA, USER_APPLICATION_DATA } from '../../rdf/iris.js';
import { lookUp } from '../../resolve/ids.js';
import { SfluxError } from '../../system/error.js';
import { nearest } from '../../system/suggest.js';
import { applicationId, isIri, operationId } from './names.js';
import { EXAMPLE, type SampleCommand } from './sample-command.js';

/** What the user said. */
export interface Request {
  readonly command: SampleCommand;
  /** The id or IRI of an operation, or a name for a new one. */
  readonly operation: string;
  readonly takes: readonly string[];
  readonly produces: readonly string[];
  readonly group: boolean;
  /** The program changes its input. */
  readonly edits: boolean;
}

/** A descriptor with one application and one capability, yet to be written. */
export interface Draft {
  /** An IRI. */
  readonly application: string;
  /** An IRI. */
  readonly operation: string;
  readonly newOperation?: DraftOperation;
  /** A name, or an absolute path. */
  readonly program: string;
  readonly takes: readonly string[];
  readonly produces: readonly string[];
  readonly inputMode?: 'copy';
  readonly outputMode?: 'stdout';
  readonly environment: readonly string[];
  readonly items: readonly DraftItem[];
}

export interface DraftOperation {
  readonly name: string;
  readonly result: ResultKind;
  readonly returns?: string;
  readonly group: boolean;
  readonly parameters: readonly DraftParameter[];
}

export interface DraftItem {
  readonly option?: string;
  readonly value?: string;
  readonly declares?: DraftParameter;
}

export interface DraftParameter {
  readonly name: string;
  readonly required: boolean;
}

/** Works out the descriptor. It defines the operation too, unless that is among the `described` IRIs. */
export async function draftDescriptor(
  request: Request,
  catalog: Catalog,
  described: ReadonlySet<string>,
): Promise<Draft> {
  const { command, takes, produces, group, edits } = request;
  const id = operationId(request.operation);
  const iri = isIri(request.operation) ? request.operation : undefined;
  const mentioned = lookUp(catalog.operations, iri ?? id);
  const existing = mentioned && described.has(mentioned.iri) ? mentioned : undefined;
  const placeholders = placeholdersIn([...command.words, ...command.environment]);
  const names = placeholders.map(({ name }) => name);
  const known = [...PATH_PLACEHOLDERS, ...(existing?.parameters.map(({ name }) => name) ?? [])];
  const parameters = [...new Set(names)]
    .filter((name) => !known.includes(name))
    .map((name) => ({ name, required: placeholders.some((each) => each.name === name && !each.optional) }));
  const writes = command.redirected || edits || names.some((name) => /^output(Stem|Dir)?$/.test(name));
  await checkPlaceholders(names, writes);
  if (existing) checkFit(request, existing, writes);

  const result = existing?.result ?? (writes ? 'file' : 'report');
  if (produces.length > 0 && !writes) throw usage('--to names the type of a result, but the command line makes none');
  const range = produces.find((type) => type.endsWith('/*'));
  if (range) throw usage(`--to takes types, and ${range} is a range`, 'name each type that the program writes');
  const returns = produces.length === 1 ? produces[0] : undefined;
  const program = command.program.includes('/') ? resolve(command.program) : command.program;
  const items = itemsOf(command.words);
  return {
    application: USER_APPLICATION_DATA + applicationId(program, catalog),
    operation: mentioned?.iri ?? iri ?? OPERATION_DATA + id,
    newOperation: existing
      ? undefined
      : { name: iri ? id : request.operation.trim(), result, returns, group, parameters },
    program,
    takes,
    produces,
    inputMode: edits ? 'copy' : undefined,
    outputMode: command.redirected && result !== 'report' ? 'stdout' : undefined,
    environment: command.environment,
    // The user's parameters cannot be added to another file's operation, so there they are the capability's own.
    items: existing ? [...items, ...parameters.map((declares) => ({ declares }))] : items,
  };
}

/** An option and the parameter after it are one item, so that they drop out together. */
function itemsOf(words: readonly string[]): DraftItem[] {
  const items: DraftItem[] = [];
  for (const word of words) {
    const names = placeholdersIn([word]).map(({ name }) => name);
    // In a descriptor {name?} leaves an empty word. Here it means optional, so a word that has no other drops out.
    const value = names.length === 1 ? word.replace(`{${names[0]}?}`, `{${names[0]}}`) : word;
    const isValue =
      names.length > 0 && !names.some((name) => PATH_PLACEHOLDERS.includes(name)) && !value.startsWith('-');
    const option = items.at(-1)?.value;
    if (isValue && option && /^-+[\w-]*\w$/.test(option)) items.splice(-1, 1, { option, value });
    else items.push({ value });
  }
  return items;
}

function placeholdersIn(words: readonly string[]): Placeholder[] {
  return placeholdersOf(words.map((word) => parseWord(word) ?? []));
}

async function checkPlaceholders(names: readonly string[], writes: boolean): Promise<void> {
  if (!names.includes('input') && !names.includes('inputList')) {
    throw usage('the command line has no {input}', 'put {input} where the file goes', EXAMPLE);
  }
  for (const name of writes ? [] : names.filter((name) => !PATH_PLACEHOLDERS.includes(name))) {
    if (await nearest(name, ['output'])) throw usage(`{${name}} would be a parameter`, 'did you mean {output}?');
  }
}

function checkFit(request: Request, { id, result, group, conversion, returns }: Operation, writes: boolean): void {
  const rename = 'or give --operation a new name';
  if (request.group && !group) throw usage(`${id} is not a group operation`, 'leave out --group', rename);
  if (!writes && (result === 'file' || result === 'folder')) {
    const ways = 'add {output} or > {output}, or --edits if the program changes its input';
    throw usage(`${id} makes a ${result}, but the command line has no {output}`, ways, rename);
  }
  if (writes && (result === 'none' || (result === 'report' && !request.command.redirected))) {
    throw usage(`${id} makes no file, but the command line does`, 'leave out {output} and --edits', rename);
  }
  if (conversion && !returns && request.produces.length === 0) {
    throw usage(`${id} needs to know what the program writes`, 'add --to TYPES');
  }
}

function usage(message: string, ...hints: readonly string[]): SfluxError {
  return new SfluxError('usage', message, { hints });
}
