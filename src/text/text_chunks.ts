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

  constructor(encoding: Encoding) {
    this.encoding = encoding;
  }

  encode(chunk: string, last: boolean): Uint8Array {
    let text = this.#highSurrogate + chunk;
    const splitsPair = !last && (text.charCodeAt(text.length - 1) & 0xfc00) === 0xd800;
    this.#highSurrogate = splitsPair ? text.slice(-1) : "";
    if (splitsPair) text = text.slice(0, -1);
    const bytes = encodeText(text, this.encoding);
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
