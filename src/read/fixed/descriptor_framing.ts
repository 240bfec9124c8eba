// Records that each follow a descriptor with their length, and may stand in blocks or span them.

import { Fault, type Hint } from "../../spec/fault.ts";
import { showBytes } from "../../text/show.ts";
import type { FixedReading } from "../parts.ts";
import type { FixedRecordReader } from "./record_reader.ts";

export const DESCRIPTOR_SIZE = 4;

/** A segment's code has a bit for "more follows" and one for "more came before". */
export const CONTINUES = 1;
export const IS_CONTINUED = 2;

export class DescriptorFraming {
  readonly #reading: FixedReading;
  readonly #records: FixedRecordReader;
  /** Bytes that are left of the block that the next record begins in. */
  #blockLeft = 0;

  constructor(reading: FixedReading, records: FixedRecordReader) {
    this.#reading = reading;
    this.#records = records;
  }

  /** Gives where the first unread record begins. */
  scan(at: number): number {
    const { cursor, cursor: { window: { bytes } }, queue } = this.#reading;
    for (; at < bytes.length && !queue.isFull; cursor.advance(1)) {
      const next = this.#take(at);
      if (next === undefined) break;
      at = next;
    }
    if (at === bytes.length && cursor.window.last && this.#blockLeft > 0) {
      this.#refuse(at, `expected ${this.#blockLeft} more bytes of a block, but the input ends`);
    }
    return at;
  }

  /** Reads the record from `from` on, and gives where it ends; undefined if not in this window. */
  #take(from: number): number | undefined {
    const { cursor: { window: { bytes, last } }, plan: { rdw }, queue } = this.#reading;
    const segments: Uint8Array[] = [];
    let [at, blockLeft] = [from, this.#blockLeft];
    for (let code = CONTINUES; code & CONTINUES;) {
      if (rdw.blocks && blockLeft === 0 && at + DESCRIPTOR_SIZE <= bytes.length) {
        blockLeft = this.#blockLength(at) - DESCRIPTOR_SIZE;
        at += DESCRIPTOR_SIZE;
      }
      const start = at + DESCRIPTOR_SIZE;
      const end = start > bytes.length ? Infinity : start + this.#describedLength(at, segments.length > 0);
      if (end > bytes.length) {
        if (!last) return undefined;
        const descriptor = segments.length > 0 ? "the record's next segment" : "a record descriptor of 4 bytes";
        const expected = end === Infinity ? descriptor : `${end - start} bytes, as described`;
        const found = showBytes(bytes.subarray(segments.length > 0 ? from : at));
        this.#records.begin(from, bytes.length);
        queue.reject(new Fault("too-short", [expected, `that the input ends: bytes ${found}`]).see("rdw"));
        this.#blockLeft = 0;
        return bytes.length;
      }
      if (rdw.blocks && (blockLeft -= end - at) < 0) this.#refuse(at, "a record that ends in its block");
      code = rdw.spanned ? bytes[at + 3 - rdw.lengthStart]! : 0;
      if (code === 0) this.#records.read(start, end);
      else segments.push(bytes.subarray(start, end));
      at = end;
    }
    if (segments.length > 0) this.#records.readJoined(from, at, segments);
    this.#blockLeft = blockLeft;
    return at;
  }

  #blockLength(at: number): number {
    const { bytes } = this.#reading.cursor.window;
    const word = new DataView(bytes.buffer, bytes.byteOffset + at).getInt32(0);
    // The high bit marks the long form that tapes have.
    const length = word < 0 ? word & 0x7fffffff : word & 0xffff ? 0 : word >> 16;
    return length >= DESCRIPTOR_SIZE * 2 ? length : this.#refuse(at, "a block descriptor");
  }

  #describedLength(at: number, isContinued: boolean): number {
    const { cursor: { window: { bytes } }, plan: { rdw } } = this.#reading;
    const lengthAt = at + rdw.lengthStart - 1;
    const zerosAt = at + 3 - rdw.lengthStart;
    const [high, low] = rdw.byteOrder === "big" ? [0, 1] : [1, 0];
    const length = (bytes[lengthAt + high]! << 8 | bytes[lengthAt + low]!) - (rdw.includesHeader ? DESCRIPTOR_SIZE : 0);
    const code = bytes[zerosAt + 1] === 0 ? bytes[zerosAt]! : Infinity;
    if (length >= 0 && code <= (rdw.spanned ? 3 : 0) && !!(code & IS_CONTINUED) === isContinued) return length;
    const mayBeSegment = length >= 0 && code <= 3 && !rdw.spanned;
    let why = length < 0 ? "its length is below 4" : "the two bytes beside its length are not zero";
    if (length >= 0 && code <= 3) why = rdw.spanned ? "a segment is out of order" : "it may be of a segment";
    return this.#refuse(
      at,
      "a record descriptor",
      `: ${why}`,
      mayBeSegment && ['"spanned": true in "rdw" joins those', { "rdw.spanned": true }],
    );
  }

  #refuse(at: number, expected: string, why = "", hint?: Hint | false): never {
    const { cursor } = this.#reading;
    const bytes = cursor.window.bytes.subarray(at, at + DESCRIPTOR_SIZE);
    const found = bytes.length > 0 ? `bytes ${showBytes(bytes)}` : "the end";
    return cursor.failAt(
      at,
      at + bytes.length,
      new Fault("framing", [expected, found + why]).with(hint).see("rdw", "framing"),
    );
  }
}
