// Records that are told apart by their length, with a line end after each only where they hold binary fields.

import { Fault, type Hint } from "../../spec/fault.ts";
import type { RecordType } from "../../structure/record_type.ts";
import { CR, LF, skipBlanks } from "../../text/codes.ts";
import { showBytes } from "../../text/show.ts";
import { splitUnits, unitStarts } from "../../text/units.ts";
import { UNFINISHED } from "../lines.ts";
import type { FixedReading } from "../parts.ts";
import { isUniform } from "./length.ts";
import type { FixedRecordReader } from "./record_reader.ts";

export class LengthFraming {
  readonly longest: number;
  /** Every record has the same length, so one of unknown type can be passed over. */
  readonly uniform: boolean;
  readonly #reading: FixedReading;
  readonly #records: FixedRecordReader;
  #beganWithMark = false;

  constructor(reading: FixedReading, records: FixedRecordReader) {
    this.#reading = reading;
    this.#records = records;
    this.longest = reading.plan.types.reduce(
      (most, type) => Math.max(most, type.length < Infinity ? type.length : type.leastLength),
      0,
    );
    this.uniform = isUniform(reading.plan);
  }

  scan(at: number, until: number): number {
    const { cursor: { window }, plan, queue } = this.#reading;
    if (window.base === 0) this.#beganWithMark = window.text.startsWith("\ufeff");
    const stop = this.#stop();
    const fastLoop = plan.framing === "fixed" && this.uniform ? this.#records.fastLoop() : undefined;
    while (at < stop && at < until && !queue.isOver) {
      if (fastLoop && (at = fastLoop(at, until)) >= Math.min(stop, until)) break;
      const next = this.#take(at, stop);
      if (next === UNFINISHED) break;
      at = next;
    }
    return at;
  }

  /** The index so many positions after `from`, if the window is known to reach it before `stop`. */
  advance(from: number, positions: number, stop: number): number | undefined {
    const { cursor, cursor: { window }, plan: { unit } } = this.#reading;
    // What comes next may still join the last grapheme.
    const sure = unit === "grapheme" && !window.last ? Math.min(stop, window.text.length - 1) : stop;
    if (from + positions > sure) return undefined;
    if (unit === "byte" || from + positions < cursor.regularUntil(from)) return from + positions;
    for (let span = positions * 2 + 2;; span *= 2) {
      const end = Math.min(from + span, stop);
      const starts = unitStarts(splitUnits(window.text.slice(from, end), unit), from);
      if (starts.length > positions + 2 || end === stop) {
        return starts[positions]! <= sure ? starts[positions] : undefined;
      }
    }
  }

  /** Takes the record at `start`, and gives where the next begins, or UNFINISHED. */
  #take(start: number, stop: number): number {
    const { cursor, cursor: { window, lines }, filter, plan } = this.#reading;
    const watchesBreaks = plan.framing === "auto" && !plan.binary;
    if (watchesBreaks && filter.afterMark(start) > start) return filter.afterMark(start);
    let end = this.advance(start, this.longest, stop);
    // A line end of several characters may begin in this record and end after it.
    const needed = (end ?? Infinity) + (watchesBreaks ? (plan.eol?.length ?? 1) - 1 : 0);
    if (needed > window.text.length && !window.last) return UNFINISHED;
    const lineEnd = watchesBreaks ? lines.find(start) : UNFINISHED;
    // Senders break such files into blocks of whole records.
    if (lineEnd === start) return lines.next;

    let type: RecordType | undefined;
    let length = this.longest;
    if (!this.uniform) {
      [type, length] = this.#records.measure(start, end ?? stop);
      end = this.advance(start, length, stop);
      if (end === undefined && !window.last && length > this.longest) return UNFINISHED;
    }
    const isCut = lineEnd !== UNFINISHED && lineEnd < (end ?? stop);
    const isShort = isCut || end === undefined;
    end = isCut ? lineEnd : end ?? stop;
    let next = isCut ? lines.next : end;
    if (!isShort && cursor.hasLines && (next = this.#afterLineEnd(start, end)) === UNFINISHED) return next;
    const isBlank = watchesBreaks && plan.skipBlankLines && skipBlanks(window.codes, start, end) === end;
    if (!isBlank) this.#records.read(start, end, type, isShort ? this.#cutShortFault(start, end, length) : undefined);
    cursor.advance(1);
    return next;
  }

  /** Under `auto`, one line end after the last record is no part of it. */
  #stop(): number {
    const { cursor: { window: { text }, lines: { stop } }, plan } = this.#reading;
    if (plan.framing !== "auto" || plan.binary) return text.length;
    const tail = text.slice(Math.max(stop - (plan.eol?.length ?? 2), 0), stop);
    return stop - (plan.eol === undefined ? /\r?\n$|\r$|$/.exec(tail)![0].length : tail === plan.eol ? tail.length : 0);
  }

  #afterLineEnd(start: number, end: number): number {
    const { cursor, cursor: { window: { codes, text, last, bytes } }, plan: { eol } } = this.#reading;
    if (end + (eol?.length ?? 2) > text.length && !last) return UNFINISHED;
    if (end === text.length) return end;
    if (eol !== undefined) {
      if (text.startsWith(eol, end)) return end + eol.length;
    } else if (text.startsWith("\r\n", end)) return end + 2;
    else if (codes[end] === LF || codes[end] === CR) return end + 1;
    const found = showBytes(bytes.subarray(end, end + 1));
    return cursor.failAt(
      start,
      end,
      new Fault("framing", [`a line end after ${end - start} bytes`, `byte ${found}`]).see("framing"),
    );
  }

  #cutShortFault(start: number, end: number, length: number): Fault {
    const { window } = this.#reading.cursor;
    const bytes = showBytes(window.bytes.subarray(window.byteAt(start), window.byteAt(end)));
    const found = this.#records.begin(start, end).length;
    const hint: Hint = /^[\r\n]+\p{Cc}?$/u.test(window.text.slice(start, end))
      ? ['"framing": "auto" would drop a final line end', { framing: "auto" }]
      : this.#beganWithMark
      ? ['the input begins with a byte-order mark, which "framing": "auto" would drop', { framing: "auto" }]
      : this.#records.framingHint(true) ??
        ['the input may be cut off, or "length" or "framing" wrong', { length: undefined, framing: undefined }];
    return new Fault("framing", [`a record of length ${length}`, `only ${found}: bytes ${bytes}`]).with(hint);
  }
}
