import { type Line, type Run, textOf } from './pages.js';

const WORD = /\p{L}+(?:-\p{L}+)*/gu;
const BROKEN = /(\p{L}+)[-\u00ad‐]$/u;
/** With more of its lines ending in a hyphen, a document was hyphenated. */
const HYPHENATED = 0.02;

/** Gives a function that joins lines into running text. A hyphen at a line's end goes, unless it belongs to the word. */
export function lineJoiner(all: readonly Line[]): (lines: readonly Line[]) => Run[] {
  const texts = all.map((line) => textOf(line).trim());
  const words = new Set(texts.flatMap((text) => text.toLowerCase().match(WORD) ?? []));
  const isHyphenated = texts.filter((text) => BROKEN.test(text)).length > Math.max(2, HYPHENATED * texts.length);
  const ending = (text: string, next: string): { cut: number; glue: string } => {
    const [start, end] = [BROKEN.exec(text)?.[1]?.toLowerCase(), /^\p{Ll}+/u.exec(next)?.[0]];
    const isOneWord = start && end && !words.has(`${start}-${end}`) && (isHyphenated || words.has(start + end));
    const isUnspaced = start || /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}。、，]$/u.test(text);
    return { cut: isOneWord ? 1 : 0, glue: isUnspaced ? '' : ' ' };
  };
  return (lines) =>
    lines.flatMap((line, at) => {
      const [text, next] = [textOf(line), lines[at + 1]];
      const { cut, glue } = next ? ending(text.trimEnd(), textOf(next).trim()) : { cut: 0, glue: '' };
      const runs = sliced(line.runs, text.length - text.trimStart().length, text.trimEnd().length - cut);
      return runs.map((run, index) => {
        // Poppler writes several spaces for a wide one in a justified line.
        const spaced = runs[index - 1]?.text.endsWith(' ') ? run.text.trimStart() : run.text;
        const own = lines.length > 1 ? spaced.replace(/ +/g, ' ') : run.text;
        return { ...run, text: index === runs.length - 1 ? own + glue : own };
      });
    });
}

/** The runs between two places in their text. */
export function sliced(runs: readonly Run[], from: number, to = Infinity): Run[] {
  let offset = 0;
  return runs.flatMap((run) => {
    const text = run.text.slice(Math.max(0, from - offset), Math.max(0, to - offset));
    offset += run.text.length;
    return text ? { ...run, text } : [];
  });
}
