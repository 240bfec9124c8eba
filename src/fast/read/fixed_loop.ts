// The hot path of fixed-width: finds a run of records that need nothing but building, and builds it.

import type { Decoder } from "../../read/decoder.ts";
import type { TypeReader } from "../../read/type_reader.ts";
import type { FixedPlan } from "../../layout/plan.ts";
import { CR, OTHER, skipBlanks, SPACE } from "../../text/codes.ts";
import type { Window } from "../../text/window.ts";
import { Line } from "../../read/fixed/line.ts";
import type { RunBuilder } from "./fixed_records.ts";

export class Runs {
  readonly #decoder: Decoder<FixedPlan>;
  readonly #reader: TypeReader<Line>;
  readonly #build: RunBuilder;
  readonly #line = new Line();
  /** The most records in the next run. A fault makes it small, since what follows one is worked on twice. */
  #longest = Infinity;

  constructor(decoder: Decoder<FixedPlan>, reader: TypeReader<Line>, build: RunBuilder) {
    this.#decoder = decoder;
    this.#reader = reader;
    this.#build = build;
  }

  /** Takes lines that begin before `until` and end by `regularUntil`, and gives where it stopped. */
  takeLines(window: Window, from: number, until: number, regularUntil: number): number {
    const { lines, plan: { comment, eol } } = this.#decoder;
    const { codes, text } = window;
    const { length } = this.#reader.type;
    const endsInReturn = codes[from + length] === CR;
    const lineEnd = endsInReturn ? "\r\n" : "\n";
    if ((eol ?? lineEnd) !== lineEnd || !text.startsWith(lineEnd, from + length)) return from;
    const stride = length + lineEnd.length;
    const lastEnd = Math.min(regularUntil, lines.stop - 1, endsInReturn ? Infinity : lines.nextReturn(from) - 1);
    const stop = Math.min(until, lastEnd - length + 1, from + this.#longest * stride);
    const commentCode = comment === undefined ? -1 : Math.min(comment.charCodeAt(0), OTHER);
    let at = from;
    for (; at < stop && text.indexOf("\n", at) === at + stride - 1; at += stride) {
      const first = codes[at]!;
      if (first === commentCode || (first <= SPACE && skipBlanks(codes, at, at + length) === at + length)) break;
      if (endsInReturn && text.indexOf("\r", at) !== at + length) break;
    }
    return this.#take(window, from, stride, (at - from) / stride);
  }

  /** The same for records without line ends. */
  takeUnbroken(window: Window, from: number, until: number): number {
    const { length } = this.#reader.type;
    const stop = Math.min(until, window.text.length - length + 1);
    return this.#take(window, from, length, Math.min(Math.ceil((stop - from) / length), this.#longest));
  }

  #take(window: Window, from: number, stride: number, count: number): number {
    if (count <= 0) return from;
    const decoder = this.#decoder;
    const { sink, type: { length } } = this.#reader;
    const rows = new Array(count);
    this.#line.set(window, from, from + length);
    const made = this.#build(this.#line, stride, rows, sink);
    if (made < count) rows.length = made;
    this.#longest = made < count ? made + 1 : this.#longest * 4;
    decoder.emitter.addRun(rows, from, stride, length, decoder.line);
    decoder.line += made;
    return from + made * stride;
  }
}
