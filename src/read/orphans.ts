// Warns of rows that come without their parent.

import { Fault } from "../spec/fault.ts";
import { type RefusedParent, RefusedParents } from "../structure/refused_parents.ts";

export class Orphans extends RefusedParents {
  readonly #told = new WeakSet<RefusedParent>();

  /** Takes a row that is given. Each refused parent is told of once. */
  doubtsAbout(type: number, line: number): [doubt: Fault, line: number][] {
    const untold = this.enter(type).filter((parent) => !this.#told.has(parent));
    this.take(type);
    return untold.map((parent) => {
      this.#told.add(parent);
      const problem = `the record was rejected, and the rows of its group, from line ${line} on, come without it`;
      return [new Fault("orphan", problem).advise("they do not belong to the group before"), parent.line];
    });
  }

  reject(type: number, line: number): void {
    this.enter(type);
    this.refuse(line);
  }
}
