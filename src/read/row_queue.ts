// Takes each record that a format has read through order, totals and `decode`, and queues rows and
// errors in the order of the input.

import type { Plan } from "../layout/plan.ts";
import { asFault, Fault, type Place, type RecordError, recordError } from "../spec/errors.ts";
import { Checker, type ErrorReporter, hasRules } from "../structure/checker.ts";
import type { RecordType, Values } from "../structure/record_type.ts";
import { Window } from "../text/window.ts";
import { Batch, type Nesting, SPAN } from "./batch.ts";
import type { Selection } from "./selection.ts";

export class RowQueue implements ErrorReporter {
  readonly checker: Checker | undefined;
  readonly events: (Batch | RecordError)[] = [];
  /** Before a byte range begins, rows and their errors belong to another reader. */
  muted = false;
  tracksGroups = false;
  window: Window = new Window();
  /** The current record. */
  start = 0;
  end = 0;
  line = 1;
  type: RecordType | undefined;
  readonly place: (position: number | undefined) => Place;
  readonly #tagged: boolean;
  readonly #tolerant: boolean;
  #rows: unknown[] = [];
  #nestings: Nesting[] = [];
  #spanCount = 0;
  #spans: Float64Array = new Float64Array(16 * SPAN);

  /** Unless `tolerant`, the first error is thrown. */
  constructor(plan: Plan, tolerant: boolean, place: (position: number | undefined) => Place) {
    this.checker = hasRules(plan) ? new Checker(plan, this) : undefined;
    this.#tagged = plan.tagged;
    this.#tolerant = tolerant;
    this.place = place;
  }

  /** Takes the current record, or what is wrong with it. */
  deliver(type: RecordType, { finish }: Selection, result: Values | Fault): void {
    this.type = type;
    if (this.muted) return;
    if (this.checker) {
      if (!this.#check(this.checker, type, result)) return;
    } else if (result instanceof Fault) return this.reject(result);
    let record = result as Values;
    try {
      if (finish) record = finish(record);
    } catch (caught) {
      return this.reject(asFault(caught));
    }
    if (this.tracksGroups) {
      this.#nestings.push({ kept: this.checker!.kept, groups: this.checker!.groups });
      this.checker!.kept = Infinity;
    }
    this.add(this.#tagged ? { type: type.name, record } : record, this.start, this.end, this.line);
  }

  #check(checker: Checker, type: RecordType, result: Values | Fault): boolean {
    let orderFault: Fault | undefined;
    if (!checker.enterPlainly(type)) {
      orderFault = checker.orderFault(type);
      checker.enter(type);
      if (orderFault) this.reject(orderFault);
    }
    const rejected = result instanceof Fault;
    if (rejected) this.reject(result);
    checker.count(type, rejected ? undefined : result);
    return !orderFault && !rejected;
  }

  /** Takes a finished row. */
  add(row: unknown, start: number, end: number, line: number): void {
    const at = this.#spanCount;
    if (at === this.#spans.length) this.#growSpans();
    this.#spanCount = at + SPAN;
    const spans = this.#spans;
    spans[at] = start;
    spans[at + 1] = end;
    spans[at + 2] = line;
    this.#rows.push(row);
  }

  /** Takes the finished rows of records that are `stride` apart, each on a line of its own. */
  addRun(rows: unknown[], start: number, stride: number, length: number, line: number): void {
    let at = this.#spanCount;
    this.#spanCount += rows.length * SPAN;
    while (this.#spanCount > this.#spans.length) this.#growSpans();
    const spans = this.#spans;
    for (let n = 0; n < rows.length; n++, at += SPAN, start += stride) {
      spans[at] = start;
      spans[at + 1] = start + length;
      spans[at + 2] = line + n;
    }
    if (this.#rows.length === 0) this.#rows = rows;
    else for (const row of rows) this.#rows.push(row);
  }

  #growSpans(): void {
    const grown = new Float64Array(this.#spans.length * 2);
    grown.set(this.#spans);
    this.#spans = grown;
  }

  /** Begins a window. The batches before it no longer know their places. */
  watch(window: Window): void {
    this.window = window;
    this.#spanCount = 0;
  }

  /** Takes a record whose type could not be told. */
  rejectUnknown(fault: Fault): void {
    this.reject(fault);
    this.checker?.countUnknown();
  }

  reject(fault: Fault): void {
    if (!this.muted) this.report(fault, this.place(fault.position));
  }

  report(fault: Fault, place: Place): void {
    const error = recordError("parse", fault, place);
    if (!this.#tolerant) throw error;
    this.flush();
    this.events.push(error);
  }

  /** For a fault that leaves no way to go on. */
  fail(fault: Fault): never {
    throw recordError("parse", fault, this.place(fault.position));
  }

  flush(): void {
    const rows = this.#rows;
    if (rows.length === 0) return;
    this.events.push(
      new Batch(rows, this.#nestings, this.#spans.subarray(this.#spanCount - rows.length * SPAN), this.window),
    );
    this.#rows = [];
    this.#nestings = [];
  }
}
