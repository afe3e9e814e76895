import { ANY_FILE } from '../mime/registry.js';
import type { Entry } from './entries.js';
import type { Fit } from './fit.js';
import type { Hint, Hinted } from './hints.js';
import { type Concept, isFormat } from './lexicon.js';
import { matchPhrases, namesFormat, type Rarity, weightOf } from './phrase-match.js';
import type { Question, Word } from './question.js';
import { isAmount, type Token } from './tokens.js';
import { valuesOf } from './values.js';
import type { Evidence } from './weights.js';
import { likeness, type Wording } from './word-index.js';
import { stemOf } from './words.js';

/** A question and an entry that may answer it. */
export interface Trial {
  readonly question: Question;
  readonly hinted: Hinted;
  /** The types of the files that came with the question. */
  readonly files: readonly string[];
  readonly entry: Entry;
  readonly wording: Wording;
  readonly fit: (types: readonly string[]) => Fit | undefined;
  readonly rarity: Rarity;
}

/** From 0 to 1: how well the entry accounts for a word. */
type Support = (word: Word) => number;

/** For a word that is only in a phrase that the question does not have whole, and one that is only in the description. */
const SUPPORT = { phrases: 0.6, description: 0.5 };
/** What such a word still costs, of the cost of an unknown one. */
const HALF_KNOWN = 0.4;
/** The second word that is not accounted for says less than the first. */
const DAMPING = 0.6;

/** What speaks for and against an entry. The names are explained with their weights. */
export function evidenceOf(trial: Trial): Evidence {
  const { question, hinted, entry, wording, rarity } = trial;
  const hints = hinted.hints.filter(
    (hint) => valuesOf(hint, entry.parameters, hinted.tokens.find(isAmount)).length > 0,
  );
  // In "sort by total", the total is only the name of a column.
  const own = hints.flatMap(({ slots }) => slots.flat()).flatMap((one) => (isAmount(one) ? [] : stemOf(one.plain)));
  const words = question.words.filter(({ key, role }) => role === 'verb' || !own.includes(key));
  const isImplied = (one: Concept): boolean => (isFormat(one) ? takes(trial, one) : /^\d/.test(one.key));
  const matches = matchPhrases(words, wording, rarity, isImplied);
  const [nearest = { words: [], synonyms: [], held: 0, missing: 0, assumesFormat: false, alignment: 0 }] = matches;
  const whole = matches.filter(({ missing }) => missing === 0);
  const held = new Set([nearest, ...whole].flatMap((match) => match.words));
  const support: Support = (word) =>
    held.has(word)
      ? 1
      : Math.max(
          SUPPORT.phrases * likeness(word, wording.terms),
          SUPPORT.description * likeness(word, wording.otherTerms),
        );

  const doing = nearest.words.filter((word) => !namesFormat(word));
  const places = nearest.words.map((word) => words.indexOf(word));
  const others = words.filter((word) => !nearest.words.includes(word));
  const core = [doing, nearest.words, [question.target]].find((some) => some.length > 0) ?? [];
  const clauses = core.map((word) => word?.clause);
  return {
    base: 1,
    length: Math.log(question.words.length || 1),
    held: Math.sqrt(nearest.held),
    missing: nearest.missing,
    alignment: nearest.alignment,
    unanswered: !entry.reports && 'operation' in entry.subject && question.words[0]?.grammar === 'inquiry',
    assumesFormat: nearest.assumesFormat && trial.files.length === 0,
    synonyms: doing.filter((word) => nearest.synonyms.includes(word)).length / (doing.length || 1),
    inOrder: places.length > 1 && places.every((place, at) => place > (places[at - 1] ?? -1)),
    phrases: Math.log1p(whole.filter((match) => !match.words.every(isFormat)).length),
    otherPhrases: sum(others.map((word) => (held.has(word) ? weightOf(word, rarity) : 0))),
    otherWords: sum(others.map((word) => (held.has(word) ? 0 : weightOf(word, rarity) * support(word)))),
    reports: entry.reports,
    ...ofLeftovers(trial, support, hints, clauses),
    ...ofTypes(trial, support),
    ...ofValues(trial, hints),
  };
}

/** The words that the entry does not account for. `clauses` are those that say the job. */
function ofLeftovers(trial: Trial, support: Support, hints: readonly Hint[], clauses: readonly unknown[]): Evidence {
  const inValues = hints.flatMap(({ tokens }) => tokens.map(({ plain }) => stemOf(plain)));
  const costs = new Map<keyof Evidence, number>();
  for (const word of trial.question.words) {
    const isEssential = word.standing === 'essential';
    const isSpared = isEssential
      ? takes(trial, word) || writes(trial, word)
      : word.standing === 'aside' || isFormat(word) || word.grammar === 'conversion' || inValues.includes(word.key);
    if (isSpared || support(word) === 1 || (word.grammar === 'inquiry' && trial.entry.reports)) continue;
    const role = word.role === 'reason' || !clauses.includes(word.clause) ? 'remark' : word.role;
    const names: (keyof Evidence)[] = isEssential
      ? [
          role === 'remark' && word.lead !== 'purpose'
            ? 'essentialRemark'
            : role === 'remark'
              ? 'essentialReason'
              : 'essential',
        ]
      : [role];
    if (isEssential && role !== 'remark') names.push(role);
    for (const name of names) costs.set(name, (costs.get(name) ?? 0) + (support(word) > 0 ? HALF_KNOWN : 1));
  }
  return Object.fromEntries([...costs].map(([name, cost]) => [name, cost ** DAMPING]));
}

function ofTypes(trial: Trial, support: Support): Evidence {
  const { question, files, entry, wording, fit } = trial;
  const { formats, source, target } = question;
  // A format in a name or in the reason, as in "lecture slides for a video", counts only if it suits.
  const named = formats.filter((one) => (one.role !== 'name' && one.lead !== 'purpose') || takes(trial, one));
  const inputs = files.length > 0 ? [files] : named.map(({ types }) => types);
  const fits = inputs.map((types) => fit(types)?.how);
  const untaken = named.filter(({ types }) => !fit(types));
  const isWritten = (one: Word): boolean => one === target && writes(trial, one) && support(one) < 1;
  const isCommand = 'conversion' in entry.subject;
  // Most edits can write other types too, which is not what they are for.
  const isAim =
    target && writes(trial, target) && (entry.converts || !takes(trial, target) || target.types[0] === entry.makes);
  return {
    usualType: inputs.some((types) => fit(files.length > 0 ? types : types.slice(0, 1))?.how === 'proper'),
    exactType: named.some((one) => one.types.length === 1 && one.lead !== 'target' && fit(one.types)?.how === 'proper'),
    inherited: fits.includes('inherited') && !fits.includes('proper'),
    anyFile: fits.length === 0 && fit([ANY_FILE]) !== undefined,
    pictures: fits.length === 0 && fit(['image/jpeg'])?.how === 'proper',
    takesNone: fits.length > 0 && fits.every((how) => !how),
    formatHeld: named.some((one) => !takes(trial, one) && support(one) === 1),
    formatWritten: untaken.some(isWritten),
    formatForeign: untaken.filter((one) => support(one) < 1 && !wording.terms.has(one.key) && !isWritten(one)).length,
    sourceForeign: source && !fit(source.types),
    targetForeign:
      target?.lead === 'target' &&
      (entry.converts ? !isAim || (source && !fit(source.types)) : !takes(trial, target) && !writes(trial, target)),
    leads:
      isAim &&
      fit(files.length > 0 ? files : (source?.types ?? [])) &&
      (target.types.length <= 3 || Number(target.lead === 'target') / 2),
    converts: entry.converts,
    convertCommand: isCommand,
    joins: entry.joins && formats.some(({ isPlural }) => isPlural),
    manyToOne: isCommand && source?.isPlural && !target?.isPlural,
  };
}

function ofValues({ hinted, entry }: Trial, hints: readonly Hint[]): Evidence {
  const slotted = hints.flatMap(({ slots }) => slots.flat());
  const unitOf = ({ kind, text }: Token): string =>
    kind === 'size' ? 'bytes' : kind === 'time' || /:\d\d/.test(text) ? 'seconds' : '';
  return {
    amount: slotted.some(isAmount),
    text: !slotted.every(isAmount),
    lostAmount:
      'conversion' in entry.subject && hinted.tokens.some((one) => isAmount(one) && Number.parseFloat(one.text) >= 3),
    implied: hints.some(({ slots }) => slots.length === 0),
    unit: hinted.tokens.some((token) => entry.parameters.some(({ unit }) => unit === unitOf(token))),
  };
}

function takes({ fit }: Trial, { types }: Concept): boolean {
  return (fit(types)?.how ?? 'bytes') !== 'bytes';
}

function writes({ entry }: Trial, { types }: Concept): boolean {
  return types.some((type) => entry.produces.includes(type));
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
