// Takes each record that has been read through order, totals and `decode`, and queues rows and errors in the
// order of the input.

import type { Plan } from "../layout/plan.ts";
import { asFault, Fault, type Place, type RecordError, recordError, type RecordErrorCode } from "../spec/errors.ts";
import { LIMITS } from "../spec/limits.ts";
import type { AnyReadOptions } from "../spec/options.ts";
import { lineWarning, type ReadWarning, type WarningCode } from "../spec/warnings.ts";
import { Checker, type CheckerClient, hasRules, type Nesting } from "../structure/checker.ts";
import type { Expectation, RawRecord } from "../structure/choose.ts";
import type { RecordType, Values } from "../structure/record_type.ts";
import type { EarlierRecords } from "../structure/references.ts";
import { detach, show } from "../text/show.ts";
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
  /** Hears of each record that is read singly, as every bad one is. */
  readonly onRecord?: (raw: RawRecord, cursor: Cursor, errors: RecordError[], earlier?: EarlierRecords) => void;
}

export class RowQueue {
  readonly columns: ColumnSink | undefined;
  readonly #settings: QueueSettings;
  readonly #cursor: Cursor;
  readonly #checker: Checker | undefined;
  readonly #place: (position: number | undefined) => Place;
  readonly #tagged: boolean;
  /** Otherwise the first error is thrown. */
  readonly #tolerant: boolean;
  readonly #strict: boolean;
  readonly #mindsShortLines: boolean;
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
    plan: Plan,
    options: AnyReadOptions,
    cursor: Cursor,
    settings: QueueSettings & Omit<CheckerClient, "report">,
  ) {
    const { place } = settings;
    const warn = ({ field, problem }: Fault) =>
      this.warn(lineWarning("rule", cursor.line, `${field ? `in field ${show(field)}, ` : ""}${problem}`));
    if (hasRules(plan)) this.#checker = new Checker(plan, { ...settings, warn, report: this.#report.bind(this) });
    this.columns = settings.columns;
    this.#settings = settings;
    this.#cursor = cursor;
    this.#place = place;
    this.#tagged = plan.tagged;
    this.#tolerant = options.onError !== undefined;
    this.#strict = plan.strict;
    this.#mindsShortLines = plan.strict && plan.format === "fixed";
    this.#listens = options.onWarning !== undefined;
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

  /** The rows of this window take so much more memory than their bytes that it has to end here. */
  get isFull(): boolean {
    return this.#missing.inWindow > MOST_MISSING_IN_WINDOW;
  }

  /** Counts values that the current record gets without having bytes for them. */
  countMissing(values: number): void {
    this.#missing.inWindow += values;
    if (!this.#settings.keepsRows || (this.#missing.inAll += values) <= LIMITS.missingValues) return;
    this.fail(
      new Fault("limit", `found short records that lack over ${LIMITS.missingValues} values in all; use read()`),
    );
  }

  /** Says which types may come next. */
  get order(): Expectation | undefined {
    return this.#checker;
  }

  /** Takes the current record, or what is wrong with it. */
  deliver({ type, finish }: Selection, result: Values | Fault, start: number, end: number): void {
    if (this.#muted) return;
    if (this.#checker) {
      if (!this.#check(this.#checker, type, result, end - start)) return;
    } else if (result instanceof Fault) return this.reject(result);
    let record = result as Values;
    try {
      if (finish) record = finish(record);
    } catch (caught) {
      return this.reject(asFault(caught));
    }
    if (this.#settings.tracksGroups) this.#nestings.push(this.#checker!.takeNesting());
    this.add(this.#tagged ? new Tagged(type.name, record) : record, start, end);
  }

  #check(checker: Checker, type: RecordType, result: Values | Fault, length: number): boolean {
    const record = result instanceof Fault ? undefined : result;
    let fault = record ? checker.judge(type, record) : result as Fault;
    let orderFault: Fault | undefined;
    if (!checker.enterPlainly(type)) {
      orderFault = checker.orderFault(type);
      checker.enter(type);
    }
    if (orderFault) {
      this.reject(orderFault);
      checker.doubtAll();
      // Its rules were checked against records that it may not belong with.
      if (record) fault = undefined;
    }
    if (
      fault?.code === "value" && this.#mindsShortLines && length < type.length && type.length < Infinity &&
      !type.shrinks
    ) {
      const problem =
        `${fault.problem}; the line has only ${length} of ${type.length} positions, so fields may have moved`;
      fault = Object.assign(fault, { problem });
    }
    if (fault) this.reject(fault);
    checker.count(type, record, !!(orderFault ?? fault));
    return !orderFault && !fault;
  }

  /** Counts the lines that continue the current record, after it has been taken. */
  countContinuations(lines: number): void {
    for (let n = 0; n < lines; n++) this.#checker?.countLine();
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
    return !this.#settings.tracksGroups && (this.#checker?.allowsRun(type) ?? true);
  }

  /** Checks records that `allowsRun`, and leaves in their place the rows of those before the first unusual one. */
  checkRun(type: RecordType, records: unknown[]): void {
    if (this.#checker) records.length = this.#checker.takeRun(type, records as Values[]);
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
    this.#settings.onRecord?.(raw, this.#cursor, this.#recordErrors.splice(0), this.#checker?.earlier);
  }

  /** Checks what waited for the end of the input. */
  finish(): void {
    this.#checker?.finish();
  }

  /** Takes a record whose type could not be told. */
  rejectUnknown(fault: Fault): void {
    this.reject(fault);
    this.#checker?.countUnknown();
  }

  reject(fault: Fault): void {
    if (!this.#muted) this.#report(fault, this.#place(fault.position));
  }

  #report(fault: Fault, place: Place): void {
    if (fault.follows) fault.cause ??= this.#lastError;
    const error = recordError("parse", fault, place);
    if (!this.#tolerant) throw error;
    if (!fault.follows) this.#lastError = error;
    this.#flush();
    this.#events.push(error);
    if (this.#settings.onRecord) this.#recordErrors.push(error);
  }

  /** Whether a guess would be heard, so that it is worth looking for. */
  get mindsGuesses(): boolean {
    return (this.#strict || this.#listens) && !this.#muted;
  }

  /** Tells of a guess at the current record. Under `strict` it gives the fault to reject the record with instead. */
  guess(
    code: WarningCode,
    errorCode: RecordErrorCode,
    problem: string,
    line: number = this.#cursor.line,
  ): Fault | undefined {
    if (this.#strict) return new Fault(errorCode, problem);
    this.warn(lineWarning(code, line, problem, this.#cursor.hasLines ? "line" : "record"));
  }

  warn(warning: ReadWarning): void {
    if (this.#muted || !this.#listens) return;
    this.#flush();
    this.#events.push({ ...warning, message: detach(warning.message) });
  }

  /** For a fault that leaves no way to go on. */
  fail(fault: Fault): never {
    throw recordError("parse", fault, this.#place(fault.position));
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
