export function define(): void {
  throw new Error('this command is not written yet');
}
