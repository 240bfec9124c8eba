// Takes each record that has been read through order, totals and `decode`, and queues rows and errors in the
// order of the input.

import type { Plan } from "../layout/plan.ts";
import type { RecordError } from "../spec/errors.ts";
import { asFault, Fault } from "../spec/fault.ts";
import { LIMITS } from "../spec/limits.ts";
import { lineWarning, type Place, recordError } from "../spec/messages.ts";
import type { AnyReadOptions } from "../spec/options.ts";
import type { Checker, CheckerClient, Nesting } from "../structure/checker.ts";
import type { Expectation, RawRecord } from "../structure/choose.ts";
import type { RecordType, Values } from "../structure/record_type.ts";
import type { EarlierRecords } from "../structure/references.ts";
import { Batch, type DecoderEvent, SPAN } from "./batch.ts";
import type { ColumnSink } from "./columns.ts";
import type { Cursor } from "./cursor.ts";
import { plainConstructor } from "./plain_constructor.ts";
import type { Selection } from "./selection.ts";

const MOST_MISSING_IN_WINDOW = 2 ** 20;

const Tagged = /* @__PURE__ */ plainConstructor(function (this: Values, type: string | undefined, record: unknown) {
  this.type = type;
  this.record = record;
});

export interface QueueSettings {
  /** The caller holds all rows at once. */
  readonly keepsRows?: boolean;
  /** Gets the values of every row. */
  readonly columns?: ColumnSink;
  /** Batches say where their rows stand among the groups of `order`. */
  readonly tracksGroups?: boolean;
  /** A fault with a `partial` record is queued in place of its row, for the caller to add to and to report. */
  readonly queuesFaults?: boolean;
  /** Hears of each record that is read singly, as every bad one is. */
  readonly onRecord?: (raw: RawRecord, cursor: Cursor, errors: RecordError[], earlier?: EarlierRecords) => void;
}

/** What follows the records through order, totals and rules. `record_checks.ts` has it. */
export interface Checks {
  readonly checker: Checker;
  /** The last record of an order that ends in `...` has come. */
  readonly isOver: boolean;
  /** Takes the current record, or what is wrong with it. Gives it finished, unless it is rejected. */
  pass(selection: Selection, result: Values | Fault, length: number): Values | undefined;
  takeUnknown(): void;
  allowsRun(type: RecordType): boolean;
}

export class RowQueue {
  readonly columns: ColumnSink | undefined;
  /** Where a fault of the current record is. */
  readonly place: CheckerClient["place"];
  readonly #settings: QueueSettings;
  readonly #cursor: Cursor;
  readonly #checks: Checks | undefined;
  readonly #tagged: boolean;
  /** Otherwise the first error is thrown. */
  readonly #tolerant: boolean;
  readonly #strict: boolean;
  readonly #listens: boolean;
  #muted = false;
  #rowCount = 0;
  #lastError: RecordError | undefined;
  /** Values made up for what short records lack: since the window began, and in all. */
  #missing = { inWindow: 0, inAll: 0 };
  readonly #events: DecoderEvent[] = [];
  #taken = 0;
  readonly #recordErrors: RecordError[] = [];
  #rows: unknown[] = [];
  #nestings: Nesting[] = [];
  #spanCount = 0;
  #spans: Float64Array = new Float64Array(16 * SPAN);

  constructor(
    { plan, options, cursor }: { plan: Plan; options: AnyReadOptions; cursor: Cursor },
    settings: QueueSettings,
    place: CheckerClient["place"],
    checksFor: (queue: RowQueue) => Checks | undefined,
  ) {
    this.columns = settings.columns;
    this.place = place;
    this.#settings = settings;
    this.#cursor = cursor;
    this.#tagged = plan.tagged;
    this.#tolerant = options.onError !== undefined;
    this.#strict = plan.strict;
    this.#listens = options.onWarning !== undefined;
    this.#checks = checksFor(this);
  }

  /** Before a byte range begins, rows and their errors belong to another reader. */
  get muted(): boolean {
    return this.#muted;
  }

  mute(muted: boolean): void {
    this.#muted = muted;
  }

  get keepsRows(): boolean {
    return !!this.#settings.keepsRows;
  }

  get rowCount(): number {
    return this.#rowCount + this.#rows.length;
  }

  /** This window has to end here: its rows take so much more memory than their bytes, or it `isOver`. */
  get isFull(): boolean {
    return this.#missing.inWindow > MOST_MISSING_IN_WINDOW || this.isOver;
  }

  get isOver(): boolean {
    return !!this.#checks?.isOver;
  }

  /** Counts values that the current record gets without having bytes for them. */
  countMissing(values: number): void {
    this.#missing.inWindow += values;
    if (!this.#settings.keepsRows || (this.#missing.inAll += values) <= LIMITS.missingValues) return;
    this.fail(
      new Fault("limit", `found short records that lack over ${LIMITS.missingValues} values in all`).advise(
        "use read()",
      ),
    );
  }

  /** Says which types may come next. */
  get order(): Expectation | undefined {
    return this.#checks?.checker;
  }

  /** Takes the current record, or what is wrong with it. */
  deliver(selection: Selection, result: Values | Fault, start: number, end: number): void {
    if (this.#muted) return;
    const { type } = selection;
    const checks = this.#checks;
    if (!checks && result instanceof Fault) return this.reject(result);
    const record = checks ? checks.pass(selection, result, end - start) : this.finished(selection, result as Values);
    if (!record) return;
    if (this.#settings.tracksGroups) this.#nestings.push(checks!.checker.takeNesting());
    this.add(this.#tagged ? new Tagged(type.name, record) : record, start, end);
  }

  /** The record after `decode`. Undefined if that has had it rejected. */
  finished({ finish }: Selection, record: Values): Values | undefined {
    try {
      return finish ? finish(record) : record;
    } catch (caught) {
      this.reject(asFault(caught));
    }
  }

  /** Counts the lines that continue the current record, after it has been taken. */
  countContinuations(lines: number): void {
    for (let n = 0; n < lines; n++) this.#checks?.checker.countLine();
  }

  /** Takes a finished row that begins on the cursor's line. */
  add(row: unknown, start: number, end: number): void {
    const at = this.#reserveSpans(1);
    const spans = this.#spans;
    spans[at] = start;
    spans[at + 1] = end;
    spans[at + 2] = this.#cursor.line;
    // V8 does not inline a `push` that may change the kind of the array.
    this.#rows[this.#rows.length] = row;
    this.columns?.add(row);
  }

  /** Takes the finished rows of records that are `stride` apart, each on a line of its own. */
  addAll(rows: unknown[], start: number, stride: number, length: number): void {
    const { line } = this.#cursor;
    let at = this.#reserveSpans(rows.length);
    const spans = this.#spans;
    for (let n = 0; n < rows.length; n++, at += SPAN, start += stride) {
      spans[at] = start;
      spans[at + 1] = start + length;
      spans[at + 2] = line + n;
    }
    if (this.#rows.length === 0) this.#rows = rows;
    else for (const row of rows) this.#rows.push(row);
    if (this.columns && rows[0] !== this.columns) { for (const row of rows) this.columns.add(row); }
  }

  allowsRun(type: RecordType): boolean {
    return !this.#settings.tracksGroups && (this.#checks?.allowsRun(type) ?? true);
  }

  /** Checks records that `allowsRun`, and leaves in their place the rows of those before the first unusual one. */
  checkRun(type: RecordType, records: unknown[]): void {
    if (this.#checks) records.length = this.#checks.checker.takeRun(type, records as Values[]);
    if (this.#tagged) { for (let n = 0; n < records.length; n++) records[n] = new Tagged(type.name, records[n]); }
  }

  #reserveSpans(rows: number): number {
    const at = this.#spanCount;
    if ((this.#spanCount += rows * SPAN) > this.#spans.length) {
      const grown = new Float64Array(this.#spanCount * 2);
      grown.set(this.#spans);
      this.#spans = grown;
    }
    return at;
  }

  /** The batches before it no longer know their places. */
  beginWindow(): void {
    this.#spanCount = this.#missing.inWindow = 0;
    // Arrays that have grown old in the wait for input would keep their rows from V8's quick collections.
    this.#rows = [];
    this.#nestings = [];
  }

  endRecord(raw: RawRecord): void {
    this.#settings.onRecord?.(raw, this.#cursor, this.#recordErrors.splice(0), this.order?.earlier);
  }

  /** Checks what waited for the end of the input. */
  finish(): void {
    this.#checks?.checker.finish();
  }

  /** Takes a record whose type could not be told. */
  rejectUnknown(fault: Fault): void {
    this.reject(fault);
    this.#checks?.takeUnknown();
  }

  reject(fault: Fault): void {
    const { start, end } = this.#cursor.record;
    if (this.#settings.queuesFaults && fault.partial) this.add(fault, start, end);
    else if (!this.#muted) this.report(fault, this.place);
  }

  report(fault: Fault, place: Place | CheckerClient["place"]): void {
    if (fault.follows) fault.cause ??= this.#lastError;
    const error = recordError("parse", fault, place);
    if (!this.#tolerant) throw error;
    if (!fault.follows) this.#lastError = error;
    this.#flush();
    this.#events.push(error);
    if (this.#settings.onRecord) this.#recordErrors.push(error);
  }

  /** Whether a guess would be heard, so that it is worth looking for. */
  get reportsWarnings(): boolean {
    return (this.#strict || this.#listens) && !this.#muted;
  }

  /** Tells of a guess at the current record. Under `strict` it gives the fault to reject the record with instead. */
  guess(doubt: Fault, line?: number): Fault | undefined {
    if (this.#strict) return doubt;
    this.warn(doubt, line);
  }

  warn(doubt: Fault, line: number = this.#cursor.line): void {
    if (this.#muted || !this.#listens) return;
    this.#flush();
    this.#events.push(lineWarning(doubt, line, !this.#cursor.hasLines));
  }

  /** For a fault that leaves no way to go on. */
  fail(fault: Fault): never {
    throw recordError("parse", fault, this.place);
  }

  take(): DecoderEvent | undefined {
    this.#flush();
    if (this.#taken < this.#events.length) return this.#events[this.#taken++];
    this.#taken = this.#events.length = 0;
  }

  #flush(): void {
    const rows = this.#rows;
    if (rows.length === 0) return;
    const spans = this.#spans.subarray(this.#spanCount - rows.length * SPAN);
    this.#events.push(new Batch(rows, this.#nestings, spans, this.#cursor.window));
    this.#rowCount += rows.length;
    this.#rows = [];
    this.#nestings = [];
  }
}
