// Numbers for millions of records, in typed arrays: a Map of them would take several times the memory.

const PAGE_BITS = 16;
const PAGE = 1 << PAGE_BITS;

/** A number for each index, zero at first. It grows by pages, so nothing is copied. */
export class Numbers {
  readonly #pages: Float64Array[] = [];

  get(index: number): number {
    return this.#pages[index >>> PAGE_BITS]?.[index & PAGE - 1] ?? 0;
  }

  set(index: number, value: number): void {
    (this.#pages[index >>> PAGE_BITS] ??= new Float64Array(PAGE))[index & PAGE - 1] = value;
  }
}

/** Numbers the different hashes of four words, from 0. */
export class HashIndex {
  #size = 0;
  readonly #pages: Int32Array[] = [];
  /** Pairs of a number plus one and its hash's first word, which saves a look at the pages. At most half are taken. */
  #slots = new Int32Array(2 * 1024);

  /** `hashes` has four words for each. */
  numbersOf(hashes: Int32Array): Int32Array {
    const numbers = new Int32Array(hashes.length / 4);
    const slots = this.#slots;
    // These reads do not wait for each other, so the slots reach the cache together.
    for (let n = 0; n < numbers.length; n++) numbers[n] = slots[hashes[n * 4]! << 1 & slots.length - 1]!;
    for (let n = 0; n < numbers.length; n++) numbers[n] = this.#numberOf(hashes, n * 4);
    return numbers;
  }

  #numberOf(hashes: Int32Array, from: number): number {
    const slots = this.#slots;
    const mask = slots.length - 1;
    const first = hashes[from]!;
    let slot = first << 1 & mask;
    for (; slots[slot] !== 0; slot = slot + 2 & mask) {
      if (slots[slot + 1] !== first) continue;
      const number = slots[slot]! - 1;
      const page = this.#pages[number >>> PAGE_BITS]!;
      const at = (number & PAGE - 1) * 3;
      if (page[at] === hashes[from + 1] && page[at + 1] === hashes[from + 2] && page[at + 2] === hashes[from + 3]) {
        return number;
      }
    }
    const number = this.#size++;
    const page = this.#pages[number >>> PAGE_BITS] ??= new Int32Array(PAGE * 3);
    for (let n = 0; n < 3; n++) page[(number & PAGE - 1) * 3 + n] = hashes[from + n + 1]!;
    slots[slot] = number + 1;
    slots[slot + 1] = first;
    if (this.#size * 4 > slots.length) this.#grow();
    return number;
  }

  #grow(): void {
    const old = this.#slots;
    const slots = this.#slots = new Int32Array(old.length * 2);
    const mask = slots.length - 1;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from] === 0) continue;
      let slot = old[from + 1]! << 1 & mask;
      while (slots[slot] !== 0) slot = slot + 2 & mask;
      slots[slot] = old[from]!;
      slots[slot + 1] = old[from + 1]!;
    }
  }
}
