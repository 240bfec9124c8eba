// Bytes to windows, by the runtime's decoders. `decode.ts` adds the faster and finer ways for code pages.

import { UNMAPPED, ZERO } from "./codes.ts";
import { type Encoding, isValid } from "./encoding.ts";
import { escapeInvalidUtf8, INVALID, sequenceLength } from "./utf8.ts";
import { Window } from "./window.ts";

/** Text that begins with that of some bytes. */
export interface KnownText {
  readonly text: string;
  /** On average. Just 1 for ASCII. */
  readonly bytesPerUnit: number;
}

/** Decodes windows into buffers that it reuses: a window is good until the next is made. */
export class UnicodeDecoder {
  readonly encoding: Encoding;
  protected readonly byteView: boolean;
  protected readonly graphemes: boolean;
  protected codes = new Uint8Array(0);

  constructor(encoding: Encoding, byteView: boolean, graphemes: boolean) {
    this.encoding = encoding;
    this.byteView = byteView;
    this.graphemes = graphemes;
  }

  /** Unless the input ends here, a character that is cut off is left out of the window. */
  decode(bytes: Uint8Array, last: boolean, known?: KnownText): Window {
    if (!last && !this.byteView) bytes = bytes.subarray(0, wholeLength(bytes, this.encoding));
    if (this.codes.length < bytes.length) this.codes = new Uint8Array(bytes.length + (bytes.length >> 3));
    const window = new Window();
    window.bytes = bytes;
    window.encoding = this.encoding;
    window.last = last;
    window.byteView = this.byteView;
    this.fill(window, known);
    return window;
  }

  /** Gives the window its text and codes. */
  protected fill(window: Window, _known?: KnownText): void {
    if (this.encoding.kind === "utf-8") this.#decodeUtf8(window);
    else this.#decodeWithRuntime(window);
  }

  #decodeUtf8(window: Window): void {
    const { bytes } = window;
    window.text = this.encoding.decode(bytes);
    // Data that was once converted often has replacement characters of its own.
    if (window.text.includes(UNMAPPED) && !isValid(bytes, this.encoding, true)) {
      window.text = escapeInvalidUtf8(bytes);
      window.fillCodes(this.codes, this.graphemes);
    } else this.codeValidUtf8(window);
  }

  protected codeValidUtf8(window: Window): void {
    if (window.text.length === window.bytes.length) window.codes = window.bytes;
    else window.fillCodes(this.codes, this.graphemes);
  }

  #decodeWithRuntime(window: Window): void {
    const { bytes } = window;
    // Only UTF-16 input can hold a replacement character of its own.
    const isGenuine = (index: number) =>
      this.encoding.kind === "utf-16" && this.encoding.decode(bytes.subarray(index * 2, index * 2 + 2)) === UNMAPPED &&
      bytes[index * 2]! + bytes[index * 2 + 1]! === 0xff + 0xfd;
    window.text = this.encoding.decode(bytes).replaceAll(UNMAPPED, (char, at) => isGenuine(at) ? char : INVALID);
    window.fillCodes(this.codes, this.graphemes);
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
