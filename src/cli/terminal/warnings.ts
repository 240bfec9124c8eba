// Warnings on standard error: the first few of each code, and then their number.

import type { ReadWarning } from "../../../mod.ts";
import { counted, grouped } from "./screen.ts";
import { say } from "./status.ts";

const MOST_SHOWN = 5;

export class Warnings {
  readonly #counts = new Map<string, number>();

  get count(): number {
    return [...this.#counts.values()].reduce((sum, count) => sum + count, 0);
  }

  readonly add = ({ code, message }: ReadWarning): void => {
    const count = (this.#counts.get(code) ?? 0) + 1;
    this.#counts.set(code, count);
    if (count <= MOST_SHOWN) say(`warning (${code}): ${message}`);
  };

  /** Runs the work, and then says how many there were, however it ends. */
  async during<Result>(work: () => Promise<Result>): Promise<Result> {
    try {
      return await work();
    } finally {
      const byCode = [...this.#counts].map(([code, count]) => `${grouped(count)} ${code}`).join(", ");
      if (this.count > 0) say(`${counted(this.count, "warning")}: ${byCode}`);
    }
  }
}
