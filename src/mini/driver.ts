// The push decoder of ./mini: it gathers chunks into windows for the format's scanner, and queues rows and errors.
// A bad record is an error that `onError` may hear. A doubt about the file as a whole ends the reading.

import type { CsvPlan, Plan } from "../layout/plan.ts";
import { assign } from "../read/assign.ts";
import { Cursor, type Spot } from "../read/cursor.ts";
import type { RecordError } from "../spec/errors.ts";
import { asFault, Fault, together } from "../spec/fault.ts";
import { recordError } from "../spec/messages.ts";
import type { Values } from "../structure/record_type.ts";
import { detect } from "../text/detect.ts";
import { isValid, utf8 } from "../text/encoding.ts";
import { UnicodeDecoder } from "../text/unicode_decoder.ts";
import type { Field } from "../values/field.ts";
import type { MiniField } from "./field.ts";
import { withEntryPoint } from "./keys.ts";
import type { CsvKeys, FixedKeys, MiniReadOptions } from "./types.ts";

/** Few rows are alive at once, so V8 keeps its young generation small: an edge function has little memory. */
const WINDOW_SIZE = 16 * 1024;
/** An unfinished record past this size is scanned again only once it has grown by a quarter, which keeps time linear. */
const LONG_RECORD = 1024;

/** Of the engine's plan, it has only the members that the parts in use read. */
export interface MiniPlan extends Omit<CsvPlan, "format"> {
  readonly format: "csv" | "fixed";
  readonly spec: CsvKeys & Omit<FixedKeys, "fields">;
  readonly fields: readonly MiniField[];
  /** Makes the function that reads the whole records of the driver's window, and gives where the next begins. */
  scanner(driver: Driver): () => number;
}

export class Driver {
  readonly plan: MiniPlan;
  readonly cursor: Cursor;
  /** The scanner sets this while later rows may show that it has misread those in the queue. */
  waits = false;
  /** Where a position of the current record is, or without one the record's own fault. */
  locate!: (position: number | undefined) => Spot;
  readonly #queue: unknown[] = [];
  /** How much of the queue need not wait. */
  #sure = 0;
  readonly #scan: () => number;
  #strings = 0;
  /** Text has no encoding left. */
  #isText: boolean | undefined;
  /** The first half of a pair of surrogates that ended the last string. */
  #half = "";
  #decoder: UnicodeDecoder | undefined;
  #buffer = new Uint8Array(0);
  #held = 0;
  #left = 0;
  #base = 0;
  #mayBeUtf8 = false;
  #blankLine: RecordError | undefined;

  constructor(plan: MiniPlan, options: MiniReadOptions) {
    this.cursor = new Cursor((this.plan = plan) as Plan, options);
    this.#scan = plan.scanner(this);
  }

  /** Gives rows and errors, a window at a time. Without a chunk, the input has ended. */
  *take(chunk?: Uint8Array | string): Generator<unknown[]> {
    const last = chunk === undefined;
    const isText = typeof chunk === "string";
    if (chunk && this.plan.encoding && (this.#isText ??= isText) !== isText) {
      throw new TypeError("Cannot read both text and bytes");
    }
    if (isText) this.#strings++;
    let at = 0;
    do {
      const piece = chunk instanceof Uint8Array
        ? chunk.subarray(at, at += WINDOW_SIZE)
        : this.#encode((chunk ?? "").slice(at, at += WINDOW_SIZE), last);
      try {
        this.#push(piece, last);
      } catch (caught) {
        yield this.#queue.slice(0, this.#sure);
        throw caught;
      }
      yield this.#queue.splice(0, last ? Infinity : this.#sure);
      this.#sure = 0;
    } while (at < chunk?.length!);
  }

  #encode(piece: string, last: boolean): ArrayLike<number> {
    const text = this.#half + piece;
    this.#half = !last && /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : "";
    const runs = text.slice(0, text.length - this.#half.length).split(/\p{Cs}/u).map((run) =>
      new TextEncoder().encode(run)
    );
    // A lone surrogate becomes a byte that no UTF-8 has.
    return runs[1] ? runs.flatMap((run) => [0xff, ...run]).slice(1) : runs[0]!;
  }

  #push(bytes: ArrayLike<number>, last: boolean): void {
    const { cursor, plan } = this;
    const held = this.#held + bytes.length;
    if (held > this.#buffer.length) {
      const before = this.#buffer;
      (this.#buffer = new Uint8Array(held * 2)).set(before);
    }
    this.#buffer.set(bytes, this.#held);
    this.#held = held;
    if (!last && this.#left > LONG_RECORD && held < this.#left * 1.25) return;
    let foreign: string | undefined;
    if (!this.#decoder) {
      const found = detect(this.#buffer.subarray(0, held), last, this.#isText ? utf8() : plan.encoding);
      if (!found) return;
      this.#decoder = new UnicodeDecoder(found.encoding, false, false);
      this.#mayBeUtf8 = !found.encoding.kind.startsWith("utf-");
      foreign = found.foreign;
      this.#drop(found.markLength);
    }
    const window = this.#decoder.decode(this.#buffer.subarray(0, this.#held), last);
    window.base = this.#base;
    cursor.watch(window);
    if (foreign) cursor.failAt(0, 0, new Fault("not-text", ["text", foreign]));
    const isOneLine = last && window.base === 0 && !/[\r\n]/.test(window.text);
    if (isOneLine && this.#strings > (/\.(csv|tsv|txt|dat|gz)$/i.test(window.text) ? 0 : 1)) {
      cursor.failAt(0, 0, new Fault("lines", ["a file's text", "a path, or lines without their ends"]));
    }
    const at = this.#scan();
    // A CR may be waiting for its LF.
    cursor.checkSize(at, cursor.lines.stop - 1);
    if (!last) this.#drop(window.byteAt(at));
  }

  #drop(count: number): void {
    this.#buffer.copyWithin(0, count, this.#held);
    this.#base += count;
    this.#left = this.#held -= count;
  }

  /** Takes the current record, which is blank. `mayBeRecord` if it could as well be one. */
  passBlank(mayBeRecord: boolean): void {
    if (!mayBeRecord || this.plan.spec.skipBlankLines) return;
    this.#blankLine ??= this.errorOf(
      new Fault("blank-line", "found a blank line that may be a record").see("skipBlankLines"),
    );
  }

  /** Makes the stretch between two indexes the current record, and gives the index of its first invalid byte or -1. */
  begin(start: number, end: number): number {
    const { cursor, cursor: { window } } = this;
    if (this.#blankLine) throw this.#blankLine;
    cursor.begin(start, end);
    if (this.#mayBeUtf8 && /[^\0-\x7f]/.test(window.slice(start, end))) {
      this.#mayBeUtf8 = false;
      if (isValid(window.bytes.subarray(window.byteAt(start), window.byteAt(end)), utf8(), true)) {
        cursor.failAt(
          start,
          end,
          new Fault("encoding", [window.encoding.name, "what looks like UTF-8"]).see("encoding"),
        );
      }
    }
    return end > cursor.validUntil(start) ? window.findInvalid(start, end) : -1;
  }

  encodingFault(): Fault {
    return new Fault("encoding", `found bytes that are not ${this.cursor.window.encoding.name}`).see("encoding");
  }

  /** The current record, in a copy of `template`; or the faults of all its fields. */
  record(fields: readonly Field[], template: Values, valueOf: (field: Field, n: number) => unknown): Values | Fault {
    const record = { ...template };
    let faults: Fault | undefined;
    for (let n = 0; n < fields.length; n++) {
      const field = fields[n]!;
      try {
        assign(record, n, field.name, valueOf(field, n));
      } catch (caught) {
        const fault = asFault(caught).within(field.name, field);
        fault.position = this.plan.types[0]?.slots[n]?.start ?? n;
        if (fault.reason === "ambiguous") this.fail(fault);
        faults = together(faults, fault);
      }
    }
    return faults ?? record;
  }

  add(result: Values | Fault): void {
    const count = this.#queue.push(result instanceof Fault ? this.errorOf(result) : result);
    if (!this.waits) this.#sure = count;
  }

  errorOf(fault: Fault): RecordError {
    return recordError("parse", withEntryPoint(fault), ({ position, field }) => {
      const spot = this.locate(position);
      return this.cursor.place(field === undefined ? { ...spot, found: undefined } : spot);
    });
  }

  fail(fault: Fault): never {
    throw this.errorOf(fault);
  }
}

export function mixedLineEnds(): Fault {
  return new Fault("line-end", "found mixed line ends").see("eol");
}
