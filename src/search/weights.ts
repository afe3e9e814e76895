/**
 * What each piece of evidence adds to the log odds that an entry does what a question asks. The figures are those of a
 * logistic regression on the tuned lists in test/search, which `node scripts/fit-search.js` works out again.
 */
export const WEIGHTS = {
  /** What every entry starts with. */
  base: -7.9,
  /** The number of words, since a long question has more that fit by chance. */
  length: -1.9,

  /** What the question has of the entry's nearest phrase, and what it lacks. */
  held: 7.7,
  missing: -4,
  /** The share of that phrase that is said in other words. */
  synonyms: -2.1,
  inOrder: 1.2,
  /** How many of the entry's phrases the question has whole. */
  phrases: 1.7,
  /** The question's other words that are in those phrases, and those that are elsewhere in the entry's texts. */
  otherPhrases: 3.9,
  otherWords: 5.4,

  /** The words that the entry does not account for, by their role. */
  verb: -4,
  story: -1.1,
  name: -2.3,
  object: -4.2,
  aim: -3.5,
  place: -2.4,
  /** Those in a reason, or in another clause. */
  remark: -0.3,
  essential: -6.8,
  essentialRemark: -1.8,
  /** Those that may be the user's own text, such as the name of a column. */
  ownWords: 1,

  /** It is made for the type that a word most often means, or takes it only as a kind of text. */
  usualType: 2.3,
  inherited: -1.5,
  /** No format is named, and it takes any file, or pictures. */
  anyFile: 2.8,
  pictures: 0.6,
  takesNone: -1.6,
  /** The formats that it does not take: those in its phrases, the one that it writes, and those that it knows nothing of. */
  formatHeld: 1.3,
  formatWritten: 2.7,
  formatForeign: -4.3,
  sourceForeign: -1.1,
  targetForeign: -1.2,
  /** It reads the source and writes the target. */
  leads: 2.7,
  converts: -0.9,
  convertCommand: 6.1,
  /** It takes several files, and several are meant. */
  joins: 2.2,
  /** Several files are to become one, which is no conversion. */
  manyToOne: -2.2,
  /** It only tells something about a file. */
  reports: -0.4,

  /** The question has a value for one of its parameters: an amount, a text, one that a word implies, or a size or a time. */
  amount: 3.5,
  text: 2.6,
  implied: 1.5,
  unit: 3.1,
  /** The question has an amount, which a plain conversion has no use for. */
  lostAmount: -3.1,
};

export type Evidence = Partial<Record<keyof typeof WEIGHTS, number | boolean | undefined>>;

/** Above 0, the entry more likely does the job than not. */
export function scoreOf(evidence: Evidence): number {
  const weights: Readonly<Record<string, number>> = WEIGHTS;
  return Object.entries(evidence).reduce((sum, [name, much]) => sum + Number(much ?? 0) * (weights[name] ?? 0), 0);
}
