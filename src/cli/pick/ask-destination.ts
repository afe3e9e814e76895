import type { Place } from '../../plan/job.js';
import { Planner } from '../../plan/planner.js';
import { routeOperation } from '../../plan/routing.js';
import type { SfluxError } from '../../system/error.js';
import { exists, splitPath } from '../../system/paths.js';
import { count } from '../output/layout.js';
import { errorLines } from '../output/messages.js';
import { cancel } from '../prompts/on-terminal.js';
import { askChoice, askText, type Choice } from '../prompts/questions.js';
import { typedPath } from '../prompts/typed-path.js';
import { type Call, draftRequest, operationName, withOptions } from './call.js';

/** The jobs that cannot have their destination. */
interface Survey {
  readonly jobs: number;
  readonly blocked: readonly { readonly place: Place; readonly error: SfluxError }[];
}

/** Where a result cannot be written, most often since it exists, asks what to do instead. Enter alone loses nothing. */
export async function askDestination(call: Call): Promise<Call> {
  if (call.options.inPlace) return call;
  const { jobs, blocked } = await survey(call);
  const [first] = blocked;
  if (!first) return call;

  const choices: Choice<() => Call | Promise<Call>>[] = [
    jobs === 1
      ? { cells: ['Write under another name'], value: () => askPlace(call, 'output', freeName(first.place)) }
      : { cells: ['Write into another folder'], value: () => askPlace(call, 'directory', '') },
  ];
  const [keeping, replacing] = [withOptions(call, { skipExisting: true }), withOptions(call, { force: true })];
  if (jobs > blocked.length && !(await objectionTo(keeping))) {
    choices.push({ cells: ['Keep what exists, and do the rest'], value: () => keeping });
  }
  if (!(await objectionTo(replacing))) {
    choices.push({
      cells: [`Replace ${blocked.length > 1 ? count(blocked.length, 'file') : 'it'}`],
      value: () => replacing,
    });
  }
  const others = blocked.length > 1 ? `, nor ${blocked.length - 1} more` : '';
  const question = { label: `Cannot write ${first.place.path}${others}`, help: first.error.details };
  return (await askChoice(question, [...choices, { cells: ['Cancel'], value: cancel }]))();
}

async function askPlace(call: Call, flag: 'output' | 'directory', initial: string): Promise<Call> {
  const { output: _output, directory: _directory, ...options } = call.options;
  const placed = (typed: string): Call => ({ ...call, options: { ...options, [flag]: typedPath(typed) } });
  const label = flag === 'output' ? 'Name of the result' : 'Folder for the results';
  return placed(await askText({ label, initial, objection: (typed) => objectionTo(placed(typed)) }));
}

async function objectionTo(call: Call): Promise<string | undefined> {
  try {
    const [first] = (await survey(call, { strict: true })).blocked;
    if (first) throw first.error;
    return undefined;
  } catch (error) {
    return errorLines(error).slice(0, 2).join(': ');
  }
}

/** With `strict`, a job that fails for another reason throws. */
async function survey(call: Call, { strict = false } = {}): Promise<Survey> {
  const request = draftRequest(call);
  const routing = await routeOperation(call.context, operationName(call), request);
  const blocked: Survey['blocked'][number][] = [];
  let jobs = 0;
  for await (const plan of new Planner(call.context, routing, request).plans()) {
    jobs++;
    if (plan.status !== 'failed') continue;
    const place = plan.job?.destination;
    if (place && 'absolute' in place) blocked.push({ place, error: plan.error });
    else if (strict) throw plan.error;
  }
  return { jobs, blocked };
}

function freeName({ path, stem, extension }: Place): string {
  const numbered = (number: number): string =>
    `${splitPath(path).prefix}${stem}-${number}${extension && `.${extension}`}`;
  if (!exists(path)) return path;
  let number = 2;
  while (exists(numbered(number))) number++;
  return numbered(number);
}
