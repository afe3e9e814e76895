import { tmpdir } from 'node:os';
import { mentions, stays } from '../catalog/template.js';
import type { TypeRegistry } from '../mime/registry.js';
import type { Step } from '../resolve/candidates.js';
import type { Route } from '../resolve/routes.js';
import { childPath, exists, realPath, splitPath } from '../system/paths.js';
import { shellLine, shellWord } from '../system/quote.js';
import { expandEnvironment, expandItems, listLines, printsResult, type Scope, scopesOf } from './arguments.js';
import { withExtension } from './file-name.js';
import type { Input, Job } from './job.js';
import { commonFolder, folderOf } from './locations.js';

const TEMPORARY_FOLDER = tmpdir();

type File = Pick<Input, 'path' | 'absolute' | 'type' | 'delimiter' | 'stem'>;

/** A step as the user could run it alone: one file, and their own paths. */
interface Call {
  readonly step: Step;
  readonly inputs: readonly File[];
  readonly output: (Pick<Input, 'path' | 'absolute' | 'extension'> & { readonly isFolder: boolean }) | undefined;
  readonly attachments: Job['attachments'];
}

/** The argv of each step of a route. */
export function previewArgvs(types: TypeRegistry, job: Job, route: Route): string[][] {
  return callsOf(types, job, route).map((call) => argvOf(call, spelledScopes(call, 'path')));
}

/** The shell command that does the same as the job, a line a step. */
export function previewCommand(types: TypeRegistry, job: Job): string {
  const { inputs, routes, destination } = job;
  const lines = callsOf(types, job, routes[0]).map(lineOf);
  if (lines.length === 0) {
    const source = operand(inputs[0].path);
    if (!('path' in destination)) return shellLine(['cat', source]);
    return [...folderStep(destination, false), shellLine(['cp', source, operand(destination.path)])].join(' && ');
  }
  return [lines.join('\n'), ...deliveryStep(job)].join(' && ');
}

/** What takes the result from its temporary file, where the program cannot write it to its destination. */
function deliveryStep({ inputs, destination }: Job): string[] {
  if (destination.kind === 'stream') {
    const result = temporary(withExtension(inputs[0].stem, destination.extension));
    return [shellLine(['cat', result.path])];
  }
  if (!('path' in destination) || destination.replaces !== 'input') return [];
  const result = temporary(withExtension(destination.stem, destination.extension));
  return [shellLine(['mv', result.path, operand(destination.path)])];
}

function callsOf(types: TypeRegistry, { inputs, destination, attachments }: Job, route: Route): Call[] {
  let files: readonly File[] = inputs;
  return route.map((step, at) => {
    const isLast = at === route.length - 1;
    const extension =
      isLast && 'extension' in destination ? destination.extension : (types.extensions(step.outputType ?? '')[0] ?? '');
    const between = { ...temporary(withExtension(inputs[0].stem, extension)), extension, isFolder: false };
    const isPlaced = isLast && 'path' in destination && destination.replaces !== 'input';
    const last = 'extension' in destination ? between : undefined;
    const output = isPlaced ? { ...destination, isFolder: destination.kind === 'folder' } : isLast ? last : between;
    const call = { step, inputs: files, output, attachments };
    files = [{ ...between, type: step.outputType ?? '', delimiter: undefined, stem: inputs[0].stem }];
    return call;
  });
}

function lineOf(call: Call): string {
  const { step, inputs, output } = call;
  const { capability } = step;
  const folder = workingFolder(call);
  const spelling = folder === undefined ? 'path' : 'absolute';
  const scopes = spelledScopes(call, spelling);
  const variables = Object.entries(expandEnvironment(step, scopes[0] ?? new Map()));
  const command = [
    ...variables.map(([name, value]) => `${name}=${shellWord(value)}`),
    shellLine(argvOf(call, scopes)),
    ...(output && printsResult(step) ? ['>', shellWord(operand(output[spelling]))] : []),
  ].join(' ');
  const copies = capability.inputMode === 'copy' && output;
  const list = mentions(capability.items, 'inputList');
  return [
    ...(output ? folderStep(output, output.isFolder) : []),
    ...(copies ? [shellLine(['cp', ...inputs.map(({ path }) => operand(path)), operand(output.path)])] : []),
    ...(list
      ? [
          `${shellLine(['printf', '%s\\n', ...listLines(step, spelledScopes(call, 'absolute'))])} > ${shellWord(temporary('list').path)}`,
        ]
      : []),
    folder === undefined ? command : `(cd ${shellWord(folder)} && ${command})`,
  ].join(' && ');
}

function argvOf({ step }: Call, scopes: readonly Scope[]): string[] {
  const { items, inputMode } = step.capability;
  if (inputMode !== 'gathered') return [step.program.command, ...expandItems(items, scopes)];
  // The program really gets one `.`, so of its item only that word stands for each input.
  const staying = items.filter((item) => scopes.some((scope) => stays(item, scope)));
  const single = staying.flatMap((item) => item.words.map((word) => ({ ...item, words: [word] })));
  return [step.program.command, ...expandItems(single, scopes)];
}

function spelledScopes({ step, inputs, output, attachments }: Call, spelling: 'path' | 'absolute'): Scope[] {
  const { inputMode } = step.capability;
  const target = output ? operand(output[spelling]) : '';
  const extension = output?.extension ?? '';
  const ownStem = output?.isFolder ? childPath(target, inputs[0]?.stem ?? '') : target;
  const shared = Object.entries({
    output: target,
    outputStem: extension ? target.slice(0, -extension.length - 1) : ownStem,
    outputDir: output?.isFolder ? target : splitPath(target).prefix.replace(/(?<=.)\/$/, '') || '.',
    ext: extension,
    scratch: temporary('scratch').path,
    inputList: temporary('list').path,
  }).concat([...attachments].map(([name, file]) => [name, operand(file[spelling])]));
  const base =
    inputMode === 'gathered' && spelling === 'absolute'
      ? childPath(commonFolder(inputs.map(({ absolute }) => absolute)), '')
      : '';
  const pathOf = (input: File): string =>
    inputMode === 'copy' && output ? target : operand(input[spelling].slice(base.length));
  return scopesOf(
    step,
    inputs.map((input) => ({ ...input, path: pathOf(input) })),
    shared,
  );
}

/** Where the program starts, when that is not the current folder. */
function workingFolder({ step: { capability }, inputs, output }: Call): string | undefined {
  const home = capability.inputMode === 'document' || capability.inputMode === 'gathered';
  const absolutes = (capability.inputMode === 'document' ? inputs.slice(0, 1) : inputs).map(({ absolute }) => absolute);
  const outputFolder = output && (output.isFolder ? output.absolute : folderOf(output.absolute));
  const folder = capability.outputMode === 'cwd' ? outputFolder : home ? commonFolder(absolutes) : undefined;
  return folder === undefined || folder === realPath('.') ? undefined : folder;
}

function folderStep({ path, absolute }: Pick<Input, 'path' | 'absolute'>, isFolder: boolean): string[] {
  if (exists(isFolder ? absolute : folderOf(absolute))) return [];
  return [shellLine(['mkdir', '-p', operand(isFolder ? path : splitPath(path).prefix.slice(0, -1))])];
}

function temporary(name: string): Pick<Input, 'path' | 'absolute'> {
  const path = childPath(TEMPORARY_FOLDER, `sflux-${name}`);
  return { path, absolute: path };
}

/** A relative path that might pass for an option, a protocol or a list file gets `./`. */
function operand(path: string): string {
  return /^([-+@]|[^/]*:)/.test(path) ? `./${path}` : path;
}
