// Gathers chunks of any size into windows. What a decoder leaves of one window begins the next.

import type { CommonPlan, FixedPlan, Plan } from "../layout/plan.ts";
import { UnicodeDecoder } from "../text/unicode_decoder.ts";
import type { LegacyEncodings } from "./parts.ts";
import { detect } from "../text/detect.ts";
import { utf8, withNewLineAsLineFeed } from "../text/encoding.ts";
import { TextChunks } from "../text/text_chunks.ts";
import type { Window } from "../text/window.ts";
import { isOverpunched } from "../values/field.ts";
import { BlankRun } from "./blank_run.ts";

const WINDOW_SIZE = 64 * 1024;
/** Long text is encoded so many characters at a time, and never has a whole copy. */
const TEXT_PIECE = 512 * 1024;
/** Each new byte pays for reading this many again, which keeps a long record in tiny chunks linear. */
const RESCANS_PER_BYTE = 8;
/** Bytes that may wait behind a trailing line before blank ones are counted instead. */
const LONG_WAIT = 2 * WINDOW_SIZE;
const NO_BYTES: Uint8Array = /* @__PURE__ */ new Uint8Array(0);

export class WindowBuffer {
  readonly #plan: Pick<FixedPlan, "unit" | "binary" | "skipBytes" | "skipTrailingBytes"> & CommonPlan;
  /** Set once the input has come as strings. */
  #text: TextChunks | undefined;
  #foreign: string | undefined;
  #base = 0;
  #received = 0;
  #decoder: UnicodeDecoder | undefined;
  /** The decoder has a use for text that is known. */
  #takesText = false;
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
  #pendingText = "";
  #run: BlankRun | undefined;
  #afterRun: Uint8Array = NO_BYTES;
  #ended = false;

  readonly #encodings: LegacyEncodings | undefined;

  constructor(plan: Plan, encodings: LegacyEncodings | undefined) {
    this.#encodings = encodings;
    this.#plan = { unit: "char", binary: false, skipBytes: 0, skipTrailingBytes: 0, ...plan };
  }

  /** `base` is the offset of the first byte held. `foreign` says what the input is, if it is not text. */
  get status(): { base: number; text: TextChunks | undefined; foreign: string | undefined; cutShort: boolean } {
    const size = this.#base + this.#held;
    const cutShort = size > 0 && size < this.#plan.skipBytes + this.#plan.skipTrailingBytes;
    return { base: this.#base, text: this.#text, foreign: this.#foreign, cutShort };
  }

  /** Call only once `next` has given undefined. */
  push(chunk: Uint8Array | string): void {
    if (typeof chunk === "string") {
      this.#text ??= this.#beginText();
      this.#pendingText = chunk;
    } else if (this.#text && this.#text.encoding !== (this.#plan.encoding ?? utf8())) {
      throw new TypeError("Cannot read both text and bytes in another encoding from one source");
    } else this.#hold(chunk);
  }

  /** False if there is no more. */
  #encodeMore(): boolean {
    const text = this.#pendingText;
    if (text === "" || this.#text!.lacking) return false;
    this.#pendingText = text.slice(TEXT_PIECE);
    this.#hold(this.#text!.encode(text.slice(0, TEXT_PIECE), false, this.#received));
    return true;
  }

  /** Text has no encoding left, unless positions count its bytes or signs are in their zones. */
  #beginText(): TextChunks {
    const { binary, unit, encoding = utf8(), fields } = this.#plan;
    if (binary) throw new TypeError('Cannot read a layout with "storage" from text: pass bytes');
    const hasBytes = this.#base + this.#held > 0 || unit === "byte" || (encoding.ebcdic && fields.some(isOverpunched));
    return new TextChunks(hasBytes ? encoding : utf8(), this.#encodings?.encode);
  }

  #hold(chunk: Uint8Array): void {
    this.#received += chunk.length;
    const skipped = Math.min(Math.max(this.#plan.skipBytes - this.#base, 0), chunk.length);
    this.#base += skipped;
    this.#pending = chunk.subarray(skipped);
  }

  end(): void {
    if (this.#text) this.#hold(this.#text.encode("", true, this.#received));
    this.#ended = this.#text?.lacking === undefined;
  }

  /** Drops what is held; the next chunk is the input from this offset on. */
  seek(offset: number): void {
    this.#base = this.#received = offset;
    this.#held = this.#seen = this.#consumed = 0;
    this.#pending = this.#afterRun = NO_BYTES;
    this.#run = undefined;
    this.#ended = false;
  }

  /** The next window, good until the next call, if enough has come. Where a record `endsAnywhere`, any byte may be. */
  next(endsAnywhere: boolean): Window | undefined {
    const { skipTrailingBytes } = this.#plan;
    this.#drop(this.#consumed);
    do {
      if (this.#plan.skipTrailingLines > 0) this.#passBlankRun();
      this.#fill(this.#lookAt + skipTrailingBytes);
      const last = this.#ended && this.#pending.length === 0;
      if (!this.#decoder && !this.#detect(last)) continue;
      const usable = Math.max(this.#held - skipTrailingBytes, 0);
      if (!last && !this.#isWorthTrying(usable, endsAnywhere || !!this.#foreign)) continue;
      this.#credit = Math.max(this.#credit - usable, 0);
      this.#seen = usable;
      this.#sawLineEnd = false;
      const known = this.#takesText ? this.#text?.textFrom(this.#base, usable) : undefined;
      const window = this.#decoder!.decode(this.#buffer.subarray(0, usable), last, known);
      if (known !== undefined) this.#text!.skip(window.bytes.length, window.text.length);
      window.base = this.#base;
      window.isFollowed = !!this.#run?.isFollowed;
      return window;
    } while (this.#pending.length + this.#afterRun.length > 0 || this.#encodeMore());
  }

  /** Says how much of the last window is done with. `most` is the size past which the rest is an error. */
  consume(bytes: number, most: number): void {
    this.#consumed = bytes;
    const left = this.#seen - bytes;
    this.#lookAt = Math.max(Math.min(left * 2, most), left + WINDOW_SIZE / 2, WINDOW_SIZE);
  }

  /** What is left of the last window comes again, even if nothing is added. */
  giveAgain(): void {
    this.#lookAt = this.#seen - this.#consumed;
  }

  #passBlankRun(): void {
    const page = this.#decoder?.encoding.page;
    const charOf = (byte: number) => page?.[byte] ?? String.fromCharCode(byte);
    if (this.#held > LONG_WAIT && this.#pending.length > 0) {
      this.#run ??= BlankRun.atEndOf(this.#buffer.subarray(0, this.#held), charOf);
    }
    const run = this.#run;
    if (!run) return;
    if (run.isFollowed === undefined) [this.#afterRun, this.#pending] = [run.take(this.#pending, charOf), NO_BYTES];
    if (run.isFollowed === undefined || this.#pending.length > 0) return;
    this.#pending = run.give(WINDOW_SIZE);
    if (this.#pending.length === 0) [this.#pending, this.#afterRun, this.#run] = [this.#afterRun, NO_BYTES, undefined];
  }

  #drop(count: number): void {
    this.#buffer.copyWithin(0, count, this.#held);
    this.#base += count;
    this.#held -= count;
    this.#seen = Math.max(this.#seen - count, 0);
    this.#consumed = 0;
  }

  #fill(target: number): void {
    const pending = this.#pending;
    const count = Math.min(pending.length, Math.max(target - this.#held, 0));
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

  #isWorthTrying(usable: number, endsAnywhere: boolean): boolean {
    if (usable >= this.#lookAt) return true;
    if (usable === this.#seen) return false;
    // A CR, or half a UTF-16 unit, just before the new bytes may have been waiting for them.
    for (let i = Math.max(this.#seen - 3, 0); i < usable && !this.#sawLineEnd; i++) {
      this.#sawLineEnd = this.#isLineEnd[this.#buffer[i]!] === 1;
    }
    this.#seen = usable;
    return (endsAnywhere || this.#sawLineEnd) && (usable < 256 || this.#credit >= usable);
  }

  #detect(last: boolean): boolean {
    const { hasLines, binary, unit, eol } = this.#plan;
    const declared = this.#text?.encoding ?? this.#plan.encoding;
    let encoding = declared ?? utf8();
    if (hasLines && !binary) {
      const found = detect(this.#buffer.subarray(0, this.#held), last, declared);
      if (!found) return false;
      ({ encoding, foreign: this.#foreign } = found);
      this.#drop(found.markLength);
    }
    if (encoding.kind === "utf-16" && unit === "byte") {
      this.#foreign = 'UTF-16 text, where "unit": "byte" means nothing; convert it to UTF-8';
    }
    if (encoding.ebcdic && hasLines) encoding = withNewLineAsLineFeed(encoding);
    // In a byte view only fields are decoded, so what lies between them may be anything.
    const byteView = binary || (unit === "byte" && !(hasLines && encoding.kind === "single-byte"));
    this.#decoder = new (this.#encodings?.Decoder ?? UnicodeDecoder)(
      encoding,
      byteView,
      unit === "grapheme",
      this.#plan,
    );
    this.#takesText = !!this.#encodings && encoding.kind === "utf-8" && !byteView;
    const lineEnds = eol?.at(-1) ?? "\r\n";
    const anyHighByte = !encoding.page && /[^\0-\x7f]/.test(lineEnds);
    this.#isLineEnd = new Uint8Array(256).map((_, byte) =>
      anyHighByte || lineEnds.includes(encoding.page[byte] ?? String.fromCharCode(byte)) ? 1 : 0
    );
    return true;
  }
}
