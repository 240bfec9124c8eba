// A line may be a trailing one until something follows it, however many blank lines come first. These are counted
// and not held, and are made again once it is known what follows them.

/** The last so many bytes show the pattern. */
const SAMPLE = 1024;

export class BlankRun {
  /** What repeats. */
  readonly #unit: Uint8Array;
  #counted = 0;
  #given = 0;
  /** Set once the run has ended: whether more than blanks is known to follow it. */
  isFollowed: boolean | undefined;

  constructor(unit: Uint8Array) {
    this.#unit = unit;
  }

  /** Undefined unless the bytes end in blanks that repeat. */
  static atEndOf(bytes: Uint8Array, charOf: (byte: number) => string): BlankRun | undefined {
    const sample = bytes.subarray(-SAMPLE);
    if (!sample.every((byte) => "\r\n\t \0".includes(charOf(byte)))) return undefined;
    for (let size = 1; size * 2 < SAMPLE; size++) {
      if (sample.every((byte, at) => at < size || byte === sample[at - size])) return new BlankRun(sample.slice(-size));
    }
  }

  /** Counts the bytes that go on with the run, and gives the rest. */
  take(bytes: Uint8Array, charOf: (byte: number) => string): Uint8Array {
    const unit = this.#unit;
    let at = 0;
    while (at < bytes.length && bytes[at] === unit[(this.#counted + at) % unit.length]) at++;
    this.#counted += at;
    if (at < bytes.length) this.isFollowed = bytes.subarray(at).some((byte) => /[!-~]/.test(charOf(byte)));
    return bytes.subarray(at);
  }

  /** The next of the bytes that were counted; none at their end. */
  give(most: number): Uint8Array {
    const bytes = new Uint8Array(Math.min(most, this.#counted - this.#given));
    return bytes.map(() => this.#unit[this.#given++ % this.#unit.length]!);
  }
}
