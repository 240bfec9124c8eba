// The commonest values of a stream, in bounded memory, by the method of Misra and Gries.

const MOST_KEPT = 1000;
const LONGEST = 200;

export class Commonest {
  /** False once there were too many different values to keep. Counts may then be too low, but never too high. */
  isExact = true;
  readonly #counts = new Map<string, number>();

  /** Undefined if there were too many to count. */
  get distinct(): number | undefined {
    return this.isExact ? this.#counts.size : undefined;
  }

  add(text: string): void {
    const counts = this.#counts;
    const count = counts.get(text);
    if (count !== undefined) counts.set(text, count + 1);
    else if (text.length > LONGEST) this.isExact = false;
    else if (counts.size < MOST_KEPT) counts.set(text, 1);
    else this.#forgetOneOfEach();
  }

  #forgetOneOfEach(): void {
    this.isExact = false;
    for (const [text, count] of this.#counts) {
      if (count === 1) this.#counts.delete(text);
      else this.#counts.set(text, count - 1);
    }
  }

  top(most: number): { value: string; count: number }[] {
    const all = [...this.#counts].map(([value, count]) => ({ value, count }));
    return all.filter(({ count }) => this.isExact || count > 1).sort((a, b) => b.count - a.count).slice(0, most);
  }
}
