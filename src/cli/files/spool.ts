// Bytes that are put aside to be read again: in memory while they are few, and then in a temporary file.

import { closeSync, openSync, readSync, unlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Output } from "../../write/output.ts";
import { systemFailure } from "../failure.ts";
import { writeAll } from "./output.ts";

const MOST_IN_MEMORY = 16 * 1024 * 1024;
/** Enough to save calls when items are read in order, and little to waste when they are not. */
const READ_AHEAD = 8 * 1024;
const PREFIX = 4;

export class Spool {
  /** What comes after the file's bytes. */
  readonly #tail = new Output();
  #descriptor: number | undefined;
  #filed = 0;
  #block = { start: 0, bytes: new Uint8Array(READ_AHEAD), length: 0 };

  /** Gives the item's place. */
  add(item: Uint8Array): number {
    const tail = this.#tail;
    if (tail.length + PREFIX + item.length > MOST_IN_MEMORY) this.#attempt(() => this.#spill());
    const place = this.#filed + tail.length;
    tail.reserve(PREFIX);
    tail.words.setUint32(tail.length, item.length);
    tail.length += PREFIX;
    tail.append(item);
    return place;
  }

  /** Valid until the next call. */
  at(place: number): Uint8Array {
    const length = this.#bytes(place, PREFIX).reduce((sum, byte) => sum * 256 + byte, 0);
    return this.#bytes(place + PREFIX, length);
  }

  *items(): Generator<Uint8Array> {
    for (let place = 0; place < this.#filed + this.#tail.length;) {
      const item = this.at(place);
      place += PREFIX + item.length;
      yield item;
    }
  }

  close(): void {
    if (this.#descriptor !== undefined) closeSync(this.#descriptor);
  }

  #bytes(start: number, length: number): Uint8Array {
    if (start >= this.#filed) return this.#tail.bytes.subarray(start - this.#filed, start - this.#filed + length);
    const block = this.#block;
    if (start < block.start || start + length > block.start + block.length) {
      if (length > block.bytes.length) block.bytes = new Uint8Array(length);
      const wanted = Math.max(length, READ_AHEAD);
      block.length = this.#attempt(() => readSync(this.#descriptor!, block.bytes, 0, wanted, block.start = start));
    }
    return block.bytes.subarray(start - block.start, start - block.start + length);
  }

  #spill(): void {
    if (this.#descriptor === undefined) {
      const path = join(tmpdir(), `flatrec-${crypto.randomUUID()}`);
      this.#descriptor = openSync(path, "wx+", 0o600);
      // Without a name, it is gone however the process ends.
      unlinkSync(path);
    }
    writeAll(this.#descriptor, this.#tail.bytes.subarray(0, this.#tail.length));
    this.#filed += this.#tail.length;
    this.#tail.length = 0;
  }

  #attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (thrown) {
      throw systemFailure("use a temporary file", thrown);
    }
  }
}
