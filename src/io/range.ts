// A source that stands for a range of bytes of a file.

import type { Decoder } from "../read/decoder.ts";
import { LOOK_BACK, RangeFilter } from "../read/range_filter.ts";
import { show } from "../text/show.ts";
import { OPEN_FOR, type RangeSource } from "./batch_feed.ts";
import { type OpenAt, randomAccess, type RangeFile } from "./random_access.ts";
import type { Puller } from "./source.ts";

/** A source that stands for part of a file. Only {@linkcode byteRange} makes one. */
export interface ByteRange {
  /** The offset of its first byte. */
  readonly start: number;
  /** The offset after its last byte. */
  readonly end: number;
  /** Tells it from other objects. */
  readonly [Symbol.toStringTag]: "ByteRange";
}

/**
 * A source of the records that begin from `start` up to `end`, so that ranges which tile a file give each record
 * once. Lines count from the range's first (see the option `firstLine`); byte offsets are those of the file.
 *
 * Reading throws a `LayoutError` if the layout needs the records before a range to read those in it:
 *
 * - `order`, `checkTransition`, `total` and `sequence`;
 * - CSV without `multiline: false`;
 * - an `eol` of several characters other than CRLF, or one that can be a byte of another character;
 * - record descriptors, and binary fields in lines;
 * - `auto` framing of a file without lines;
 * - records without line ends that differ in their number of bytes.
 *
 * A range judges its own short lines. Only the range that begins at 0 warns of the layout and of the file's first
 * lines.
 *
 * @param file A `Blob`, an open file, which stays open, or a URL for HTTP range requests.
 * @param start The offset of the first byte, from 0.
 * @param end The offset after the last byte.
 * @returns A source for `read`, `readBatches` and `readColumns`.
 *
 * @example The second half of a file
 * ```ts
 * import { byteRange, defineLayout, read } from "@flatrec/flatrec";
 * import { assertEquals } from "@std/assert";
 *
 * const layout = defineLayout({ format: "csv", multiline: false, fields: { n: { type: "int" } } });
 * const file = new Blob(["n\n10\n20\n30\n"]);
 * assertEquals(await Array.fromAsync(read(byteRange(file, 6, file.size), layout)), [{ n: 30 }]);
 * ```
 */
export function byteRange(file: RangeFile, start: number, end: number = Infinity): ByteRange {
  if (!Number.isSafeInteger(start) || start < 0 || !(end >= start) || !(Number.isInteger(end) || end === Infinity)) {
    throw new RangeError(`Cannot make a byte range as it needs whole offsets in order: ${show(start)}, ${show(end)}`);
  }
  const openAt = randomAccess(file);
  const range: ByteRange & RangeSource = {
    start,
    end,
    [Symbol.toStringTag]: "ByteRange",
    [OPEN_FOR](decoder) {
      decoder.limitTo(RangeFilter, start, end);
      return () => jumpingPuller(decoder, openAt, start, end);
    },
  };
  return range;
}

/** Reads from the start of the file, and goes on from wherever the decoder asks for. */
function jumpingPuller(decoder: Decoder, openAt: OpenAt, start: number, end: number): Puller<Uint8Array> {
  let puller: Puller<Uint8Array> | undefined;
  return {
    async next() {
      const offset = puller ? decoder.takeJump() : 0;
      if (offset !== undefined) {
        await puller?.cancel();
        puller = openAt(offset, offset + LOOK_BACK >= start ? end : 0);
      }
      return await puller!.next();
    },
    cancel: () => puller?.cancel(),
  };
}
