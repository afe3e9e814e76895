import type { Catalog } from '../catalog/catalog.js';
import type { Text } from '../catalog/text.js';
import { wordsIn } from './words.js';

/** Gives the versions of a text that a question is compared with. */
export type Versions = (text?: Text) => string[];

const inEnglish: Versions = (text = {}) => (text.en === undefined ? Object.values(text) : [text.en]);
const inAll: Versions = (text = {}) => Object.values(text);

/**
 * A question that is plainly English is compared with English alone. That is quicker, and "pull" is then no form of
 * the Italian "pulire".
 */
export function versionsFor({ operations, glossary }: Catalog): (question: string) => Versions {
  const texts = [...operations, ...(glossary?.terms ?? []), ...(glossary?.examples ?? [])].map((one) => one.keywords);
  const names = operations.map(({ name }) => name);
  const [english = '', all = ''] = [inEnglish, inAll].map((versions) =>
    [...texts, ...names]
      .flatMap(versions)
      .join(' ')
      .normalize('NFD')
      .replace(/\p{Mn}/gu, '')
      .toLowerCase(),
  );
  return (question) => {
    const words = wordsIn(question).filter((word) => /^[a-z]{3,}$/.test(word));
    const others = words.filter((word) => !hasWord(english, word.replace(/s$/, '')));
    return others.length * 2 <= words.length && !others.some((word) => hasWord(all, word)) ? inEnglish : inAll;
  };
}

function hasWord(text: string, word: string): boolean {
  return new RegExp(`\\b${word}s?\\b`).test(text);
}
