/** Orders texts by their code units, so that no locale changes the result. */
export function compare(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}
