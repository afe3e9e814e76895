import type { Glossary } from '../catalog/glossary.js';
import { phrasesOf } from './lexicon.js';
import { QUOTED } from './tokens.js';
import { clausesIn, wordsIn } from './words.js';

/** The fields of a request that words can ask for, whatever the job is. */
const OPTIONS = ['recursive', 'watch', 'inPlace', 'removeInput', 'keepDates'] as const;

export type Option = (typeof OPTIONS)[number];

/** Parts the words for the job from those that say how to run it, such as "every file in a folder". */
export function readManner(glossary: Glossary | undefined, question: string): { job: string; options: Option[] } {
  const phrases = (glossary?.terms ?? [])
    .filter(({ grammar }) => grammar === 'option')
    .flatMap(({ keywords, typical }) =>
      phrasesOf(keywords).map((one) => ({
        words: /^[a-z ]+$/.test(one) ? one.trim() : wordsIn(one).join(' '),
        typical,
      })),
    )
    .sort((a, b) => b.words.length - a.words.length);
  const clauses = clausesIn(question.replace(QUOTED, ''));
  let job = ` ${clauses.map((clause) => wordsIn(clause).join(' ')).join(' , ')} `;
  const asked: string[] = [];
  for (const { words, typical } of phrases) {
    if (job.includes(` ${words} `)) asked.push(...typical);
    job = job.replace(` ${words} `, ' ');
  }
  return { job, options: OPTIONS.filter((option) => asked.includes(`${option}=true`)) };
}
