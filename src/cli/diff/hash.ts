// A hash of 128 bits over typed values. Its seeds differ from run to run, so no pair of records always collides.

const SEEDS = crypto.getRandomValues(new Int32Array(4));
const DOUBLE = new Float64Array(1);
const HALVES = new Int32Array(DOUBLE.buffer);
/** A text begins with its length, so these are below zero. */
const [NULL, TRUE, FALSE, INTEGER, NUMBER, LIST, GROUP, END] = [-1, -2, -3, -4, -5, -6, -7, -8];
/** The most words that a value other than text takes, and one to make their number even. */
const MARGIN = 4;

export class Hash {
  readonly #result = new Int32Array(4);
  /** The values so far. Mixing them in one loop keeps the state in registers. */
  #input = new Int32Array(256);
  #length = 0;

  begin(salt: number): void {
    this.#input[0] = salt;
    this.#length = 1;
  }

  add(value: unknown): void {
    if (typeof value === "string") this.#text(value);
    else if (typeof value === "number") this.#number(value);
    else if (value === null || value === undefined) this.#mark(NULL);
    else if (typeof value === "boolean") this.#mark(value ? TRUE : FALSE);
    else if (typeof value !== "object") this.#text(String(value));
    else if (value instanceof Date) this.#number(+value);
    else {
      this.#mark(Array.isArray(value) ? LIST : GROUP);
      for (const item of Array.isArray(value) ? value : Object.entries(value)) this.add(item);
      this.#mark(END);
    }
  }

  /** Four words, valid until the next call. Each takes in its neighbor, so a difference anywhere spreads to all. */
  end(): Int32Array {
    const input = this.#input;
    const length = this.#length;
    input[length] = END;
    let w = SEEDS[0]!, x = SEEDS[1]!, y = SEEDS[2]!, z = SEEDS[3]!;
    for (let at = 0; at < length; at += 2) {
      let a = Math.imul(w ^ input[at]!, 0x85ebca6b);
      let b = Math.imul(x ^ input[at + 1]!, 0xc2b2ae35);
      a ^= a >>> 15;
      b ^= b >>> 13;
      const c = Math.imul(y + a | 0, 0x27d4eb2f);
      const d = Math.imul(z + b | 0, 0x9e3779b1);
      z = c ^ c >>> 16;
      y = d ^ d >>> 14;
      w = b + z | 0;
      x = a + y | 0;
    }
    const result = this.#result;
    result[0] = w;
    result[1] = x;
    result[2] = y;
    result[3] = z;
    return result;
  }

  /** As `end`, but only 53 of the bits. */
  endShort(): number {
    const words = this.end();
    return ((words[0]! ^ words[2]!) >>> 11) * 2 ** 32 + ((words[1]! ^ words[3]!) >>> 0);
  }

  #mark(mark: number): void {
    this.#withRoom(0)[this.#length++] = mark;
  }

  #number(value: number): void {
    const input = this.#withRoom(0);
    // Neither the sign of zero nor the bits of a NaN are a difference.
    if ((value | 0) === value) {
      input[this.#length++] = INTEGER;
      input[this.#length++] = value;
      return;
    }
    DOUBLE[0] = value === value ? value : NaN;
    input[this.#length++] = NUMBER;
    input[this.#length++] = HALVES[0]!;
    input[this.#length++] = HALVES[1]!;
  }

  #text(text: string): void {
    const { length } = text;
    const input = this.#withRoom(length >> 1);
    let end = this.#length;
    input[end++] = length;
    for (let at = 1; at < length; at += 2) input[end++] = text.charCodeAt(at - 1) | text.charCodeAt(at) << 16;
    if (length & 1) input[end++] = text.charCodeAt(length - 1);
    this.#length = end;
  }

  #withRoom(words: number): Int32Array {
    const needed = this.#length + words + MARGIN;
    if (needed <= this.#input.length) return this.#input;
    const grown = new Int32Array(needed * 2);
    grown.set(this.#input);
    return this.#input = grown;
  }
}
