// Reads the records that begin in a range of bytes. The decoder first reads the head of the file with
// its rows muted, until it knows the encoding, the header and the conventions; then it jumps.

import type { Decoder, Steering } from "../read/decoder.ts";
import { UNFINISHED } from "../read/lines.ts";
import { FixedDecoder } from "../read/fixed/scanner.ts";
import type { Plan } from "../layout/plan.ts";
import { LayoutError } from "../spec/errors.ts";
import { show } from "../text/show.ts";
import type { Window } from "../text/window.ts";
import { OPEN_FOR, type SteeringSource } from "./batch_feed.ts";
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

/** Bytes before a range that are enough to hold the line end of the record before it. */
const LOOK_BACK = 8;

/**
 * A source of the records that begin from `start` up to `end`, so that ranges which tile a file give each record
 * once. Lines count from the range's first (see the option `firstLine`); byte offsets are those of the file.
 *
 * Reading throws a `LayoutError` if the layout needs the records before a range to read those in it.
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
  const range: ByteRange & SteeringSource = {
    start,
    end,
    [Symbol.toStringTag]: "ByteRange",
    [OPEN_FOR](decoder) {
      refuseUnsplittable(decoder);
      const cursor = decoder.steering = new RangeCursor(decoder, openAt, start, end);
      return () => cursor;
    },
  };
  return range;
}

function refuse(key: string, why: string): never {
  const error = new LayoutError(key, why);
  error.message = `Cannot read a byte range because of ${show(key)}: ${why}`;
  throw error;
}

function refuseUnsplittable(decoder: Decoder): void {
  const plan: Plan = decoder.plan;
  const needsEarlier = "it can only be checked from the start of the file";
  if (plan.order) refuse("order", needsEarlier);
  if (plan.checkTransition) refuse("checkTransition", needsEarlier);
  if (plan.totals.length > 0) refuse("total", needsEarlier);
  if (plan.sequences.length > 0) refuse("sequence", needsEarlier);
  if (plan.eol !== undefined && plan.eol.length > 1 && plan.eol !== "\r\n") {
    refuse("eol", "a line end of several characters cannot be found from the middle of a file");
  }
  if (plan.format === "csv") {
    if (!plan.multiline || !(plan.quote || plan.escape)) return;
    refuse("multiline", 'a line may be the middle of a cell; set "multiline": false if no cell holds a line break');
  }
  if (plan.framing === "rdw") refuse("framing", "a record descriptor can only be found from the one before");
  if (plan.binary && plan.framing !== "fixed") refuse("storage", "a byte of a number may look like a line end");
  if (plan.framing === "fixed") recordBytes(decoder);
}

/** The size of every record in a file without line ends. */
function recordBytes(decoder: Decoder): number {
  const { recordLength, plan } = decoder as FixedDecoder;
  if (plan.framing === "auto") {
    refuse("framing", 'the file has no lines, so its records can only be counted under "fixed"');
  }
  if (recordLength === undefined) refuse("length", "records without line ends must all have the same length");
  if (plan.unit === "byte" || plan.encoding?.kind === "single-byte") return recordLength;
  refuse("unit", 'records without line ends must have the same size in bytes; set "unit": "byte"');
}

class RangeCursor implements Steering, Puller<Uint8Array> {
  readonly #decoder: Decoder;
  readonly #openAt: OpenAt;
  readonly #start: number;
  readonly #end: number;
  #puller: Puller<Uint8Array> | undefined;
  #jumped = false;
  /** Where the next pull has to go on. */
  #jumpTo: number | undefined = 0;

  constructor(decoder: Decoder, openAt: OpenAt, start: number, end: number) {
    this.#decoder = decoder;
    this.#openAt = openAt;
    this.#start = start;
    this.#end = end;
    decoder.emitter.muted = true;
  }

  async next(): Promise<IteratorResult<Uint8Array, unknown>> {
    const offset = this.#jumpTo;
    if (offset !== undefined) {
      await this.cancel();
      if (offset > 0) this.#decoder.feeder.seek(offset);
      this.#puller = this.#openAt(offset, offset + LOOK_BACK >= this.#start ? this.#end : 0);
      this.#jumpTo = undefined;
    }
    return await this.#puller!.next();
  }

  cancel(): unknown {
    return this.#puller?.cancel();
  }

  scan(window: Window): number {
    const decoder = this.#decoder;
    const { emitter } = decoder;
    // What the feeder still holds from before a jump is of no use.
    if (this.#jumpTo !== undefined) return window.text.length;
    let at = 0;
    if (emitter.muted) {
      const first = indexAt(window, this.#start);
      at = decoder.primed && decoder.hasLines ? this.#passLines(first) : decoder.scanRecords(0, first);
      if (!decoder.hasLines) recordBytes(decoder);
      if (window.base + window.byteAt(at) < this.#start) {
        if (decoder.primed && !this.#jumped && !window.last) return this.#jump(window, at);
        return at;
      }
      emitter.muted = false;
      decoder.line = decoder.options.firstLine ?? 1;
    }
    at = decoder.scanRecords(at, indexAt(window, this.#end));
    if (!decoder.hasLines) recordBytes(decoder);
    if (window.base + window.byteAt(at) >= this.#end) decoder.done = true;
    return at;
  }

  #passLines(until: number): number {
    const { lines } = this.#decoder;
    let at = 0;
    while (at < Math.min(until, lines.stop) && lines.find(at) !== UNFINISHED) at = lines.next;
    return at;
  }

  /** Asks for the input near the start of the range, unless that is near anyway. */
  #jump(window: Window, at: number): number {
    const decoder = this.#decoder;
    const here = window.base + window.byteAt(at);
    const step = decoder instanceof FixedDecoder && !decoder.hasLines ? recordBytes(decoder) : 2;
    const back = decoder.hasLines ? LOOK_BACK : 0;
    const target = here + Math.floor((this.#start - back - here) / step) * step;
    this.#jumped = true;
    if (target <= window.base + window.bytes.length) return at;
    this.#jumpTo = target;
    return window.text.length;
  }
}

/** The index of the first character that begins at or after a byte offset of the input. */
function indexAt(window: Window, offset: number): number {
  const wanted = offset - window.base;
  if (wanted > window.bytes.length) return Infinity;
  let [low, high] = [0, window.text.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (window.byteAt(middle) < wanted) low = middle + 1;
    else high = middle;
  }
  return low;
}
