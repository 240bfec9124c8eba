// Bytes to windows, one way for each kind of encoding.

import { UNMAPPED } from "./code_pages.ts";
import { codeOf, IRREGULAR, OTHER, SPACE, ZERO } from "./codes.ts";
import { type Encoding, isValid, utf8 } from "./encoding.ts";
import { codeUtf8, escapeInvalidUtf8, INVALID, sequenceLength } from "./utf8.ts";
import { Window } from "./window.ts";

/** What a layout says of its records. */
interface Records {
  readonly binary: boolean;
  readonly eol: string | undefined;
}

/** Text that begins with that of some bytes. */
export interface KnownText {
  readonly text: string;
  /** On average. Just 1 for ASCII. */
  readonly bytesPerUnit: number;
}

/** Decodes windows into buffers that it reuses: a window is good until the next is made. */
export class WindowDecoder {
  readonly encoding: Encoding;
  readonly #byteView: boolean;
  readonly #graphemes: boolean;
  readonly #records: Records | undefined;
  #codes = new Uint8Array(0);
  #transcoded = new Uint8Array(0);

  constructor(encoding: Encoding, byteView: boolean, graphemes: boolean, records?: Records) {
    this.#records = records;
    this.encoding = encoding;
    this.#byteView = byteView;
    this.#graphemes = graphemes;
  }

  /** Whether `decode` has a use for text that is known. */
  get takesText(): boolean {
    return this.encoding.kind === "utf-8" && !this.#byteView;
  }

  /** Unless the input ends here, a character that is cut off is left out of the window. */
  decode(bytes: Uint8Array, last: boolean, known?: KnownText): Window {
    const { kind } = this.encoding;
    if (!last && !this.#byteView) bytes = bytes.subarray(0, wholeLength(bytes, this.encoding));
    if (this.#codes.length < bytes.length) this.#codes = new Uint8Array(bytes.length + (bytes.length >> 3));
    const window = new Window();
    window.bytes = bytes;
    window.encoding = this.encoding;
    window.last = last;
    window.byteView = this.#byteView;
    if (this.#byteView || kind === "single-byte") this.#decodeByteWise(window);
    else if (known !== undefined) this.#takeText(window, known);
    else if (kind === "utf-8") this.#decodeUtf8(window);
    else this.#decodeWithRuntime(window);
    return window;
  }

  #decodeUtf8(window: Window): void {
    const { bytes } = window;
    window.text = this.encoding.decode(bytes);
    // Data that was once converted often has replacement characters of its own.
    if (window.text.includes(UNMAPPED) && !isValid(bytes, this.encoding, true)) {
      window.text = escapeInvalidUtf8(bytes);
      window.fillCodes(this.#codes, this.#graphemes);
    } else codeUtf8(window, this.#codes, bytes.length / window.text.length || 1, this.#graphemes);
  }

  #takeText(window: Window, { text, bytesPerUnit }: KnownText): void {
    window.text = text;
    window.text = text.slice(0, codeUtf8(window, this.#codes, bytesPerUnit, this.#graphemes));
  }

  #decodeByteWise(window: Window): void {
    const { bytes } = window;
    const codes = window.codes = this.#codes;
    translate(bytes, codes, this.encoding);
    const isAllText = this.#byteView && !this.#records?.binary;
    if (isAllText) hideTrailBytes(window, this.#records?.eol ?? "");
    window.text = utf8().decode(codes.subarray(0, bytes.length));
    if (isAllText) markNoBreakSpaces(window);
    if (this.#byteView || !window.text.includes("\x7f")) return;

    // Runtimes turn UTF-8 into a string far faster than they join characters.
    if (this.#transcoded.length < bytes.length * 3) this.#transcoded = new Uint8Array(codes.length * 3);
    const out = this.#transcoded;
    const { page } = this.encoding;
    let length = 0;
    for (let i = 0; i < bytes.length; i++) {
      const code = codes[i]!;
      const unit = code === OTHER ? page.charCodeAt(bytes[i]!) : code;
      if (unit < 0x80) {
        out[length++] = unit;
        continue;
      }
      if (unit < 0x800) out[length++] = 0xc0 | unit >> 6;
      else {
        out[length++] = 0xe0 | unit >> 12;
        out[length++] = 0x80 | unit >> 6 & 0x3f;
      }
      out[length++] = 0x80 | unit & 0x3f;
      codes[i] = unit === 0xfffd ? IRREGULAR : codeOf(unit, this.#graphemes);
      if (codes[i] === IRREGULAR) window.irregular = true;
    }
    window.text = utf8().decode(out.subarray(0, length)).replaceAll(UNMAPPED, INVALID);
  }

  #decodeWithRuntime(window: Window): void {
    const { bytes } = window;
    // Only UTF-16 input can hold a replacement character of its own.
    const isGenuine = (index: number) =>
      this.encoding.kind === "utf-16" && this.encoding.decode(bytes.subarray(index * 2, index * 2 + 2)) === UNMAPPED &&
      bytes[index * 2]! + bytes[index * 2 + 1]! === 0xff + 0xfd;
    window.text = this.encoding.decode(bytes).replaceAll(UNMAPPED, (char, at) => isGenuine(at) ? char : INVALID);
    window.fillCodes(this.#codes, this.#graphemes);
  }
}

/** In a byte view, the last byte of a character may look like part of the line end, as in Shift_JIS `83 7C`. */
function hideTrailBytes({ bytes, codes, encoding }: Window, eol: string): void {
  if (!/[0-9@-~]/.test(eol)) return;
  encoding.sequences?.eachChar(bytes, (_, start, end) => {
    for (let i = start + 1; i < end; i++) if (eol.includes(String.fromCharCode(bytes[i]!))) codes[i] = OTHER;
  });
}

/** In a byte view, makes every byte of a no-break space a blank. */
function markNoBreakSpaces(window: Window): void {
  const { bytes, text, encoding } = window;
  const mark = (char: string, start: number, end: number) => {
    if (char !== " " && codeOf(char.charCodeAt(0), false) === SPACE) window.markBlank(start, end);
  };
  if (encoding.sequences) {
    // Only GB18030 has one, in four bytes that begin with 81.
    if (encoding.name.startsWith("gb") && bytes.includes(0x81)) encoding.sequences.eachChar(bytes, mark);
  } else if (encoding.page) {
    for (let at = -1; (at = text.indexOf("\x7f", at + 1)) >= 0;) mark(encoding.page[bytes[at]!]!, at, at + 1);
  } else {
    for (let at = -1; (at = text.indexOf("\x7f\x7f", at + 1)) >= 0;) {
      const pair = bytes[at]! << 8 | bytes[at + 1]!;
      if (pair === 0xc2a0) window.markBlank(at, at + 2);
      else if (pair === 0xe280 && (bytes[at + 2] === 0x87 || bytes[at + 2] === 0xaf)) window.markBlank(at, at + 3);
    }
  }
}

function wholeLength(bytes: Uint8Array, encoding: Encoding): number {
  const { length } = bytes;
  if (encoding.kind === "utf-16") {
    const even = length & ~1;
    const highByte = bytes[encoding.name === "utf-16le" ? even - 1 : even - 2] ?? 0;
    return (highByte & 0xfc) === 0xd8 ? even - 2 : even;
  }
  if (encoding.kind === "single-byte") return length;
  if (encoding.kind === "multi-byte") {
    // No byte below the digits is ever the second of a character, so decoding can start after one.
    const tailStart = bytes.findLastIndex((byte) => byte < ZERO) + 1;
    const endsWhole = (end: number) => !encoding.decode(bytes.subarray(tailStart, end)).endsWith(UNMAPPED);
    return [0, 1, 2, 3].map((back) => length - back).find(endsWhole) ?? length - 3;
  }
  for (let back = 1; back <= 3 && back <= length; back++) {
    const byte = bytes[length - back]!;
    if (byte < 0x80) break;
    if (byte >= 0xc0) return sequenceLength(byte) > back ? length - back : length;
  }
  return length;
}

/** For each encoding, the two codes of every pair of bytes. */
const pairTables = new WeakMap<Encoding, Uint16Array>();

function pairTable(encoding: Encoding): Uint16Array {
  let table = pairTables.get(encoding);
  if (!table) {
    const single = Uint8Array.from(
      { length: 0x100 },
      (_, byte) => Math.min(encoding.page ? encoding.page.charCodeAt(byte) : byte, OTHER),
    );
    table = new Uint16Array(0x10000).map((_, pair) => single[pair >> 8]! << 8 | single[pair & 0xff]!);
    pairTables.set(encoding, table);
  }
  return table;
}

function translate(bytes: Uint8Array, codes: Uint8Array, encoding: Encoding): void {
  const table = pairTable(encoding);
  const count = bytes.byteOffset % 4 === 0 ? bytes.length >> 2 : 0;
  const from = new Int32Array(bytes.buffer, count && bytes.byteOffset, count);
  const to = new Int32Array(codes.buffer, 0, count);
  for (let n = 0; n < count; n++) to[n] = table[from[n]! & 0xffff]! | table[from[n]! >>> 16]! << 16;
  for (let i = count * 4; i < bytes.length; i++) codes[i] = table[bytes[i]!]!;
}
