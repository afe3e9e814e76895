import { localize } from '../../catalog/text.js';
import { type ApplicableOperation, applicableOperations } from '../../resolve/applicable.js';
import { commandLine, nameFiles } from '../../resolve/refusals.js';
import { SfluxError } from '../../system/error.js';
import { byCategory, headingOf } from '../output/operations.js';
import { askChoice, type Choice } from '../prompts/questions.js';
import { type Call, operationName, queryOf } from './call.js';
import { unchainedTypes } from './chains.js';
import { findProspects, misfitOf } from './prospects.js';

const MOST_NAMED_TYPES = 4;

/** Offers the operations that installed programs can perform on all of the files, with the options that were given. */
export async function askOperation(start: Omit<Call, 'operation'>): Promise<Call> {
  const { context, selection } = start;
  const choices: Choice<Call>[] = [];
  const refusals: unknown[] = [];
  const applicable = byCategory(applicableOperations(context, selection.types)).flat();
  for (const one of applicable) {
    const call = { ...start, operation: one.operation };
    try {
      if (await isPossible(call)) choices.push(choiceOf(call, one));
    } catch (error) {
      refusals.push(error);
    }
  }
  const files = selection.paths.map((path) => ({ path }));
  const { types } = selection;
  const kinds = types.length > MOST_NAMED_TYPES ? `${types.length} types` : types.join(', ');
  if (choices.length > 0) return askChoice({ label: `What to do with ${nameFiles(files)} (${kinds})?` }, choices);
  if (refusals.length > 0 && refusals.length === applicable.length) throw refusals[0];
  throw new SfluxError('unsupported', `there is nothing to pick for ${nameFiles(files)}`, {
    details: [`no installed application takes ${kinds}${applicable.length > 0 ? ' in the way that was asked' : ''}`],
    hints: [commandLine(['ops', '--all'], files)],
  });
}

async function isPossible(call: Call): Promise<boolean> {
  const { context, selection } = call;
  const query = await queryOf(call);
  const prospects = findProspects(context, query, unchainedTypes(context, query, selection.types));
  if (prospects.some((job) => job.length === 0)) return false;
  return query.values.size === 0 || misfitOf(prospects, query.values) === undefined;
}

function choiceOf(call: Call, one: ApplicableOperation): Choice<Call> {
  const { language } = call.context;
  const id = operationName(call);
  const [name = id, comment = ''] = [one.operation.name, one.operation.comment].map((text) => localize(text, language));
  const category = headingOf(one, language) ?? 'Other';
  return { value: call, cells: [category, name, id], hint: comment, keywords: [name, id, category, comment] };
}
