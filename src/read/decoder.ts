// The push decoder. Chunks go in with `push`; `next` gives batches of rows and errors, a window at a time.
//
// A scanner takes whole records only, and the rest of the window comes again with more behind it. So no
// result depends on where chunks were cut.

import type { Plan } from "../layout/plan.ts";
import { RecordError } from "../spec/errors.ts";
import { Fault, type Whereabouts } from "../spec/fault.ts";
import { LIMITS } from "../spec/limits.ts";
import { type Place, recordError, warningOf } from "../spec/messages.ts";
import type { AnyReadOptions } from "../spec/options.ts";
import type { ReadWarning } from "../spec/warnings.ts";
import { type RecordType, someSlot, varies } from "../structure/record_type.ts";
import { show } from "../text/show.ts";
import { Window } from "../text/window.ts";
import type { Batch, DecoderEvent } from "./batch.ts";
import { Cursor } from "./cursor.ts";
import { asLine, StringChunks } from "./line_chunks.ts";
import { LineFilter } from "./line_filter.ts";
import { stopBeforeTrailing, UNFINISHED } from "./lines.ts";
import type { FastReading, Findings, LegacyEncodings, Progress, Reading, Scanner } from "./parts.ts";
import type { RangeFilter, RangeProgress } from "./range_filter.ts";
import type { recordChecks } from "./record_checks.ts";
import { type QueueSettings, RowQueue } from "./row_queue.ts";
import { placesOf } from "./slot_reader.ts";
import { WindowBuffer } from "./window_buffer.ts";

/** Bytes that may follow a record of the greatest size before it is known to have ended. */
const LINE_END_SLACK = 16;

/** What a decoder is made of. It imports none of these, so that an entry point pays only for those that it hands in. */
export interface ReaderParts {
  /** `namesColumns` is the setting of that name. */
  scanner(reading: Reading, namesColumns: boolean): Scanner;
  /** Without them, only what the runtime decodes is read, and positions count characters. */
  readonly encodings?: LegacyEncodings | undefined;
  /** For layouts with order, totals or rules. */
  readonly checks?: typeof recordChecks | undefined;
  /** Without them, every record takes the table path. */
  readonly fast?: FastReading | undefined;
}

export interface DecoderSettings extends QueueSettings, Partial<ReaderParts> {
  /** CSV without fields: a header that would be refused for its empty or repeated names gets others, with a warning. */
  readonly namesColumns?: boolean;
  /** The caller judges the `findings` of several byte ranges together. */
  readonly sharesFindings?: boolean;
}

export class Decoder {
  readonly plan: Plan;
  readonly options: AnyReadOptions;
  readonly #reading: Reading;
  readonly #buffer: WindowBuffer;
  readonly #scanner: Scanner;
  #range: RangeFilter | undefined;
  #jumpTo: number | undefined;
  #linesToSkip: number;
  readonly #sharesFindings: boolean;
  readonly #strings = new StringChunks();
  readonly #watcher: ReturnType<LegacyEncodings["watcher"]> | undefined;
  #layoutWarnings: ReadWarning[];
  #done = false;
  #failure: RecordError | undefined;

  constructor(plan: Plan, options: AnyReadOptions, settings: DecoderSettings & ReaderParts) {
    const { encodings, checks, fast } = settings;
    const cursor = new Cursor(plan, options);
    const filter = new LineFilter(plan, cursor);
    const checksFor = (queue: RowQueue) => checks?.(plan, cursor, queue, options.jit === false ? undefined : fast);
    const queue = new RowQueue({ plan, options, cursor }, settings, this.#place.bind(this), checksFor);
    this.#reading = { plan: this.plan = plan, options: this.options = options, cursor, filter, queue, encodings, fast };
    this.#scanner = settings.scanner(this.#reading, settings.namesColumns ?? false);
    this.#buffer = new WindowBuffer(plan, encodings);
    this.#watcher = plan.format === "fixed" && plan.binary ? undefined : encodings?.watcher();
    this.#linesToSkip = plan.skipLines;
    this.#layoutWarnings = plan.warnings.map(warningOf).reverse();
    this.#sharesFindings = settings.sharesFindings ?? false;
  }

  /** No more input is wanted. */
  get done(): boolean {
    return this.#done;
  }

  /** What is known of the input so far. Without lines, `lineCount` counts records. */
  get status(): { headers: Scanner["headers"]; hasLines: boolean; lineCount: number; isText: boolean } {
    const { cursor: { line, hasLines }, queue } = this.#reading;
    const lineCount = queue.muted ? 0 : line - (this.options.firstLine ?? 1);
    return { headers: this.#scanner.headers, hasLines, lineCount, isText: !!this.#buffer.status.text };
  }

  get findings(): Findings {
    return this.#scanner.findings;
  }

  /**
   * Reads only the records that begin between two byte offsets. Throws a LayoutError if the layout rules that out.
   * The caller brings the class, so that a bundle without byte ranges can leave it out.
   */
  limitTo(Filter: typeof RangeFilter, start: number, end: number): void {
    if (start > 0) this.#layoutWarnings = [];
    const isReady = () => this.#linesToSkip === 0 && this.#scanner.ready;
    this.#range = new Filter(this.#reading, start, end, isReady, (from, until) => this.#scan(from, until));
  }

  /** In a byte range: the offset that the next chunk must begin at, if it is not to follow the last. */
  takeJump(): number | undefined {
    const offset = this.#jumpTo;
    if (offset !== undefined) this.#buffer.seek(offset);
    this.#jumpTo = undefined;
    return offset;
  }

  /** Call only once `next` has given undefined. */
  push(chunk: Uint8Array | string): void {
    const { lines } = this.options;
    if (lines === undefined && this.plan.hasLines) this.#strings.note(chunk, this.plan.eol);
    this.#buffer.push(lines ? asLine(chunk, this.plan) : chunk);
  }

  end(): void {
    this.#buffer.end();
  }

  /** Gives what is queued, and reads no further. */
  stop(): void {
    this.#done = true;
  }

  /** Undefined when more input is needed, or when `done`. Throws the error that ended the input, after all else. */
  next(): DecoderEvent | undefined {
    for (;;) {
      const event = this.#layoutWarnings.pop() ?? this.#reading.queue.take();
      if (event) return event;
      if (this.#failure) throw this.#failure;
      if (this.#done || this.#jumpTo !== undefined) return undefined;
      const window = this.#buffer.next(this.#scanner.endsAnywhere);
      if (!window && !this.#buffer.status.text?.lacking) return undefined;
      try {
        if (window) this.#read(window);
        else this.#failOnLacking();
      } catch (caught) {
        if (!(caught instanceof RecordError)) throw caught;
        this.#failure = caught;
      }
    }
  }

  #read(window: Window): void {
    const { cursor, queue } = this.#reading;
    const { foreign } = this.#buffer.status;
    cursor.watch(window);
    stopBeforeTrailing(cursor.lines, window, this.plan.skipTrailingLines);
    queue.beginWindow();
    if (foreign) cursor.failAt(0, 0, new Fault("not-text", ["text", foreign]));
    const { at, looksAhead, jumpTo, done }: RangeProgress = this.#range?.scan() ?? this.#scan(0, Infinity);
    this.#jumpTo = jumpTo;
    if (this.#done) return;
    if (done) return this.#endRecords(at < cursor.lines.stop || !window.last);
    if (queue.isOver) return this.#finish();
    const consumed = window.byteAt(at);
    if (queue.isFull && at < cursor.lines.stop) {
      this.#buffer.consume(consumed, Infinity);
      return this.#buffer.giveAgain();
    }
    if (window.last) return this.#finish();
    // Trailing lines wait for the end of the input, and blank ones among them.
    const most = cursor.maxRecordSize + LINE_END_SLACK + (this.plan.skipTrailingLines > 0 ? LIMITS.recordSize : 0);
    if (!looksAhead && window.bytes.length - consumed > most) cursor.failOnSize(at);
    this.#buffer.consume(consumed, looksAhead ? Infinity : most + 1);
  }

  /** Passes over `skipLines` first. */
  #scan(from: number, until: number): Progress {
    const { cursor, cursor: { lines }, filter } = this.#reading;
    for (; this.#linesToSkip > 0 && from < Math.min(until, lines.stop); this.#linesToSkip--) {
      const end = lines.find(from);
      if (end === UNFINISHED) break;
      cursor.checkSize(from, end);
      filter.remember(from, end);
      cursor.advance(1);
      from = lines.next;
    }
    if (this.#linesToSkip > 0) return { at: from };
    // Text has no encoding to be wrong about.
    const watcher = this.#buffer.status.text ? undefined : this.#watcher;
    return watcher?.scan(this.#reading, this.#scanner, from, until) ?? this.#scanner.scan(from, until);
  }

  #endRecords(isCutOff: boolean): void {
    this.#done = true;
    this.#scanner.endRecords(isCutOff, this.#sharesFindings);
  }

  #finish(): void {
    const { cursor, queue } = this.#reading;
    this.#endRecords(false);
    cursor.begin(cursor.window.text.length, cursor.window.text.length);
    if (this.#buffer.status.cutShort) {
      queue.reject(new Fault("too-short", ['the bytes of "skipBytes" and "skipTrailingBytes"', "fewer"]));
    }
    const { doubt } = this.#strings;
    const refusal = doubt && queue.guess(doubt, this.options.firstLine ?? 1);
    if (refusal) queue.reject(refusal);
    queue.finish();
  }

  #failOnLacking(): never {
    const { text, base } = this.#buffer.status;
    this.#reading.cursor.watch(Object.assign(Window.of(""), { base }));
    return this.#reading.cursor.failAt(
      0,
      0,
      new Fault("encoding", `found ${show(text!.lacking)}, which ${text!.encoding.name} lacks`).advise(
        'check "encoding"',
        { encoding: undefined },
      ),
    );
  }

  /** The error for a row of the latest window that has been given, and that a caller has found at fault. */
  errorAt(batch: Batch, row: number, type: number, faultOf: (type: RecordType | undefined) => Fault): RecordError {
    const { cursor } = this.#reading;
    const [, start, end] = batch.locate(row);
    const linesBack = cursor.line - batch.line(row);
    cursor.advance(-linesBack);
    this.#scanner.revisit(start, end, type);
    const error = recordError("parse", faultOf(cursor.record.type), (fault) => this.#placeInRecord(fault));
    cursor.advance(linesBack);
    return error;
  }

  #place(at: Whereabouts): Place {
    const { cursor } = this.#reading;
    if (!this.#done) return this.#placeInRecord(at);
    const spot = { index: cursor.record.end, line: Math.max(cursor.line - 1, 1), column: 1 };
    return { ...cursor.place(spot), words: "at the end of the input" };
  }

  #placeInRecord({ position, slot, item }: Whereabouts): Place {
    const { cursor, cursor: { record: { type } }, queue } = this.#reading;
    if (item !== undefined && type && (item > 0 || someSlot(type, varies))) {
      const places = placesOf(type, this.#scanner.raw, queue.order?.earlier);
      position = places.filter((place) => place.slot.path === slot!.path)[item]?.position ?? position;
    }
    return cursor.place(this.#scanner.locate(position, slot?.width));
  }
}
