import { SfluxError } from '../system/error.js';

/** Named plug-ins in the order in which they are asked. */
export class Roster<Member extends { readonly name: string }> {
  #members: readonly Member[];

  constructor(members: readonly Member[]) {
    this.#members = members;
  }

  list(): readonly Member[] {
    return this.#members;
  }

  /** Puts it first, in place of any other of that name. */
  register(member: Member): void {
    this.remove(member.name);
    this.#members = [member, ...this.#members];
  }

  /** Whether there was one of that name. */
  remove(name: string): boolean {
    const count = this.#members.length;
    this.#members = this.#members.filter((member) => member.name !== name);
    return this.#members.length < count;
  }

  /** Moves the named ones to the front, in this order. */
  order(names: readonly string[]): void {
    const first = names.map((name) => {
      const member = this.#members.find((other) => other.name === name);
      if (member) return member;
      const details = [`there are: ${this.#members.map((other) => other.name).join(', ')}`];
      throw new SfluxError('usage', `nothing called ${name} is registered`, { details });
    });
    this.#members = [...new Set([...first, ...this.#members])];
  }
}
