import type { RecordError } from "../spec/errors.ts";
import type { Place } from "../spec/messages.ts";
import type { ReadWarning } from "../spec/warnings.ts";
import type { Nesting } from "../structure/checker.ts";
import type { Window } from "../text/window.ts";

/** Numbers that `spans` holds for each row: its start and end in the window, and its line. */
export const SPAN = 3;

/** What a decoder gives, in the order of the input. */
export type DecoderEvent = Batch | RecordError | ReadWarning;

/** Rows that follow each other in one window. Their places are known until the decoder goes on. */
export class Batch {
  readonly rows: unknown[];
  readonly nestings: Nesting[];
  /** Stays right when the caller has changed `rows`. */
  readonly length: number;
  readonly #spans: Float64Array;
  readonly #window: Window;

  constructor(rows: unknown[], nestings: Nesting[], spans: Float64Array, window: Window) {
    this.rows = rows;
    this.nestings = nestings;
    this.length = rows.length;
    this.#spans = spans;
    this.#window = window;
  }

  slice(from: number, to: number): Batch {
    const spans = this.#spans.subarray(from * SPAN);
    return new Batch(this.rows.slice(from, to), this.nestings.slice(from, to), spans, this.#window);
  }

  line(row: number): number {
    return this.#spans[row * SPAN + 2]!;
  }

  /** The window, and where the row begins and ends in it. */
  locate(row: number): [window: Window, start: number, end: number] {
    return [this.#window, this.#spans[row * SPAN]!, this.#spans[row * SPAN + 1]!];
  }

  text(row: number): string {
    return this.#window.excerpt(this.#spans[row * SPAN]!, this.#spans[row * SPAN + 1]!);
  }

  place(row: number): Place {
    const line = this.line(row);
    const byteOffset = this.#window.base + this.#window.byteAt(this.#spans[row * SPAN]!);
    return { line, byteOffset, text: this.text(row) };
  }
}
