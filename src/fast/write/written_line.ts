// A record that has just been written, as `chooseType` sees it. Most questions are answered from its bytes, which
// spares decoding them.

import type { FixedPlan } from "../../layout/plan.ts";
import type { Line } from "../../read/fixed/line.ts";
import type { RawRecord } from "../../structure/choose.ts";
import type { Slot } from "../../structure/record_type.ts";
import { OTHER, SPACE } from "../../text/codes.ts";
import { LineBuffer } from "../../write/fixed/line_buffer.ts";

/** So many bytes make one exact number. */
const WIDEST_REMEMBERED = 6;
const MOST_REMEMBERED = 256;

export class WrittenLine implements RawRecord {
  length = 0;
  readonly #buffer: LineBuffer;
  readonly #page: string | undefined;
  /** The values of the short fields that tell types apart, by their bytes. */
  readonly #values = new Map<Slot, Map<number, unknown>>();
  #bytes: Uint8Array = new Uint8Array(0);
  #start = 0;
  #end = 0;
  #line: Line | undefined;

  constructor(plan: FixedPlan) {
    this.#buffer = new LineBuffer(plan);
    this.#page = plan.encoding?.page;
  }

  /** `length` counts positions. */
  set(bytes: Uint8Array, start: number, end: number, length: number): void {
    this.#bytes = bytes;
    this.#start = start;
    this.#end = end;
    this.length = length;
    this.#line = undefined;
  }

  get decoded(): Line {
    return this.#line ??= this.#buffer.lineOf(this.#bytes.subarray(this.#start, this.#end));
  }

  /** Whether these positions are in the record, and each is the byte of the same number. */
  #areBytes(position: number, count: number): boolean {
    return this.#end - this.#start === this.length && position + count <= this.length;
  }

  has(position: number, text: string): boolean {
    if (!this.#areBytes(position, text.length)) return this.decoded.has(position, text);
    for (let i = 0; i < text.length; i++) {
      const wanted = text.charCodeAt(i);
      const byte = this.#bytes[this.#start + position + i]!;
      const found = this.#page ? this.#page.charCodeAt(byte) : byte;
      // Other characters than the space pass for a blank.
      if (wanted >= OTHER || (wanted === SPACE && found !== SPACE)) return this.decoded.has(position, text);
      if (found !== wanted) return false;
    }
    return true;
  }

  value(slot: Slot, position: number): unknown {
    const { width, parts } = slot;
    if (width > WIDEST_REMEMBERED || parts || !this.#areBytes(position, width)) {
      return this.decoded.value(slot, position);
    }
    let key = 0;
    for (let i = 0; i < width; i++) key = key * 256 + this.#bytes[this.#start + position + i]!;
    let known = this.#values.get(slot);
    if (!known || known.size > MOST_REMEMBERED) this.#values.set(slot, known = new Map());
    let value = known.get(key);
    if (value === undefined) known.set(key, value = this.decoded.value(slot, position));
    return value;
  }

  usedLength(): number {
    return this.decoded.usedLength();
  }

  textAt(position: number): string {
    return this.decoded.textAt(position);
  }

  whole(): string {
    return this.decoded.whole();
  }
}
