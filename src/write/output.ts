import { isSurrogate, putUnit } from "../text/utf8.ts";

/** Up to here, a loop takes less time than the call of an encoder. */
const SHORT_TEXT = 40;

/** Bytes on their way out. In fixed-width, whatever lies past `length` is spaces, so rows need no padding. */
export class Output {
  bytes: Uint8Array = new Uint8Array(0);
  /** The same, to be written four at a time. */
  words: DataView = new DataView(this.bytes.buffer);
  length = 0;
  /** Bytes that `take` has given. */
  taken = 0;
  /** Bytes at the end that `take` leaves, since they may yet be dropped. */
  held = 0;
  #utf8: InstanceType<typeof TextEncoder> | undefined;

  reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const grown = new Uint8Array(Math.max(this.bytes.length * 2, this.length + count, 256)).fill(0x20);
    grown.set(this.bytes.subarray(0, this.length));
    this.bytes = grown;
    this.words = new DataView(grown.buffer);
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  appendUtf8(text: string): void {
    this.reserve(text.length * 3);
    if (text.length <= SHORT_TEXT && this.#appendShort(text)) return;
    this.length += (this.#utf8 ??= new TextEncoder()).encodeInto(text, this.bytes.subarray(this.length)).written;
  }

  #appendShort(text: string): boolean {
    let { bytes, length } = this;
    for (let i = 0; i < text.length; i++) {
      const unit = text.charCodeAt(i);
      if (isSurrogate(unit)) return false;
      length = putUnit(bytes, length, unit);
    }
    this.length = length;
    return true;
  }

  /** Forgets what was written from `length` on, and up to `scribbled` bytes past the end. */
  cutTo(length: number, scribbled = 0): void {
    this.bytes.fill(0x20, length, this.length + scribbled);
    this.length = length;
  }

  /** As `take`, but as text, and without a copy of the bytes. */
  takeText(decode: (bytes: Uint8Array) => string): string {
    const bytes = this.bytes.subarray(0, Math.max(this.length - this.held, 0));
    const text = decode(bytes);
    this.#drop(bytes.length);
    return text;
  }

  take(): Uint8Array<ArrayBuffer> {
    const bytes = this.bytes.slice(0, Math.max(this.length - this.held, 0));
    this.#drop(bytes.length);
    return bytes;
  }

  #drop(count: number): void {
    this.taken += count;
    this.bytes.copyWithin(0, count, this.length);
    this.cutTo(this.length - count);
  }
}
