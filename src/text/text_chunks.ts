// Turns chunks of text into bytes, so that one engine serves both.

import { encodeText } from "./encode.ts";
import { type Encoding, utf8 } from "./encoding.ts";

/** No UTF-8 has this byte, so a lone surrogate is reported like any other invalid input. */
const INVALID_BYTE = 0xff;

export class TextChunks {
  readonly encoding: Encoding;
  /** The first character that the encoding lacks. The bytes stop before it. */
  lacking: string | undefined;
  #highSurrogate = "";
  /** The latest chunk, if its bytes are its own UTF-8, and their offset in the input. */
  #latest: { text: string; bytes: Uint8Array; offset: number } | undefined;
  /** A place in that chunk, as an index of its bytes and of its text. */
  #known: [byte: number, index: number] = [0, 0];

  constructor(encoding: Encoding) {
    this.encoding = encoding;
  }

  /** The text from a byte offset on, if so many bytes lie in the latest chunk. It saves decoding them. */
  textFrom(offset: number, length: number): string | undefined {
    if (!this.#latest || offset < this.#latest.offset) return undefined;
    const { text, bytes } = this.#latest;
    const wanted = offset - this.#latest.offset;
    if (wanted + length > bytes.length) return undefined;
    if (text.length === bytes.length) return text.slice(wanted);
    if ((bytes[wanted]! & 0xc0) === 0x80) return undefined;
    const unitsOf = (byte: number) => byte >= 0xf0 ? 2 : (byte & 0xc0) === 0x80 ? 0 : 1;
    let [byte, index] = this.#known;
    while (byte < wanted) index += unitsOf(bytes[byte++]!);
    while (byte > wanted) index -= unitsOf(bytes[--byte]!);
    this.#known = [byte, index];
    return text.slice(index);
  }

  /** Says how much of what `textFrom` gave was used, so that the next call need not count it. */
  skip(bytes: number, units: number): void {
    this.#known = [this.#known[0] + bytes, this.#known[1] + units];
  }

  /** `offset` is where the bytes will stand in the input. */
  encode(chunk: string, last: boolean, offset = 0): Uint8Array {
    let text = this.#highSurrogate + chunk;
    const splitsPair = !last && (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;
    this.#highSurrogate = splitsPair ? text.slice(-1) : "";
    if (splitsPair) text = text.slice(0, -1);
    const bytes = encodeText(text, this.encoding);
    const isOwn = typeof bytes !== "string" && this.encoding === utf8();
    [this.#latest, this.#known] = [isOwn ? { text, bytes, offset } : undefined, [0, 0]];
    if (typeof bytes !== "string") return bytes;
    if (this.encoding !== utf8()) {
      this.lacking = bytes;
      return encodeText(text.slice(0, text.indexOf(bytes)), this.encoding) as Uint8Array;
    }
    const out = new Uint8Array(text.length * 3);
    let length = 0;
    for (const piece of text.split(/\p{Cs}/u)) {
      length += new TextEncoder().encodeInto(piece, out.subarray(length)).written;
      if (length < out.length) out[length] = INVALID_BYTE;
      length++;
    }
    return out.subarray(0, length - 1);
  }
}
