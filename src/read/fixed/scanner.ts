// Finds where fixed-width records begin and end.

import { UNFINISHED } from "../lines.ts";
import type { FixedPlan } from "../../layout/plan.ts";
import { asFault, Fault } from "../../spec/errors.ts";
import type { AnyReadOptions } from "../../spec/options.ts";
import type { RecordType } from "../../structure/record_type.ts";
import { CR, LF, skipBlanks, SPACE } from "../../text/codes.ts";
import { showBytes } from "../../text/show.ts";
import { unitStarts } from "../../text/units.ts";
import { FixedRecordDecoder } from "./record_reader.ts";
import { runBuilder } from "../../fast/read/fixed_records.ts";
import { Runs } from "../../fast/read/fixed_loop.ts";

export const DESCRIPTOR_SIZE = 4;

export class FixedDecoder extends FixedRecordDecoder {
  #framing: FixedPlan["framing"];
  readonly #longest: number;
  /** Every record has the same length, so one of unknown type can be passed over. */
  readonly #uniform: boolean;
  #runs: Runs | undefined;
  #beganWithMark = false;

  constructor(plan: FixedPlan, options: AnyReadOptions) {
    const { framing, hasLines, unit, binary, skipBytes, skipTrailingBytes, types } = plan;
    super(plan, options, {
      detects: hasLines && !binary,
      hasLines,
      bytePositions: unit === "byte",
      graphemes: unit === "grapheme",
      binary,
      skipBytes,
      skipTrailingBytes,
    });
    this.#framing = framing;
    this.#longest = types.reduce((most, type) => Math.max(most, type.length), 0);
    this.#uniform = types.every((type) => type.length === this.#longest && !type.shrinks);
    this.feeder.endsAnywhere = framing !== "lines" || binary;
  }

  override get hasLines(): boolean {
    return this.#framing === "lines" || this.#framing === "auto";
  }

  override get primed(): boolean {
    return super.primed && this.#framing !== "auto";
  }

  /** The length that all records have, if there is one. */
  get recordLength(): number | undefined {
    return this.#uniform ? this.#longest : undefined;
  }

  protected override scan(from: number, until: number): number {
    if (this.#framing === "auto" && !this.#settleFraming(from)) return from;
    if (this.#framing === "rdw") return this.#scanDescribed(from);
    return this.#framing === "fixed" || this.plan.binary
      ? this.#scanUnbroken(from, until)
      : this.#scanLines(from, until);
  }

  #scanLines(at: number, until: number): number {
    const { lines, window: { codes, text }, plan: { comment, skipBlankLines, eol } } = this;
    const stop = Math.min(until, lines.stop);
    const runs = this.#findRuns();
    for (; at < stop; this.line++) {
      if (runs && (at = runs.takeLines(this.window, at, stop, this.regularUntil)) >= stop) break;
      const end = lines.find(at);
      if (end === UNFINISHED) break;
      const next = lines.next;
      const isEmpty = skipBlankLines && (at === end || codes[at]! <= SPACE) && skipBlanks(codes, at, end) === end;
      if (isEmpty || (comment !== undefined && this.#isComment(comment, text, at, end))) this.checkSize(at, end);
      else this.take(at, end, undefined, eol === undefined ? undefined : this.lineEndFault(at, end));
      at = next;
    }
    return at;
  }

  /** Undefined where every record needs a look of its own. */
  #findRuns(): Runs | undefined {
    const { plan: { tagged, types: [type], tabStops }, emitter } = this;
    if (tagged || tabStops || emitter.muted || type!.length > this.safeSpan) return undefined;
    if (this.#runs) return this.#runs;
    const reader = this.readerOf(type!);
    const build = runBuilder(reader, this.window.byteView);
    return this.#runs = build && new Runs(this, reader, build);
  }

  #isComment(comment: string, text: string, start: number, end: number): boolean {
    if (this.window.byteView) return this.window.slice(start, end).startsWith(comment);
    return comment.length <= end - start && text.startsWith(comment, start);
  }

  /** There are lines if one ends within the first two records. False while that is not known. */
  #settleFraming(from: number): boolean {
    const { window, lines, plan } = this;
    const [firstEnd, secondEnd] = [1, 2].map((count) => this.#advance(from, this.#longest * count, lines.stop));
    const lineEnd = lines.find(plan.binary ? firstEnd ?? from : from);
    const broken = lineEnd !== UNFINISHED && lineEnd < lines.stop &&
      (plan.binary ? lineEnd === firstEnd : lineEnd < (secondEnd ?? Infinity));
    const waitsForLineFeed = window.text.indexOf("\r", from) === window.text.length - 1;
    if (!broken && !window.last && (secondEnd === undefined || waitsForLineFeed)) {
      this.looksAhead = !this.isTooLarge(from, firstEnd ?? lines.stop);
      return false;
    }
    const isOneLine = (firstEnd ?? lines.stop) === lines.stop && this.#uniform;
    const hasComment = plan.comment !== undefined && window.text.startsWith(plan.comment, from);
    this.#framing = broken || isOneLine || hasComment ? "lines" : "fixed";
    if (this.#framing === "lines" && !plan.binary) this.feeder.endsAnywhere = false;
    return true;
  }

  /** The index so many positions after `from`, if the window is known to reach it before `stop`. */
  #advance(from: number, positions: number, stop: number): number | undefined {
    const { window, plan: { unit } } = this;
    // What comes next may still join the last grapheme.
    const sure = unit === "grapheme" && !window.last ? Math.min(stop, window.text.length - 1) : stop;
    if (from + positions > sure) return undefined;
    if (from > this.regularUntil) this.regularUntil = window.nextIrregular(from);
    if (unit === "byte" || from + positions < this.regularUntil) return from + positions;
    for (let span = positions * 2 + 2;; span *= 2) {
      const end = Math.min(from + span, stop);
      const starts = unitStarts(window.text.slice(from, end), unit, from);
      if (starts.length > positions + 2 || end === stop) {
        return starts[positions]! <= sure ? starts[positions] : undefined;
      }
    }
  }

  /** Records that are told apart by their length, with a line end after each only where they hold binary fields. */
  #scanUnbroken(at: number, until: number): number {
    const { window, plan } = this;
    if (window.base === 0) this.#beganWithMark = window.text.startsWith("\ufeff");
    const stop = this.#unbrokenStop();
    const hasRuns = plan.framing === "fixed" && !window.irregular && plan.unit !== "grapheme";
    const runs = hasRuns ? this.#findRuns() : undefined;
    while (at < stop && at < until) {
      if (runs && (at = runs.takeUnbroken(window, at, until)) >= Math.min(stop, until)) break;
      const next = this.#takeUnbroken(at, stop);
      if (next === UNFINISHED) break;
      at = next;
    }
    return at;
  }

  /** Takes the record at `start`, and gives where the next begins, or UNFINISHED. */
  #takeUnbroken(start: number, stop: number): number {
    const { window, plan, lines } = this;
    const watchesBreaks = plan.framing === "auto" && !plan.binary;
    let end = this.#advance(start, this.#longest, stop);
    // A line end of several characters may begin in this record and end after it.
    const needed = (end ?? Infinity) + (watchesBreaks ? (plan.eol?.length ?? 1) - 1 : 0);
    if (needed > window.text.length && !window.last) return UNFINISHED;
    const lineEnd = watchesBreaks ? lines.find(start) : UNFINISHED;
    // Senders break such files into blocks of whole records.
    if (lineEnd === start) return lines.next;

    let type: RecordType | undefined;
    let length = this.#longest;
    if (!this.#uniform) {
      [type, length] = this.#measure(start, end ?? stop);
      end = this.#advance(start, length, stop);
    }
    const isCut = lineEnd !== UNFINISHED && lineEnd < (end ?? stop);
    const isShort = isCut || end === undefined;
    end = isCut ? lineEnd : end ?? stop;
    let next = isCut ? lines.next : end;
    if (!isShort && this.#framing === "lines" && (next = this.#afterLineEnd(start, end)) === UNFINISHED) return next;
    const isBlank = watchesBreaks && plan.skipBlankLines && skipBlanks(window.codes, start, end) === end;
    if (!isBlank) this.take(start, end, type, isShort ? this.#cutShortFault(start, end, length) : undefined);
    this.line++;
    return next;
  }

  /** Under `auto`, one line end after the last record is no part of it. */
  #unbrokenStop(): number {
    const { window: { text }, plan } = this;
    if (plan.framing !== "auto" || plan.binary) return text.length;
    const { stop } = this.lines;
    const tail = text.slice(Math.max(stop - (plan.eol?.length ?? 2), 0), stop);
    return stop - (plan.eol === undefined ? /\r?\n$|\r$|$/.exec(tail)![0].length : tail === plan.eol ? tail.length : 0);
  }

  /** The type and length of the record at `start`. Without them, the next cannot be found. */
  #measure(start: number, end: number): [type: RecordType, length: number] {
    this.begin(start, end);
    this.frame(start, end);
    try {
      const type = this.emitter.type = this.choose();
      return [type, Math.max(this.expectedLength(type), 1)];
    } catch (caught) {
      this.emitter.fail(asFault(caught));
    }
  }

  #afterLineEnd(start: number, end: number): number {
    const { window: { codes, text, last, bytes }, plan: { eol } } = this;
    if (end + (eol?.length ?? 2) > text.length && !last) return UNFINISHED;
    if (end === text.length) return end;
    if (eol !== undefined) {
      if (text.startsWith(eol, end)) return end + eol.length;
    } else if (text.startsWith("\r\n", end)) return end + 2;
    else if (codes[end] === LF || codes[end] === CR) return end + 1;
    const found = showBytes(bytes.subarray(end, end + 1));
    const problem = `expected a line end after ${end - start} bytes, found byte ${found}; see "framing"`;
    this.failAt(start, end, new Fault("length", problem));
  }

  #cutShortFault(start: number, end: number, length: number): Fault {
    const { window } = this;
    const bytes = showBytes(window.bytes.subarray(window.byteAt(start), window.byteAt(end)));
    const hint = /^[\r\n]+\p{Cc}?$/u.test(window.text.slice(start, end))
      ? '"framing": "auto" would drop a final line end'
      : this.#beganWithMark
      ? 'the input begins with a byte-order mark, which "framing": "auto" would drop'
      : 'the input may be cut off, or "length" or "framing" wrong';
    const found = this.frame(start, end).length;
    return new Fault("length", `expected a record of length ${length}, found only ${found}: bytes ${bytes}; ${hint}`);
  }

  #scanDescribed(at: number): number {
    const { bytes, last } = this.window;
    for (; at < bytes.length; this.line++) {
      const start = at + DESCRIPTOR_SIZE;
      const end = start > bytes.length ? Infinity : start + this.#describedLength(at);
      if (end > bytes.length) {
        if (!last) break;
        const found = showBytes(bytes.subarray(at));
        const expected = end === Infinity ? "a record descriptor of 4 bytes" : `${end - start} bytes, as described`;
        this.begin(at, bytes.length);
        this.frame(at, bytes.length);
        this.emitter.reject(new Fault("length", `expected ${expected}, but the input ends: bytes ${found}; see "rdw"`));
      } else this.take(start, end);
      at = Math.min(end, bytes.length);
    }
    return at;
  }

  #describedLength(at: number): number {
    const { window: { bytes }, plan: { rdw } } = this;
    const lengthAt = at + rdw.lengthStart - 1;
    const zerosAt = at + 3 - rdw.lengthStart;
    const [high, low] = rdw.byteOrder === "big" ? [0, 1] : [1, 0];
    const length = (bytes[lengthAt + high]! << 8 | bytes[lengthAt + low]!) - (rdw.includesHeader ? DESCRIPTOR_SIZE : 0);
    if (length >= 0 && bytes[zerosAt] === 0 && bytes[zerosAt + 1] === 0) return length;
    const found = showBytes(bytes.subarray(at, at + DESCRIPTOR_SIZE));
    const why = length < 0 ? "its length is below 4" : "the two bytes beside its length are not zero";
    const problem = `expected a record descriptor, found bytes ${found}: ${why}; see "rdw" and "framing"`;
    this.failAt(at, at + DESCRIPTOR_SIZE, new Fault("length", problem));
  }
}
