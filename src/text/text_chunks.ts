// Turns chunks of text into bytes, so that one engine serves both.

import type { KnownText } from "./unicode_decoder.ts";
import { type encodeText, loneSurrogateIn } from "./encode.ts";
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
  readonly #encoder = new TextEncoder();
  #buffer = new Uint8Array(0);

  readonly #encodeText: typeof encodeText;

  /** `encode` serves every encoding but UTF-8. */
  constructor(encoding: Encoding, encode?: typeof encodeText) {
    this.#encodeText = encode!;
    this.encoding = encoding;
  }

  /** The text from a byte offset on, if so many bytes lie in the latest chunk. It saves decoding them. */
  textFrom(offset: number, length: number): KnownText | undefined {
    if (!this.#latest || offset < this.#latest.offset) return undefined;
    const { text, bytes } = this.#latest;
    const wanted = offset - this.#latest.offset;
    if (wanted + length > bytes.length) return undefined;
    if (text.length === bytes.length) return { text: text.slice(wanted), bytesPerUnit: 1 };
    if ((bytes[wanted]! & 0xc0) === 0x80) return undefined;
    const unitsOf = (byte: number) => byte >= 0xf0 ? 2 : (byte & 0xc0) === 0x80 ? 0 : 1;
    let [byte, index] = this.#known;
    while (byte < wanted) index += unitsOf(bytes[byte++]!);
    while (byte > wanted) index -= unitsOf(bytes[--byte]!);
    this.#known = [byte, index];
    return { text: text.slice(index), bytesPerUnit: bytes.length / text.length };
  }

  /** Says how much of what `textFrom` gave was used, so that the next call need not count it. */
  skip(bytes: number, units: number): void {
    this.#known = [this.#known[0] + bytes, this.#known[1] + units];
  }

  /** `offset` is where the bytes will stand in the input. They are good until the next call. */
  encode(chunk: string, last: boolean, offset = 0): Uint8Array {
    let text = this.#highSurrogate + chunk;
    const splitsPair = !last && (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;
    this.#highSurrogate = splitsPair ? text.slice(-1) : "";
    if (splitsPair) text = text.slice(0, -1);
    [this.#latest, this.#known] = [undefined, [0, 0]];
    if (this.encoding === utf8()) return this.#encodeUtf8(text, offset);
    const bytes = this.#encodeText(text, this.encoding);
    if (typeof bytes !== "string") return bytes;
    this.lacking = bytes;
    return this.#encodeText(text.slice(0, text.indexOf(bytes)), this.encoding) as Uint8Array;
  }

  /** For ASCII, `encodeInto` is many times quicker than `encode`. */
  #encodeUtf8(text: string, offset: number): Uint8Array {
    if (this.#buffer.length <= text.length * 3) this.#buffer = new Uint8Array(text.length * 3 + 1);
    const buffer = this.#buffer;
    const pieces = loneSurrogateIn(text) ? text.split(/\p{Cs}/u) : [text];
    let length = 0;
    for (const piece of pieces) {
      length += this.#encoder.encodeInto(piece, buffer.subarray(length)).written;
      buffer[length++] = INVALID_BYTE;
    }
    const bytes = buffer.subarray(0, length - 1);
    if (pieces.length === 1) this.#latest = { text, bytes, offset };
    return bytes;
  }
}
