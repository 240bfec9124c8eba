// Rows to JSON, straight into UTF-8. The bytes are those of JSON.stringify, with a bigint, an infinity or NaN as a string.

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const ZERO = 0x30;
/** Room for any number, with the punctuation around it. */
const SLACK = 40;

interface Key {
  name: string;
  /** `"name":`, in groups of four bytes. */
  words: Int32Array;
  length: number;
  /** The key that followed this one last time, which saves looking it up. */
  next: Key | undefined;
}

/** Collects JSON in a buffer that grows. */
export class JsonBytes {
  #bytes = new Uint8Array(1 << 18);
  #view = new DataView(this.#bytes.buffer);
  #length = 0;
  readonly #encoder = new TextEncoder();
  readonly #keys = new Map<string, Key>();
  readonly #start = this.#key("");

  /** What was added since the last call. It is valid until more is added. */
  take(): Uint8Array {
    const taken = this.#bytes.subarray(0, this.#length);
    this.#length = 0;
    return taken;
  }

  byte(code: number): void {
    this.#reserve(1);
    this.#bytes[this.#length++] = code;
  }

  value(value: unknown): void {
    if (typeof value === "string") this.#string(value);
    else if (typeof value === "number") this.#number(value);
    else if (typeof value === "bigint") this.#string(String(value));
    else if (typeof value !== "object" || value === null) this.#ascii(String(value));
    else if (Array.isArray(value)) this.#array(value);
    else if (value instanceof Date) this.#string(value.toISOString());
    else this.#object(value as Record<string, unknown>);
  }

  #array(items: unknown[]): void {
    this.byte(0x5b);
    for (let i = 0; i < items.length; i++) {
      if (i > 0) this.byte(0x2c);
      this.value(items[i]);
    }
    this.byte(0x5d);
  }

  #object(object: Record<string, unknown>): void {
    let previous = this.#start;
    let mark = 0x7b;
    for (const name in object) {
      let key = previous.next;
      if (key === undefined || key.name !== name) key = previous.next = this.#key(name);
      this.#reserve(key.length);
      const view = this.#view;
      const words = key.words;
      const at = this.#length + 1;
      view.setUint8(at - 1, mark);
      for (let i = 0; i < words.length; i++) view.setInt32(at + i * 4, words[i]!, true);
      this.#length = at + key.length;
      this.value(object[name]);
      previous = key;
      mark = 0x2c;
    }
    if (mark === 0x7b) this.byte(mark);
    this.byte(0x7d);
  }

  #key(name: string): Key {
    let key = this.#keys.get(name);
    if (!key) {
      const bytes = this.#encoder.encode(`${JSON.stringify(name)}:   `);
      const view = new DataView(bytes.buffer);
      const words = Int32Array.from({ length: bytes.length >> 2 }, (_, i) => view.getInt32(i * 4, true));
      this.#keys.set(name, key = { name, words, length: bytes.length - 3, next: undefined });
    }
    return key;
  }

  #string(text: string): void {
    const length = text.length;
    this.#reserve(length);
    const bytes = this.#bytes;
    let at = this.#length;
    bytes[at++] = QUOTE;
    for (let i = 0; i < length; i++) {
      const code = text.charCodeAt(i);
      if (code < 0x20 || code > 0x7f || code === QUOTE || code === BACKSLASH) return this.#escaped(text);
      bytes[at++] = code;
    }
    bytes[at++] = QUOTE;
    this.#length = at;
  }

  #escaped(text: string): void {
    const json = JSON.stringify(text);
    this.#reserve(json.length * 3);
    this.#length += this.#encoder.encodeInto(json, this.#bytes.subarray(this.#length)).written;
  }

  #number(value: number): void {
    const size = Math.abs(value);
    if (!(size < 2 ** 31)) return Number.isFinite(value) ? this.#ascii(String(value)) : this.#string(String(value));
    const whole = size | 0;
    let fraction = 0;
    if (whole !== size) {
      // No two numbers of up to 15 digits share a double, so digits that give this one back are its shortest form.
      const scaled = Math.round(size * 1e5);
      if (scaled / 1e5 !== size) return this.#ascii(String(value));
      fraction = (scaled - whole * 1e5) | 0;
    }
    this.#reserve(0);
    const bytes = this.#bytes;
    let at = this.#length;
    if (value < 0) bytes[at++] = 0x2d;
    for (let limit = 10; limit <= whole; limit *= 10) at++;
    for (let i = at++, rest = whole; i >= 0; i--) {
      const tens = (rest / 10) | 0;
      bytes[i] = ZERO + rest - tens * 10;
      if (tens === 0) break;
      rest = tens;
    }
    if (fraction > 0) bytes[at++] = 0x2e;
    while (fraction > 0) {
      const digit = (fraction / 10000) | 0;
      bytes[at++] = ZERO + digit;
      fraction = (fraction - digit * 10000) * 10;
    }
    this.#length = at;
  }

  #ascii(text: string): void {
    this.#reserve(text.length);
    for (let i = 0; i < text.length; i++) this.#bytes[this.#length++] = text.charCodeAt(i);
  }

  #reserve(length: number): void {
    if (this.#length + length + SLACK > this.#bytes.length) this.#grow(length);
  }

  #grow(length: number): void {
    const larger = new Uint8Array((this.#length + length + SLACK) * 2);
    larger.set(this.#bytes.subarray(0, this.#length));
    this.#bytes = larger;
    this.#view = new DataView(larger.buffer);
  }
}
