// What the push decoders of both formats share. Chunks go in with `push`; `next` gives batches of
// rows and errors, decoding one window at a time. There is no I/O here.
//
// A format's `scan` takes whole records only, and the rest of the window comes again with more
// behind it. So a scanner keeps no state, and no result depends on where chunks were cut.

import type { Plan } from "../layout/plan.ts";
import { Fault, type Place, RecordError } from "../spec/errors.ts";
import { LIMITS } from "../spec/limits.ts";
import type { AnyReadOptions } from "../spec/options.ts";
import { looksLikeEbcdic } from "../text/detect.ts";
import { utf8 } from "../text/encoding.ts";
import { show, showBytes } from "../text/show.ts";
import { Window } from "../text/window.ts";
import { isOverpunched } from "../values/field.ts";
import type { Batch } from "./batch.ts";
import type { ColumnSink } from "./columns.ts";
import { RowQueue } from "./row_queue.ts";
import { WindowBuffer, type WindowSettings } from "./window_buffer.ts";
import { LineFinder, UNFINISHED } from "./lines.ts";
import { generateAdder } from "../fast/read/total_code.ts";
import { TextChunks } from "../text/text_chunks.ts";

/** Bytes that may follow a record of the greatest size before it is known to have ended. */
const LINE_END_SLACK = 16;
/** Characters shown of a record that is too large. */
const EXCERPT = 100;

/** Steers a decoder that reads only part of its input. */
export interface Steering {
  /** Scans the window in place of `decoder.scanRecords`, and gives the same. */
  scan(window: Window): number;
}

export abstract class Decoder<FormatPlan extends Plan = Plan> {
  /** CSV: the header's names, once they are known. */
  headers: readonly string[] | undefined;
  /** The error that ended the input. It comes after all that `next` gives. */
  failure: RecordError | undefined;
  /** No more input is wanted. */
  done = false;
  steering: Steering | undefined;
  /** Where generated code may put values, in place of making rows. */
  columns: ColumnSink | undefined;
  readonly plan: FormatPlan;
  readonly options: AnyReadOptions;
  readonly emitter: RowQueue;
  readonly feeder: WindowBuffer;
  readonly lines: LineFinder;
  /** The number of the next line, or record where there are no lines. */
  line: number;
  protected window: Window = new Window();
  /** The scan stopped for the sake of later records, so what it left is not one record. */
  protected looksAhead = false;
  /** A record of up to this many characters cannot be too large. */
  readonly safeSpan: number;
  readonly #maxRecordSize: number;
  #linesToSkip: number;
  #text: TextChunks | undefined;
  #started = false;
  #nextEvent = 0;
  /** The place of a fault that is not in one record. */
  #elsewhere: Partial<Place> | undefined;

  constructor(plan: FormatPlan, options: AnyReadOptions, settings: Partial<WindowSettings>) {
    this.plan = plan;
    this.options = options;
    this.line = options.firstLine ?? 1;
    this.#maxRecordSize = options.maxRecordSize ?? LIMITS.recordSize;
    this.safeSpan = Math.floor(this.#maxRecordSize / 8);
    this.#linesToSkip = plan.skipLines;
    this.lines = new LineFinder(plan.eol);
    this.emitter = new RowQueue(plan, options.onError !== undefined, (position) => this.#place(position));
    if (this.emitter.checker && options.jit !== false) this.emitter.checker.makeAdder = generateAdder;
    this.feeder = new WindowBuffer({
      encoding: plan.encoding,
      detects: true,
      hasLines: true,
      lineEnds: plan.eol?.at(-1) ?? "\r\n",
      bytePositions: false,
      binary: false,
      graphemes: false,
      skipBytes: 0,
      skipTrailingBytes: 0,
      ...settings,
    });
  }

  /** Reads the records that begin from `from` up to `until`, and gives where the first unread one begins. */
  protected abstract scan(from: number, until: number): number;

  /** Called with each new window, before any scan of it. */
  protected abstract watch(window: Window): void;

  /** Where a position of the current record is: its index in the window, its line and its column. */
  protected abstract locate(position: number | undefined): [index: number, line: number, column: number];

  /** What the file's head says is known, so that any record can be read. */
  get primed(): boolean {
    return this.#linesToSkip === 0;
  }

  /** The input has come as strings. */
  get takesText(): boolean {
    return this.#text !== undefined;
  }

  /** Records are numbered by their lines. */
  get hasLines(): boolean {
    return true;
  }

  /** Call only once `next` has given undefined. */
  push(chunk: Uint8Array | string): void {
    const { settings } = this.feeder;
    if (typeof chunk === "string" && !this.#text) {
      if (settings.binary) throw new TypeError('Cannot read a layout with "storage" from text: pass bytes');
      // Text has no encoding left, unless positions count its bytes or signs are in their zones.
      if (
        !this.#started && !settings.bytePositions &&
        !(settings.encoding?.ebcdic && this.plan.fields.some(isOverpunched))
      ) settings.encoding = utf8();
      this.#text = new TextChunks(settings.encoding ??= utf8());
    }
    if (this.#text && typeof chunk !== "string" && this.#text.encoding !== (this.plan.encoding ?? utf8())) {
      throw new TypeError("Cannot read both text and bytes in another encoding from one source");
    }
    this.#started = true;
    this.feeder.push(typeof chunk === "string" ? this.#text!.encode(chunk, false) : chunk);
  }

  end(): void {
    if (this.#text) this.feeder.push(this.#text.encode("", true));
    if (this.#text?.lacking === undefined) this.feeder.end();
  }

  /** Undefined when more input is needed, or when `done`. */
  next(): Batch | RecordError | undefined {
    const { events } = this.emitter;
    while (this.#nextEvent === events.length) {
      this.#nextEvent = events.length = 0;
      const window = this.done ? undefined : this.feeder.next();
      if (window) this.#guard(() => this.#read(window));
      else if (!this.done && this.#text?.lacking) this.#guard(() => this.#failOnLacking());
      else return undefined;
    }
    return events[this.#nextEvent++];
  }

  #guard(work: () => void): void {
    try {
      work();
    } catch (caught) {
      if (!(caught instanceof RecordError)) throw caught;
      this.failure = caught;
      this.done = true;
    }
    this.emitter.flush();
  }

  #read(window: Window): void {
    const { feeder, emitter } = this;
    emitter.watch(this.window = window);
    if (feeder.foreign) this.failAt(0, 0, new Fault("encoding", `expected text, found ${feeder.foreign}`));
    this.looksAhead = false;
    this.lines.watch(window, this.plan.skipTrailingLines);
    this.watch(window);
    const at = this.steering ? this.steering.scan(window) : this.scanRecords(0, Infinity);
    if (this.done) return;
    if (window.last) return this.#finish();
    const consumed = window.byteAt(at);
    // Trailing lines wait for the end of the input, and blank ones among them.
    const { skipTrailingLines } = this.plan;
    const most = this.#maxRecordSize + LINE_END_SLACK + (skipTrailingLines > 0 ? LIMITS.recordSize : 0);
    if (!this.looksAhead && window.bytes.length - consumed > most) this.#failOnSize(at);
    feeder.consume(consumed, this.looksAhead ? Infinity : most + 1);
  }

  /** Like `scan`, but passes over `skipLines` first. */
  scanRecords(from: number, until: number): number {
    const { lines } = this;
    for (; this.#linesToSkip > 0 && from < Math.min(until, lines.stop); this.#linesToSkip--) {
      const end = lines.find(from);
      if (end === UNFINISHED) break;
      this.checkSize(from, end);
      from = lines.next;
      this.line++;
    }
    return this.#linesToSkip > 0 ? from : this.scan(from, until);
  }

  #finish(): void {
    const { emitter, window } = this;
    this.done = true;
    this.#elsewhere = { words: "at the end of the input", line: Math.max(this.line - 1, 1), text: "" };
    emitter.start = emitter.end = window.text.length;
    emitter.type = undefined;
    if (this.feeder.cutShort) {
      emitter.reject(new Fault("length", 'expected the bytes of "skipBytes" and "skipTrailingBytes", found fewer'));
    }
    emitter.checker?.finish();
  }

  /** Makes the stretch between two indexes the current record. */
  protected begin(start: number, end: number): void {
    const { emitter } = this;
    if (end - start > this.safeSpan) this.checkSize(start, end);
    emitter.start = start;
    emitter.end = end;
    emitter.line = this.line;
    emitter.type = undefined;
  }

  isTooLarge(start: number, end: number): boolean {
    const { window } = this;
    if (end - start <= this.safeSpan) return false;
    const firstByte = window.byteAt(start);
    return window.byteAt(end) - firstByte > this.#maxRecordSize;
  }

  protected checkSize(start: number, end: number): void {
    if (this.isTooLarge(start, end)) this.#failOnSize(start);
  }

  #failOnSize(start: number): never {
    const cause = this.plan.format === "csv" ? "a quote that is not closed" : '"framing"';
    const problem = `expected a record of at most ${this.#maxRecordSize} bytes, found a larger one; ` +
      `the cause may be ${cause} or "eol", or else raise "maxRecordSize"`;
    this.failAt(start, start + Math.min(EXCERPT, this.safeSpan), new Fault("limit", problem));
  }

  #failOnLacking(): never {
    const problem = `found ${show(this.#text!.lacking)}, which ${this.#text!.encoding.name} lacks; check "encoding"`;
    this.window = this.emitter.window = Window.of("");
    this.window.base = this.feeder.base;
    this.failAt(0, 0, new Fault("encoding", problem));
  }

  /** Ends the input with a fault of the record that begins at `start`. */
  protected failAt(start: number, end: number, fault: Fault): never {
    Object.assign(this.emitter, { start, end, line: this.line, type: undefined });
    this.#elsewhere = {};
    this.emitter.fail(fault);
  }

  /** The fault of a record with invalid bytes at this index. */
  protected encodingFault(index: number): Fault {
    const { bytes, encoding } = this.window;
    const at = this.window.byteAt(index);
    const shown = showBytes(bytes.subarray(at, at + (encoding.kind === "utf-16" ? 2 : 1)));
    const hint = this.ebcdicHint() ?? `set "encoding"${encoding === utf8() ? ', such as "windows-1252"' : ""}`;
    return new Fault("encoding", `expected ${encoding.name}, found the invalid byte ${shown}; ${hint}`);
  }

  /** Advice, if the current record looks like EBCDIC and is not read as such. */
  protected ebcdicHint(): string | undefined {
    const { window, emitter } = this;
    if (window.encoding.ebcdic || window.encoding.kind === "multi-byte") return undefined;
    const bytes = window.bytes.subarray(window.byteAt(emitter.start), window.byteAt(emitter.end));
    return looksLikeEbcdic(bytes) ? 'the data looks like EBCDIC: set "encoding", such as "cp037"' : undefined;
  }

  /** The fault of a line that ends otherwise than `eol` says. */
  protected lineEndFault(start: number, end: number): Fault | undefined {
    const found = this.lines.strayBreak(start, end);
    if (found) {
      return new Fault("length", `expected lines that end in ${show(this.plan.eol)}, found ${found}; see "eol"`);
    }
  }

  #place(position: number | undefined): Place {
    const { window, emitter: { start, end, type, line: firstLine } } = this;
    const [index, line, column] = this.#elsewhere ? [start, firstLine, 1] : this.locate(position);
    const byteOffset = window.base + window.byteAt(index);
    const words = this.hasLines
      ? `at line ${line}, column ${column}`
      : `at record ${line}, column ${column} (byte offset ${byteOffset})`;
    const text = window.excerpt(start, end);
    return { words, line, column, byteOffset, recordType: type?.name, text, ...this.#elsewhere };
  }
}
