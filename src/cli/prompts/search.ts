/** Gives the items that hold every word of the query, the closest first. An item's texts go from most telling to least. */
export function search<T>(items: readonly T[], query: string, textsOf: (item: T) => readonly string[]): T[] {
  const words = fold(query).split(/\s+/).filter(Boolean);
  if (words.length === 0) return [...items];
  return items
    .map((item) => ({ item, distance: distanceOf(words, textsOf(item).map(fold)) }))
    .filter(({ distance }) => distance < Infinity)
    .sort((a, b) => a.distance - b.distance)
    .map(({ item }) => item);
}

function distanceOf(words: readonly string[], texts: readonly string[]): number {
  if (texts.includes(words.join(' '))) return -1;
  const places = words.map((word) => texts.findIndex((text) => text.includes(word)));
  return places.includes(-1) ? Infinity : Math.max(...places);
}

// Nobody types the accent of qualità to look for it.
function fold(text: string): string {
  return text
    .normalize('NFKD')
    .replace(/\p{Mn}/gu, '')
    .toLowerCase();
}
