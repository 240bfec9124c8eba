// Numbers the named groups of `order`, so that rows of different types can be joined.

import type { Batch } from "../read/batch.ts";

export class GroupCounter {
  /** How many of each group have begun. */
  #begun = new Map<string, number>();
  #enclosing: readonly string[] = [];

  /** Every row must be entered, whatever its type. */
  enter({ nestings }: Batch, row: number): void {
    const { kept = 0, groups = [] } = nestings[row] ?? {};
    for (const group of groups.slice(kept)) this.#begun.set(group, (this.#begun.get(group) ?? 0) + 1);
    this.#enclosing = groups;
  }

  /** Which such group the entered row is in, from 1. */
  numberOf(group: string): number | null {
    return this.#enclosing.includes(group) ? this.#begun.get(group)! : null;
  }
}
