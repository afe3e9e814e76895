import type { Parameter } from '../catalog/operation.js';
import { readValue } from '../resolve/parameter-value.js';
import { type Hint, isJoint, SLOT } from './hints.js';
import type { Token } from './tokens.js';

/** A value that suits a parameter, and the tokens that it came from. */
export interface Value {
  readonly parameter: Parameter;
  readonly text: string;
  readonly from: readonly Token[];
}

/**
 * What a hint gives to some parameters. If its phrase has no slot, its values take the `spare` amount, since that stands
 * anywhere in "lower it by 3 dB".
 */
export function valuesOf({ forms, slots, tokens }: Hint, parameters: readonly Parameter[], spare?: Token): Value[] {
  const own = forms.flatMap(({ name, form }) =>
    parameters.filter((one) => one.name === name).map((parameter) => ({ parameter, form })),
  );
  const fillers = slots.length === 0 && spare ? [[spare]] : slots;
  return own.flatMap(({ parameter, form }, at) => {
    const count = form.match(SLOT)?.length ?? 0;
    // With two slots, "start=N end=N" takes one each, and both or neither.
    const isShared = count > 0 && slots.length > count;
    const from = isShared ? fillers.slice(at, at + 1) : fillers.slice(0, count);
    if (from.length < count || (isShared && own.length < slots.length)) return [];
    const sum = parameter.type === 'string' ? undefined : workedOut(form, from[0]?.[0]);
    if (sum === undefined && !from.flat().every((token) => suits(token, parameter))) return [];
    return checked({ parameter, text: sum ?? filled(form, from, parameter), from: [...tokens, ...from.flat()] });
  });
}

/** The value that a token is for a parameter, if it can be one. */
export function valueIn(token: Token, parameter: Parameter): Value[] {
  return suits(token, parameter) ? checked({ parameter, text: spelled(token, parameter), from: [token] }) : [];
}

export function checked(value: Value): Value[] {
  return readValue(value.parameter, value.text) === undefined ? [] : [value];
}

/** A form may be a sum, which is worked out from left to right: `100+N/100` for "20% faster". */
function workedOut(form: string, amount: Token | undefined): string | undefined {
  if (!/^(?:\d+|N)(?:[+/*-](?:\d+|N))+$/.test(form)) return undefined;
  const result = [...`+${form}`.matchAll(/(\W)(\w+)/g)].reduce((a, [, sign = '', term = '']) => {
    const b = Number.parseFloat(term === 'N' ? (amount?.text ?? '') : term);
    return { '+': a + b, '-': a - b, '*': a * b }[sign] ?? a / b;
  }, 0);
  return String(Number(result.toPrecision(6)));
}

function filled(form: string, from: Hint['slots'], parameter: Parameter): string {
  const texts = from.map((slot) => slot.map((one) => (isJoint(one) ? ',' : spelled(one, parameter))).join(' '));
  return form.replace(SLOT, () => texts.shift()?.replace(/(?: ,)+ /g, ',') ?? '').replace(/^--/, '-');
}

function suits({ kind }: Token, { unit, type }: Parameter): boolean {
  if (kind === 'size' || unit === 'bytes') return kind === 'size' && unit === 'bytes';
  return kind !== 'time' || unit === 'seconds' || type === 'string';
}

function spelled({ text, kind }: Token, { unit, percentOf, type }: Parameter): string {
  if (kind !== 'time') return percentOf || type === 'string' ? text : text.replace(/%$/, '');
  const seconds = Number(text);
  if (unit === 'seconds' && (seconds < 120 || !Number.isInteger(seconds))) return text;
  const clock = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  const shown = unit === 'seconds' && seconds < 3600 ? clock.slice(1) : clock;
  return shown.map((part, at) => String(part).padStart(at === 0 ? 1 : 2, '0')).join(':');
}
