/**
 * What each piece of evidence adds to the log odds that an entry does what a question asks. The figures are those of a
 * logistic regression on the tuned lists in test/search, which `node scripts/fit-search.js` works out again.
 */
export const WEIGHTS = {
  /** What every entry starts with. */
  base: -8.5,
  /** The number of words, since a long question has more that fit by chance. */
  length: -1.1,

  /** What the question has of the entry's nearest phrase, and what it lacks. */
  held: 7.6,
  missing: -2.2,
  /** The phrase names a format, and the question none. */
  assumesFormat: -0.9,
  /** The share of that phrase that is said in other words. */
  synonyms: -1.3,
  /** Its words follow the same small words, and stand in the same order. */
  alignment: 0.2,
  inOrder: 0.8,
  /** How many of the entry's phrases the question has whole. */
  phrases: 1.7,
  /** The question's other words that are in those phrases, and those that are elsewhere in the entry's texts. */
  otherPhrases: 3,
  otherWords: 6.5,

  /** The words that the entry does not account for, by their role. */
  verb: -2.9,
  story: -1.2,
  name: -1.4,
  object: -2.7,
  aim: -2.7,
  place: -1.5,
  /** Those in a reason, or in another clause. */
  remark: -0.4,
  /** What an essential word costs besides: in the job itself, in its reason, and in another clause. */
  essential: -3,
  essentialReason: -1.9,
  essentialRemark: -2.2,

  /** It is made for the type that a word most often means, or for one named exactly, or takes it only as a text. */
  usualType: 1.9,
  exactType: 0.9,
  inherited: -0.4,
  /** No format is named, and it takes any file, or pictures. */
  anyFile: 1.6,
  pictures: 0.8,
  takesNone: -1.7,
  /** The formats that it does not take: those in its phrases, the one that it writes, and those that it knows nothing of. */
  formatHeld: 1.9,
  formatWritten: 1.3,
  formatForeign: -3.2,
  sourceForeign: -0.6,
  targetForeign: -1.1,
  /** It reads the source and writes the target. */
  leads: 2.6,
  converts: -1.1,
  convertCommand: 6.9,
  /** It takes several files, and several are meant. */
  joins: 1.9,
  /** Several files are to become one, which is no conversion. */
  manyToOne: -1.2,
  /** It only tells something about a file. */
  reports: -0.3,
  /** It changes a file, where the question asks to be told something. */
  unanswered: -1.5,

  /** The question has a value for one of its parameters: an amount, a text, one that a word implies, or a size or a time. */
  amount: 4.2,
  text: 1.7,
  implied: 1.5,
  unit: 2.4,
  /** The question has an amount, which a plain conversion has no use for. */
  lostAmount: -2.8,
};

export type Evidence = Partial<Record<keyof typeof WEIGHTS, number | boolean | undefined>>;

const NAMES = Object.keys(WEIGHTS) as (keyof Evidence)[];

/** Above 0, the entry more likely does the job than not. */
export function scoreOf(evidence: Evidence): number {
  return NAMES.reduce((sum, name) => sum + Number(evidence[name] ?? 0) * WEIGHTS[name], 0);
}
