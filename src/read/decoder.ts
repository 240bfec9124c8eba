// The push decoder. Chunks go in with `push`; `next` gives batches of rows and errors, a window at a time.
//
// A scanner takes whole records only, and the rest of the window comes again with more behind it. So no
// result depends on where chunks were cut.

import type { Plan } from "../layout/plan.ts";
import { Fault, type Place, RecordError } from "../spec/errors.ts";
import { LIMITS } from "../spec/limits.ts";
import type { AnyReadOptions } from "../spec/options.ts";
import type { ReadWarning } from "../spec/warnings.ts";
import { show } from "../text/show.ts";
import { Window } from "../text/window.ts";
import type { DecoderEvent } from "./batch.ts";
import { CsvScanner } from "./csv/scanner.ts";
import { Cursor } from "./cursor.ts";
import { FixedScanner } from "./fixed/scanner.ts";
import { shortLineWarnings } from "./fixed/short_lines.ts";
import { asLine, StringChunks } from "./line_chunks.ts";
import { LineFilter } from "./line_filter.ts";
import { UNFINISHED } from "./lines.ts";
import type { FastReading, Findings, Progress, Reading, Scanner } from "./parts.ts";
import type { RangeFilter, RangeProgress } from "./range_filter.ts";
import { type QueueSettings, RowQueue } from "./row_queue.ts";
import { WindowBuffer } from "./window_buffer.ts";

/** Bytes that may follow a record of the greatest size before it is known to have ended. */
const LINE_END_SLACK = 16;

export interface DecoderSettings extends QueueSettings {
  /** Without them, every record takes the table path. */
  readonly fast?: FastReading | undefined;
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
  #layoutWarnings: ReadWarning[];
  #done = false;
  #failure: RecordError | undefined;

  constructor(plan: Plan, options: AnyReadOptions, settings: DecoderSettings) {
    const { fast } = settings;
    const cursor = new Cursor(plan, options);
    const filter = new LineFilter(plan, cursor);
    const generators = options.jit === false ? undefined : fast;
    const client = { place: this.#place.bind(this), makeAdder: generators?.adder, makeJudge: generators?.judge };
    const queue = new RowQueue(plan, options, cursor, { ...settings, ...client });
    const reading = this.#reading = {
      plan: this.plan = plan,
      options: this.options = options,
      cursor,
      filter,
      queue,
      fast,
    };
    this.#scanner = plan.format === "csv"
      ? new CsvScanner({ ...reading, plan }, settings.namesColumns ?? false)
      : new FixedScanner({ ...reading, plan });
    this.#buffer = new WindowBuffer(plan);
    this.#linesToSkip = plan.skipLines;
    this.#layoutWarnings = plan.warnings.toReversed();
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
    queue.beginWindow();
    if (foreign) cursor.failAt(0, 0, new Fault("encoding", `expected text, found ${foreign}`));
    const { at, looksAhead, jumpTo, done }: RangeProgress = this.#range?.scan() ?? this.#scan(0, Infinity);
    this.#jumpTo = jumpTo;
    if (this.#done) return;
    if (done && (at < cursor.lines.stop || !window.last)) this.#scanner.endRange();
    if (done) return this.#endRecords();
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
    return this.#linesToSkip > 0 ? { at: from } : this.#scanner.scan(from, until);
  }

  #endRecords(): void {
    this.#done = true;
    const { shortLines } = this.#scanner.findings;
    if (shortLines && !this.#sharesFindings) {
      shortLineWarnings(shortLines).forEach((one) => this.#reading.queue.warn(one));
    }
  }

  #finish(): void {
    const { cursor, queue } = this.#reading;
    this.#endRecords();
    cursor.begin(cursor.window.text.length, cursor.window.text.length);
    if (this.#buffer.status.cutShort) {
      queue.reject(new Fault("length", 'expected the bytes of "skipBytes" and "skipTrailingBytes", found fewer'));
    }
    const { doubt } = this.#strings;
    const refusal = doubt && queue.guess(doubt[0], "length", doubt[1], this.options.firstLine ?? 1);
    if (refusal) queue.reject(refusal);
    queue.finish();
  }

  #failOnLacking(): never {
    const { text, base } = this.#buffer.status;
    this.#reading.cursor.watch(Object.assign(Window.of(""), { base }));
    const problem = `found ${show(text!.lacking)}, which ${text!.encoding.name} lacks; check "encoding"`;
    return this.#reading.cursor.failAt(0, 0, new Fault("encoding", problem));
  }

  #place(position: number | undefined): Place {
    const { cursor } = this.#reading;
    if (!this.#done) return cursor.place(this.#scanner.locate(position));
    return { ...cursor.place([cursor.record.end, Math.max(cursor.line - 1, 1), 1]), words: "at the end of the input" };
  }
}
