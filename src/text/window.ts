import { codeOf, CR, IRREGULAR, LF, OTHER, UNMAPPED } from "./codes.ts";
import { type Encoding, utf8 } from "./encoding.ts";

const NO_BYTES: Uint8Array = /* @__PURE__ */ new Uint8Array(0);
/** Bytes in a line of multi-byte text. */
const LONGEST_SEARCHED = 1024;

/**
 * A stretch of input, decoded once. `text` and `codes` share their indexes. Invalid bytes stand in
 * the text as lone surrogates, which no valid input contains.
 */
export class Window {
  text = "";
  codes: Uint8Array = NO_BYTES;
  bytes: Uint8Array = NO_BYTES;
  encoding: Encoding = utf8();
  /** Offset of `bytes` in the input. */
  base = 0;
  /** No input follows. */
  last = false;
  /** A line that is not blank is known to follow. */
  isFollowed = false;
  /** Indexes are byte offsets, and `text` has only the ASCII: `slice` decodes the rest on demand. */
  byteView = false;
  /** Some code is IRREGULAR. */
  irregular = false;
  /** It is known that no irregular code stands for an invalid byte. */
  valid = false;
  #knownIndex = 0;
  #knownByte = 0;
  /** By index, where lines are too long to search. */
  #offsets: Int32Array | undefined;

  #words: DataView | undefined;
  /** Set once `blanks` differ from `codes`. */
  markedBlanks: Uint8Array | undefined;

  /** The codes, to be read four at a time. */
  get words(): DataView {
    return this.#words ??= new DataView(this.codes.buffer, this.codes.byteOffset, this.codes.length);
  }

  /** The codes to trim by. In a byte view they differ from `codes`, where a no-break space must stay OTHER. */
  get blanks(): Uint8Array {
    return this.markedBlanks ?? this.codes;
  }

  /** A window over text that is not, as it stands, in the input. */
  static of(text: string, graphemes = false): Window {
    const window = new Window();
    window.text = text;
    window.last = true;
    window.fillCodes(freshCodes(text.length), graphemes);
    return window;
  }

  fillCodes(codes: Uint8Array, graphemes: boolean): void {
    const text = this.text;
    let seen = 0;
    for (let i = 0; i < text.length; i++) {
      const unit = text.charCodeAt(i);
      seen |= codes[i] = unit < 0x80 ? unit : codeOf(unit, graphemes);
    }
    this.codes = codes;
    this.irregular = seen >= IRREGULAR;
  }

  /** The text between two indexes. In a byte view, invalid bytes come out as U+FFFD. */
  slice(start: number, end: number): string {
    if (this.byteView) {
      for (let i = start; i < end; i++) {
        if (this.codes[i] === OTHER) return this.encoding.decode(this.bytes.subarray(start, end));
      }
    }
    return this.text.slice(start, end);
  }

  /** The first irregular code at or after `from`, or the window's length. */
  nextIrregular(from: number): number {
    const length = this.text.length;
    // The buffer may be far longer than the window.
    const index = this.irregular ? this.codes.subarray(0, length).indexOf(IRREGULAR, from) : -1;
    return index < 0 ? length : index;
  }

  /** The first index between `start` and `end` that stands for invalid bytes, or -1. */
  findInvalid(start: number, end: number): number {
    const found = this.valid ? -1 : this.text.slice(start, end).search(/\p{Cs}/u);
    return found < 0 ? -1 : start + found;
  }

  /** Like `slice`, but fit to hand to users whatever the bytes were. */
  excerpt(start: number, end: number): string {
    const text = this.slice(start, end);
    return this.irregular ? text.replace(/\p{Cs}/gu, UNMAPPED) : text;
  }

  /** The offset in `bytes` of the character that `index` is in. */
  byteAt(index: number): number {
    const { text, bytes } = this;
    if (index >= text.length) return bytes.length;
    if (text.length === bytes.length) return index;
    if (this.encoding.kind === "utf-16") return index * 2;
    if (this.encoding.kind === "multi-byte") return this.#offsets?.[index] ?? this.#searchByte(index);
    if ((text.charCodeAt(index - 1) & 0xfc00) === 0xd800) index--;
    // Callers move forward through a window or ask about its tail: count from the nearer place.
    if (text.length - index < Math.abs(index - this.#knownIndex)) {
      return bytes.length - utf8Length(text, index, text.length);
    }
    this.#knownByte += utf8Length(text, this.#knownIndex, index) - utf8Length(text, index, this.#knownIndex);
    this.#knownIndex = index;
    return this.#knownByte;
  }

  /** Legacy characters have no telltale width, so find the line by counting from the last one found, then bisect it. */
  #searchByte(index: number): number {
    const { text, bytes, encoding } = this;
    const isBreak = (code: number | undefined) => code === LF || code === CR;
    const textEnd = (at: number) => {
      while (at < text.length && !isBreak(text.charCodeAt(at))) at++;
      return at;
    };
    const byteEnd = (at: number) => {
      while (at < bytes.length && !isBreak(bytes[at])) at++;
      return at;
    };
    let lineIndex = this.#knownIndex;
    let lineByte = this.#knownByte;
    while (lineIndex > index) {
      do lineIndex--; while (lineIndex > 0 && !isBreak(text.charCodeAt(lineIndex - 1)));
      do lineByte--; while (lineByte > 0 && !isBreak(bytes[lineByte - 1]));
    }
    for (let end; (end = textEnd(lineIndex)) < index;) [lineIndex, lineByte] = [end + 1, byteEnd(lineByte) + 1];
    [this.#knownIndex, this.#knownByte] = [lineIndex, lineByte];
    let high = byteEnd(lineByte);
    if (isBreak(text.charCodeAt(index))) return high;
    if (encoding.sequences && high - lineByte > LONGEST_SEARCHED) {
      return (this.#offsets = encoding.sequences.offsetsOf(bytes, text.length))[index]!;
    }
    // The longest prefix that decodes to no more than the wanted characters ends where the next begins.
    let low = lineByte;
    while (low < high && lineIndex < index) {
      const middle = (low + high + 1) >> 1;
      if (encoding.decode(bytes.subarray(lineByte, middle)).length > index - lineIndex) high = middle - 1;
      else low = middle;
    }
    return low;
  }
}

const SLAB_SIZE = 16 * 1024;
let slab = NO_BYTES;
let slabUsed = 0;

/** Short texts share a buffer, since making one for each costs more than reading them. */
function freshCodes(length: number): Uint8Array {
  if (length > SLAB_SIZE / 16) return new Uint8Array(length);
  if (slabUsed + length > slab.length) [slab, slabUsed] = [new Uint8Array(SLAB_SIZE), 0];
  return slab.subarray(slabUsed, slabUsed += length);
}

export function utf8Length(text: string, start: number, end: number): number {
  let length = 0;
  for (let i = start; i < end; i++) {
    const point = text.codePointAt(i)!;
    if (point > 0xffff) i++;
    const isEscapedByte = (point & 0x1ff800) === 0xd800;
    length += point < 0x80 || isEscapedByte ? 1 : point < 0x800 ? 2 : point <= 0xffff ? 3 : 4;
  }
  return length;
}
