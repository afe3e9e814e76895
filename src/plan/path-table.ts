/** Gives paths short codes, for runs that must remember 100,000 of them: each folder is then stored once. */
export class PathTable {
  readonly #numbers = new Map<string, number>();
  readonly #folders: string[] = [];

  encode(path: string): string {
    const at = path.lastIndexOf('/') + 1;
    const folder = path.slice(0, at);
    const number = this.#numbers.get(folder) ?? this.#folders.push(folder) - 1;
    this.#numbers.set(folder, number);
    // Joining copies the name, where concatenating would keep the whole path alive behind it.
    return [number, path.slice(at)].join('/');
  }

  decode(code: string): string {
    const [number, name] = code.split('/');
    return `${this.#folders[Number(number)]}${name}`;
  }
}
