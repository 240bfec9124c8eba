// Exact counts in bins of one width, in one pass: neighbors merge whenever the values outgrow the bins.

const MOST_BINS = 16;

export interface Bins {
  /** Where the first bin begins. */
  from: number;
  width: number;
  counts: number[];
}

export class Histogram {
  /** A power of two, so that division by it is exact. */
  #width: number;
  /** By the value divided by the width, rounded down. */
  #counts = new Map<number, number>();
  #first = Infinity;
  #last = -Infinity;

  constructor(isWhole: boolean) {
    this.#width = isWhole ? 1 : 2 ** -30;
  }

  add(value: number): void {
    if (!Number.isFinite(value)) return;
    let bin = Math.floor(value / this.#width);
    while (Math.max(this.#last, bin) - Math.min(this.#first, bin) >= MOST_BINS || !Number.isSafeInteger(bin)) {
      this.#widen();
      bin = Math.floor(value / this.#width);
    }
    this.#first = Math.min(this.#first, bin);
    this.#last = Math.max(this.#last, bin);
    this.#counts.set(bin, (this.#counts.get(bin) ?? 0) + 1);
  }

  #widen(): void {
    const merged = new Map<number, number>();
    const half = (bin: number) => Math.floor(bin / 2);
    for (const [bin, count] of this.#counts) merged.set(half(bin), (merged.get(half(bin)) ?? 0) + count);
    [this.#counts, this.#first, this.#last] = [merged, half(this.#first), half(this.#last)];
    this.#width *= 2;
  }

  get bins(): Bins | undefined {
    if (this.#counts.size === 0) return undefined;
    const counts = Array.from(
      { length: this.#last - this.#first + 1 },
      (_, n) => this.#counts.get(this.#first + n) ?? 0,
    );
    return { from: this.#first * this.#width, width: this.#width, counts };
  }
}
