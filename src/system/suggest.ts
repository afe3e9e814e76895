/** The candidate that `word` most likely stands for, if any is near enough to be a slip. */
export async function nearest(word: string, candidates: Iterable<string>): Promise<string | undefined> {
  const { distance } = await import('fastest-levenshtein');
  const typed = word.toLowerCase();
  const scored = [...candidates].map((candidate) => {
    const name = candidate.toLowerCase();
    const slips = distance(typed, name);
    const near = slips <= Math.max(2, typed.length / 3);
    // "resize" is far from imageResize by edits, yet plainly means it.
    const part = typed.length > 2 && name.includes(typed);
    return { candidate, slips, fits: near || part };
  });
  return scored.filter(({ fits }) => fits).sort((a, b) => a.slips - b.slips)[0]?.candidate;
}
