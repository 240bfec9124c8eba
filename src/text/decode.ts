// Bytes to windows, one byte to one code: for single-byte pages, and where positions count bytes.

import { codeOf, IRREGULAR, OTHER, SPACE, UNMAPPED } from "./codes.ts";
import { type Encoding, utf8 } from "./encoding.ts";
import { type KnownText, UnicodeDecoder } from "./unicode_decoder.ts";
import { codeUtf8, INVALID } from "./utf8.ts";
import type { Window } from "./window.ts";

/** What a layout says of its records. */
export interface Records {
  readonly binary: boolean;
  readonly eol: string | undefined;
}

/** Decodes every encoding. */
export class WindowDecoder extends UnicodeDecoder {
  readonly #records: Records | undefined;
  #transcoded = new Uint8Array(0);

  constructor(encoding: Encoding, byteView: boolean, graphemes: boolean, records?: Records) {
    super(encoding, byteView, graphemes);
    this.#records = records;
  }

  protected override fill(window: Window, known?: KnownText): void {
    if (this.byteView || this.encoding.kind === "single-byte") this.#decodeByteWise(window);
    else if (!known) super.fill(window);
    else {
      window.text = known.text;
      window.text = known.text.slice(0, codeUtf8(window, this.codes, known.bytesPerUnit, this.graphemes));
    }
  }

  protected override codeValidUtf8(window: Window): void {
    codeUtf8(window, this.codes, window.bytes.length / window.text.length || 1, this.graphemes);
  }

  #decodeByteWise(window: Window): void {
    const { bytes } = window;
    const codes = window.codes = this.codes;
    translate(bytes, codes, this.encoding);
    const isAllText = this.byteView && !this.#records?.binary;
    if (isAllText) hideTrailBytes(window, this.#records?.eol ?? "");
    window.text = utf8().decode(codes.subarray(0, bytes.length));
    if (isAllText) markNoBreakSpaces(window);
    if (this.byteView || !window.text.includes("\x7f")) return;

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
      codes[i] = unit === 0xfffd ? IRREGULAR : codeOf(unit, this.graphemes);
      if (codes[i] === IRREGULAR) window.irregular = true;
    }
    window.text = utf8().decode(out.subarray(0, length)).replaceAll(UNMAPPED, INVALID);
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
    if (char !== " " && codeOf(char.charCodeAt(0), false) === SPACE) markBlank(window, start, end);
  };
  if (encoding.sequences) {
    // Only GB18030 has one, in four bytes that begin with 81.
    if (encoding.name.startsWith("gb") && bytes.includes(0x81)) encoding.sequences.eachChar(bytes, mark);
  } else if (encoding.page) {
    for (let at = -1; (at = text.indexOf("\x7f", at + 1)) >= 0;) mark(encoding.page[bytes[at]!]!, at, at + 1);
  } else {
    for (let at = -1; (at = text.indexOf("\x7f\x7f", at + 1)) >= 0;) {
      const pair = bytes[at]! << 8 | bytes[at + 1]!;
      if (pair === 0xc2a0) markBlank(window, at, at + 2);
      else if (pair === 0xe280 && (bytes[at + 2] === 0x87 || bytes[at + 2] === 0xaf)) markBlank(window, at, at + 3);
    }
  }
}

function markBlank(window: Window, start: number, end: number): void {
  (window.markedBlanks ??= window.codes.slice(0, window.text.length)).fill(SPACE, start, end);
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
