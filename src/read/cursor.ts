// The one owner of the place in the input: the window, the line number and the bounds of the current record.

import type { Plan } from "../layout/plan.ts";
import { Fault } from "../spec/fault.ts";
import { RECORD_SIZE } from "../spec/limits.ts";
import { type Place, recordError } from "../spec/messages.ts";
import type { AnyReadOptions } from "../spec/options.ts";
import type { RecordType } from "../structure/record_type.ts";
import { Window } from "../text/window.ts";
import { LineFinder } from "./lines.ts";

/** Characters shown of a record that is too large. */
const EXCERPT = 100;

/** A spot in the current record. `index` is that of the window. */
export type Spot = Pick<Place, "line" | "column" | "header" | "cell" | "found"> & { index: number };

export class Cursor {
  readonly lines: LineFinder;
  readonly maxRecordSize: number;
  /** A record of up to this many characters cannot be too large. */
  readonly safeSpan: number;
  readonly #plan: Plan;
  #window = new Window();
  #hasLines: boolean;
  #line: number;
  #start = 0;
  #end = 0;
  #type: RecordType | undefined;
  #regularUntil = -1;

  constructor(plan: Plan, options: AnyReadOptions) {
    this.#plan = plan;
    this.#hasLines = plan.hasLines;
    this.#line = options.firstLine ?? 1;
    this.lines = new LineFinder(plan.eol);
    this.maxRecordSize = options.maxRecordSize ?? RECORD_SIZE;
    this.safeSpan = Math.floor(this.maxRecordSize / 8);
  }

  get window(): Window {
    return this.#window;
  }

  /** Otherwise `line` counts records. */
  get hasLines(): boolean {
    return this.#hasLines;
  }

  get line(): number {
    return this.#line;
  }

  get record(): { start: number; end: number; type: RecordType | undefined } {
    return { start: this.#start, end: this.#end, type: this.#type };
  }

  watch(window: Window): void {
    this.#window = window;
    this.#regularUntil = -1;
    this.lines.watch(window);
  }

  /** For `auto` framing, once the file has turned out to have no lines. */
  countRecords(): void {
    this.#hasLines = false;
  }

  advance(lines: number): void {
    this.#line += lines;
  }

  /** Makes the stretch between two indexes the current record. */
  begin(start: number, end: number): void {
    this.checkSize(start, end);
    this.#start = start;
    this.#end = end;
    this.#type = undefined;
  }

  identify(type: RecordType | undefined): void {
    this.#type = type;
  }

  /** The first irregular code at or after `from`, which must not go back within a window. */
  regularUntil(from: number): number {
    return from > this.#regularUntil ? this.#regularUntil = this.#window.nextIrregular(from) : this.#regularUntil;
  }

  /** As `regularUntil`, for a format to which the width of a character is nothing. */
  validUntil(from: number): number {
    return this.#window.valid ? this.#window.text.length : this.regularUntil(from);
  }

  isTooLarge(start: number, end: number): boolean {
    if (end - start <= this.safeSpan) return false;
    const firstByte = this.#window.byteAt(start);
    return this.#window.byteAt(end) - firstByte > this.maxRecordSize;
  }

  checkSize(start: number, end: number): void {
    if (this.isTooLarge(start, end)) this.failOnSize(start);
  }

  failOnSize(start: number): never {
    const cause = this.#plan.format === "csv" ? "a quote that is not closed" : '"framing"';
    const fault = new Fault("limit", [`a record of at most ${this.maxRecordSize} bytes`, "a larger one"])
      .advise(`the cause may be ${cause} or "eol", or else raise "maxRecordSize"`, {
        eol: undefined,
        [this.#plan.format === "csv" ? "quote" : "framing"]: undefined,
      });
    this.failAt(start, start + Math.min(EXCERPT, this.safeSpan), fault);
  }

  /** Ends the input with a fault of the whole record between two indexes. */
  failAt(start: number, end: number, fault: Fault): never {
    [this.#start, this.#end, this.#type] = [start, end, undefined];
    throw recordError("parse", fault, this.place({ index: start, line: this.#line, column: 1 }));
  }

  place({ index, ...spot }: Spot): Place {
    const window = this.#window;
    const byteOffset = window.base + window.byteAt(index);
    const text = window.excerpt(this.#start, this.#end);
    return { ...spot, lacksLines: !this.#hasLines, byteOffset, recordType: this.#type?.name, text };
  }
}
