// Puts record descriptors before records, and gathers them into blocks.

import { CONTINUES, DESCRIPTOR_SIZE, IS_CONTINUED } from "../../read/fixed/descriptor_framing.ts";
import { Fault } from "../../spec/fault.ts";
import type { RdwSpec } from "../../spec/layout.ts";
import { Output } from "../output.ts";

/** Half a track of a 3390 disk, which is what z/OS chooses. */
const USUAL_BLOCK_SIZE = 27998;
const LONGEST_SEGMENT = 32756;

export class DescriptorWriter {
  readonly #rdw: RdwSpec;
  readonly #output: Output;
  /** The most bytes after a block's descriptor, and those that wait to fill one. */
  readonly #room: number;
  readonly #block: Output | undefined;

  constructor(rdw: RdwSpec, output: Output) {
    this.#rdw = rdw;
    this.#output = output;
    this.#room = (rdw.blocks === true ? USUAL_BLOCK_SIZE : rdw.blocks || Infinity) - DESCRIPTOR_SIZE;
    this.#block = rdw.blocks ? new Output() : undefined;
  }

  /** Throws a Fault for a record of so many bytes that `add` could not take. */
  check(length: number): void {
    const stated = length + (this.#rdw.includesHeader ? DESCRIPTOR_SIZE : 0);
    if (this.#rdw.spanned || (stated <= 0xffff && length + DESCRIPTOR_SIZE <= this.#room)) return;
    const holder = stated > 0xffff ? "record descriptor" : "block";
    throw new Fault("overflow", [`a length that a ${holder} holds`, `${stated}`]);
  }

  add(record: Uint8Array): void {
    const { spanned, lengthStart = 1, byteOrder, includesHeader } = this.#rdw;
    const target = this.#block ?? this.#output;
    const left = () => this.#room - (this.#block?.length ?? 0) - DESCRIPTOR_SIZE;
    for (let at = 0, isFirst = true; isFirst || at < record.length; isFirst = false) {
      if (left() < (spanned ? 1 : record.length)) this.flush();
      const size = spanned ? Math.min(record.length - at, left(), LONGEST_SEGMENT) : record.length;
      const descriptor = new DataView(new ArrayBuffer(DESCRIPTOR_SIZE));
      descriptor.setUint16(lengthStart - 1, size + (includesHeader ? DESCRIPTOR_SIZE : 0), byteOrder === "little");
      descriptor.setUint8(3 - lengthStart, (isFirst ? 0 : IS_CONTINUED) | (at + size < record.length ? CONTINUES : 0));
      target.append(new Uint8Array(descriptor.buffer));
      target.append(record.subarray(at, at += size));
    }
  }

  /** Ends the block that is being filled. */
  flush(): void {
    if (!this.#block?.length) return;
    const length = this.#block.length + DESCRIPTOR_SIZE;
    this.#output.append(Uint8Array.of(length >> 8, length, 0, 0));
    this.#output.append(this.#block.take());
  }
}
