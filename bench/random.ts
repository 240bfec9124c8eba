/** Seeded, so that every run and every machine reads the same rows. */
export class Random {
  #state = 0x2545f491;

  /** A whole number from 0 up to, but not including, `limit`. */
  below(limit: number): number {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return Math.floor((this.#state >>> 0) / 2 ** 32 * limit);
  }

  of(alphabet: string, length: number): string {
    return String.fromCharCode(
      ...Array.from(
        { length },
        () => alphabet.charCodeAt(this.below(alphabet.length)),
      ),
    );
  }

  letters(least: number, most = least): string {
    return this.of(
      "ABCDEFGHIJKLMNOPQRSTUVWXYZ",
      least + this.below(most - least + 1),
    );
  }

  digits(length: number): string {
    return this.of("0123456789", length);
  }

  /** An instant within 25 years, in whole seconds. */
  instant(): Date {
    return new Date(
      Date.UTC(2000, 0, 1) + this.below(25 * 365 * 86_400) * 1000,
    );
  }
}
