// Decodes Chinese, Japanese and Korean encodings alike on every runtime. Node's decoders are ICU's, which depart from
// the WHATWG indexes. Text that shows a sign of that is decoded again, one sequence at a time, and each gives
// the standard's character or counts as invalid.

import { isDigit, UNMAPPED } from "./codes.ts";

type Decode = (bytes: Uint8Array) => string;

/** What ICU gives where the standard has another character or none. */
// deno-lint-ignore no-control-regex
export const SUSPECT = /[\x1a\x1c\x7f-\x9f¢£¬Ⅰ-ⅹ▓㈱\p{Co}\ufffd]/u;

export class MultiByteDecoder {
  readonly #name: string;
  readonly #runtime: Decode;
  /** By bytes packed into a number; empty where the runtime finds no one character in them. */
  readonly #chars = new Map<number, string>();
  #extraSyllables: string[] | undefined;

  constructor(name: string, runtime: Decode) {
    this.#name = name;
    this.#runtime = runtime;
  }

  /** By index in the text of these bytes, which has this length, the offset of its character. */
  offsetsOf(bytes: Uint8Array, length: number): Int32Array {
    const offsets = new Int32Array(length);
    let filled = 0;
    this.eachChar(bytes, (char, start) => {
      for (let n = char.length; n > 0; n--) offsets[filled++] = start;
    });
    return offsets;
  }

  decode(bytes: Uint8Array): string {
    let text = this.#runtime(bytes);
    if (!SUSPECT.test(text)) return text;
    text = "";
    this.eachChar(bytes, (char) => text += char);
    return text;
  }

  /** Visits the text of each sequence, valid or not, with its bounds. */
  eachChar(bytes: Uint8Array, visit: (char: string, start: number, end: number) => void): void {
    for (let start = 0, end; start < bytes.length; start = end) {
      const isAscii = bytes[start]! < 0x80;
      end = isAscii ? start + 1 : Math.min(start + this.#sizeAt(bytes, start), bytes.length);
      const char = isAscii ? String.fromCharCode(bytes[start]!) : this.#cachedChar(bytes, start, end);
      // An ASCII byte that ends no character stands for itself.
      if (!char && end - start < 4 && bytes[end - 1]! < 0x80) end--;
      visit(char || UNMAPPED, start, end);
    }
  }

  #sizeAt(bytes: Uint8Array, at: number): number {
    const name = this.#name;
    const lead = bytes[at]!;
    const second = bytes[at + 1] ?? 0;
    if (lead === 0x80 || lead === 0xff) return 1;
    if (name === "shift_jis") return lead < 0xa0 || (lead >= 0xe0 && lead <= 0xfc) ? 2 : 1;
    if (name === "euc-jp") {
      if (lead === 0x8f && second > 0xa0 && second < 0xff) return 3;
      return lead > 0xa0 || lead === 0x8e || lead === 0x8f ? 2 : 1;
    }
    const third = bytes[at + 2] ?? 0;
    const hasFour = name.startsWith("gb") && isDigit(second) && third > 0x80 && third < 0xff;
    return hasFour && isDigit(bytes[at + 3] ?? 0) ? 4 : 2;
  }

  #cachedChar(bytes: Uint8Array, start: number, end: number): string {
    let packed = 0;
    for (let i = start; i < end; i++) packed = packed * 256 + bytes[i]!;
    let char = this.#chars.get(packed);
    if (char === undefined) {
      char = this.#standardChar(this.#runtime(bytes.subarray(start, end)), packed);
      if (end - start < 4) this.#chars.set(packed, char);
    }
    return char;
  }

  #standardChar(found: string, packed: number): string {
    const name = this.#name;
    const char = found.includes(UNMAPPED) ? "" : found;
    if (name === "shift_jis" && packed === 0x80) return "\x80";
    if (name === "shift_jis" || name.startsWith("gb")) return char;
    if (name === "euc-kr" && !/^[^\x80-\x9f]$/.test(char)) return this.#extraSyllable(packed >> 8, packed & 0xff);
    if (name === "big5" && char === "▓") return "￭";
    const isIbmExtra = name === "euc-jp" && ((packed >> 8 === 0x8e && packed > 0x8edf) || packed >> 8 === 0x8ff3);
    return isIbmExtra || /[\x80-\x9f\p{Co}]/u.test(char) ? UNMAPPED : char;
  }

  /** Code page 949 puts the Hangul syllables that EUC-KR lacks, in Unicode's order, into the codes that it left free. */
  #extraSyllable(lead: number, trail: number): string {
    const column = trail > 0x80 ? trail - 0x4d : trail > 0x60 ? trail - 0x47 : trail - 0x41;
    const isFree = trail > 0x80 ? trail < (lead > 0xa0 ? 0xa1 : 0xff) : /[a-z]/i.test(String.fromCharCode(trail));
    if (lead < 0x81 || !isFree) return "";
    if (!this.#extraSyllables) {
      const common = new Set<string>();
      for (let code = 0xb0a1; code < 0xc8ff; code++) {
        if ((code & 0xff) > 0xa0) common.add(this.#runtime(Uint8Array.of(code >> 8, code)));
      }
      const all = Array.from({ length: 11172 }, (_, n) => String.fromCharCode(0xac00 + n));
      this.#extraSyllables = all.filter((syllable) => !common.has(syllable));
    }
    // Rows from A1 on share their upper half with EUC-KR, and so hold 84 syllables in place of 178.
    return this.#extraSyllables[(lead - 0x81) * 178 - Math.max(lead - 0xa1, 0) * 94 + column] ?? "";
  }
}
