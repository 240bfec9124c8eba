// Gathers chunks of any size into windows. What a decoder leaves of one window begins the next.

import { WindowDecoder } from "../text/decode.ts";
import { detect } from "../text/detect.ts";
import { type Encoding, utf8, withNewLineAsLineFeed } from "../text/encoding.ts";
import type { Window } from "../text/window.ts";

const WINDOW_SIZE = 64 * 1024;
/** Each new byte pays for reading this many again, which keeps a long record in tiny chunks linear. */
const RESCANS_PER_BYTE = 8;
const NO_BYTES: Uint8Array = /* @__PURE__ */ new Uint8Array(0);

export interface WindowSettings {
  encoding: Encoding | undefined;
  /** Look for byte-order marks, UTF-16 and files that are not text. */
  detects: boolean;
  hasLines: boolean;
  /** The last character of each line end. */
  lineEnds: string;
  bytePositions: boolean;
  binary: boolean;
  graphemes: boolean;
  skipBytes: number;
  skipTrailingBytes: number;
}

export class WindowBuffer {
  readonly settings: WindowSettings;
  /** What the input is, if it is not text. */
  foreign: string | undefined;
  /** A record may end without a line end, so any new byte is worth a try. */
  endsAnywhere = false;
  /** Offset in the input of the first byte held. */
  base = 0;
  #decoder: WindowDecoder | undefined;
  #isLineEnd: Uint8Array = NO_BYTES;
  #buffer: Uint8Array = NO_BYTES;
  #held = 0;
  #consumed = 0;
  /** The held bytes up to here have been searched for a line end, or shown to the decoder. */
  #seen = 0;
  /** One has come since the decoder last looked. */
  #sawLineEnd = false;
  /** The decoder looks when so much is held, whatever it is; before that, only as far as the credit goes. */
  #lookAt = WINDOW_SIZE;
  #credit = 0;
  #pending: Uint8Array = NO_BYTES;
  #ended = false;

  constructor(settings: WindowSettings) {
    this.settings = settings;
  }

  /** The input ended inside the bytes that are to be skipped. */
  get cutShort(): boolean {
    const { skipBytes, skipTrailingBytes } = this.settings;
    const size = this.base + this.#held;
    return size > 0 && size < skipBytes + skipTrailingBytes;
  }

  /** Call only once `next` has given undefined. */
  push(chunk: Uint8Array): void {
    const skipped = Math.min(Math.max(this.settings.skipBytes - this.base, 0), chunk.length);
    this.base += skipped;
    this.#pending = chunk.subarray(skipped);
  }

  end(): void {
    this.#ended = true;
  }

  /** Drops what is held; the next chunk is the input from this offset on. */
  seek(offset: number): void {
    this.base = offset;
    this.#held = this.#seen = this.#consumed = 0;
    this.#pending = NO_BYTES;
    this.#ended = false;
  }

  /** The next window, or undefined if more input has to come first. It is good until the next call. */
  next(): Window | undefined {
    const { skipTrailingBytes } = this.settings;
    this.#drop(this.#consumed);
    do {
      this.#fill(this.#lookAt + skipTrailingBytes);
      const last = this.#ended && this.#pending.length === 0;
      if (!this.#decoder && !this.#detect(last)) continue;
      const usable = Math.max(this.#held - skipTrailingBytes, 0);
      if (!last && !this.#isWorthTrying(usable)) continue;
      this.#credit = Math.max(this.#credit - usable, 0);
      this.#seen = usable;
      this.#sawLineEnd = false;
      const window = this.#decoder!.decode(this.#buffer.subarray(0, usable), last);
      window.base = this.base;
      return window;
    } while (this.#pending.length > 0);
  }

  /** Says how much of the last window is done with. `most` is the size past which the rest is an error. */
  consume(bytes: number, most: number): void {
    this.#consumed = bytes;
    const left = this.#seen - bytes;
    this.#lookAt = Math.max(Math.min(left * 2, most), left + WINDOW_SIZE / 2, WINDOW_SIZE);
  }

  #drop(count: number): void {
    this.#buffer.copyWithin(0, count, this.#held);
    this.base += count;
    this.#held -= count;
    this.#seen = Math.max(this.#seen - count, 0);
    this.#consumed = 0;
  }

  #fill(target: number): void {
    const pending = this.#pending;
    const count = Math.min(pending.length, target - this.#held);
    if (this.#held + count > this.#buffer.length) {
      const grown = new Uint8Array(Math.min(Math.max(this.#held * 2, this.#held + count, 256), target));
      grown.set(this.#buffer.subarray(0, this.#held));
      this.#buffer = grown;
    }
    this.#buffer.set(count < pending.length ? pending.subarray(0, count) : pending, this.#held);
    this.#pending = count < pending.length ? pending.subarray(count) : NO_BYTES;
    this.#held += count;
    this.#credit += count * RESCANS_PER_BYTE;
  }

  #isWorthTrying(usable: number): boolean {
    if (usable >= this.#lookAt) return true;
    if (usable === this.#seen) return false;
    // A CR, or half a UTF-16 unit, just before the new bytes may have been waiting for them.
    for (let i = Math.max(this.#seen - 3, 0); i < usable && !this.#sawLineEnd; i++) {
      this.#sawLineEnd = this.#isLineEnd[this.#buffer[i]!] === 1;
    }
    this.#seen = usable;
    return (this.endsAnywhere || this.#sawLineEnd) && (usable < 256 || this.#credit >= usable);
  }

  #detect(last: boolean): boolean {
    const { settings } = this;
    let encoding = settings.encoding ?? utf8();
    if (settings.detects) {
      const found = detect(this.#buffer.subarray(0, this.#held), last, settings.encoding);
      if (!found) return false;
      ({ encoding, foreign: this.foreign } = found);
      this.#drop(found.markLength);
    }
    if (encoding.kind === "utf-16" && settings.bytePositions) {
      this.foreign = 'UTF-16 text, where "unit": "byte" means nothing; convert it to UTF-8';
    }
    if (this.foreign) this.endsAnywhere = true;
    if (encoding.ebcdic && settings.hasLines) encoding = withNewLineAsLineFeed(encoding);
    // In a byte view only fields are decoded, so what lies between them may be anything.
    const byteView = settings.binary ||
      (settings.bytePositions && !(settings.hasLines && encoding.kind === "single-byte"));
    this.#decoder = new WindowDecoder(encoding, byteView, settings.graphemes);
    const anyHighByte = !encoding.page && /[^\0-\x7f]/.test(settings.lineEnds);
    this.#isLineEnd = new Uint8Array(256).map((_, byte) =>
      anyHighByte || settings.lineEnds.includes(encoding.page[byte] ?? String.fromCharCode(byte)) ? 1 : 0
    );
    return true;
  }
}
