import type { Parameter } from '../../catalog/operation.js';
import type { Values } from '../../catalog/template.js';
import { wordsOf } from '../output/value-words.js';
import { askValue, type Demand } from './ask-value.js';
import { type Call, queryOf, withOptions } from './call.js';
import { findProspects, lackingParameters, misfitOf, type Prospects, parametersIn } from './prospects.js';

/** Asks for the values that the call cannot run without, and with `optional` for each other one that it could use. */
export async function askValues(call: Call, { optional = false } = {}): Promise<Call> {
  const { context, selection, options } = call;
  const query = await queryOf(call);
  const prospects = findProspects(context, query, selection.types);
  const values = new Map(query.values);
  const asked = new Set(values.keys());
  const isOpen = (parameter: Parameter): boolean =>
    !asked.has(parameter.name) && isUsable(prospects, values, parameter);

  for (;;) {
    const lacking = lackingParameters(prospects, values);
    const open = lacking.filter(isOpen);
    const parameter = open[0] ?? lacking[0] ?? (optional ? parametersIn(prospects).find(isOpen) : undefined);
    if (!parameter) break;
    const demand: Demand = {
      required: lacking.length > 0 && open.length <= 1,
      alternatives: lacking.filter((other) => other !== parameter),
      misfit: (value) => misfitOf(prospects, withValue(values, parameter, value)),
    };
    const value = await askValue(parameter, demand, context);
    asked.add(parameter.name);
    if (value !== undefined) values.set(parameter.name, value);
  }
  const answers = [...values].filter(([name]) => !query.values.has(name)).map((pair) => pair.join('='));
  return answers.length > 0 ? withOptions(call, { param: [...(options.param ?? []), ...answers] }) : call;
}

/** Whether a value could have any effect: a PNG has no use for a JPEG's quality. */
function isUsable(prospects: Prospects, values: Values, parameter: Parameter): boolean {
  const samples = wordsOf(parameter) ?? [parameter.default ?? String(parameter.minimum ?? parameter.maximum ?? 1)];
  return samples.some((sample) => {
    const misfit = misfitOf(prospects, withValue(values, parameter, sample));
    return !misfit || misfit.kind === 'invalid';
  });
}

function withValue(values: Values, { name }: Parameter, value: string): Values {
  return new Map([...values, [name, value]]);
}
