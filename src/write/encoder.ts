// What the encoders of both formats share. A row is written whole or not at all. Where types, order or
// totals matter, each record is read back, and the checker sees what a reader will see.

import { isObject } from "../layout/keys.ts";
import type { Plan } from "../layout/plan.ts";
import { SlotReader } from "../read/slot_reader.ts";
import type { RecordError } from "../spec/errors.ts";
import { asFault, Fault } from "../spec/fault.ts";
import { LIMITS } from "../spec/limits.ts";
import { type Place, recordError } from "../spec/messages.ts";
import type { WriteOptions } from "../spec/options.ts";
import type { Checker } from "../structure/checker.ts";
import { chooseType, type RawRecord, typeNames } from "../structure/choose.ts";
import type { RecordType, Values } from "../structure/record_type.ts";
import type { EarlierRecords } from "../structure/references.ts";
import { detect } from "../text/detect.ts";
import { type Encoding, utf8 } from "../text/encoding.ts";
import { show } from "../text/show.ts";
import { encodeOrRefuse } from "./encode_text.ts";
import { fillByMatch } from "./filled_values.ts";
import type { Store } from "./fixed/stored.ts";
import { LineCheck } from "./line_check.ts";
import { Output } from "./output.ts";
import { prepare } from "./prepare.ts";
import { checkRecordSizes, checkSize } from "./size.ts";

/** A fast path, which only ever saves time. Each member gives false for what it does not take. */
export interface FastWriter {
  /** Appends a row that needs no preparing, and its line end. */
  row(row: unknown): boolean;
  /** Fixed-width: appends a prepared record. */
  record?(type: RecordType, record: Values): boolean;
  /** Fixed-width: the values of a record that has been written, or undefined. */
  values?: ((type: RecordType, raw: never) => Values | undefined) | undefined;
}

/** What follows the written records through order, totals and rules. `record_checks.ts` has it. */
export interface WriteChecks {
  readonly checker: Checker;
  /** A row has been refused, and those after it each need a look. */
  readonly isWary: boolean;
  /** Under `recompute`, it keeps back the filler that ends the rows. */
  readonly recomputer: { holdsBack(row: unknown): boolean; endRows(filler: number): void } | undefined;
  /** Throws a Fault if a record of this type cannot come next. */
  admit(type: RecordType): void;
  /** Fills in what the record leaves out. Throws a Fault. */
  fill(type: RecordType, record: Values): void;
  /** Takes the values that a reader will find. Throws a Fault. */
  take(type: RecordType, seen: Values): void;
  /** Takes note that the current row was refused. */
  refuse(type: RecordType | undefined, error: RecordError): void;
}

/** What an encoder is made of. It imports none of these, so that an entry point pays only for those that it hands in. */
export interface WriterParts {
  /** For layouts with order, totals or rules. */
  checks?(encoder: Encoder): WriteChecks | undefined;
  /** Asked once the first record, which needs a closer look, has been written. */
  fast?: ((encoder: Encoder) => FastWriter) | undefined;
  /** For fields that are not stored as text. */
  readonly store?: Store;
  /** For `strict` CSV: how many records the bytes hold, or the first fault in their shape. */
  readAlone?(plan: Plan, bytes: Uint8Array): number | Fault;
}

export abstract class Encoder<FormatPlan extends Plan = Plan> {
  readonly plan: FormatPlan;
  readonly options: WriteOptions;
  readonly encoding: Encoding;
  readonly output: Output = new Output();
  readonly eol: string;
  readonly lineCheck: LineCheck;
  /** Errors that `onError` has yet to hear. */
  readonly errors: RecordError[] = [];
  protected readonly parts: WriterParts;
  readonly #checks: WriteChecks | undefined;
  #fast: FastWriter | undefined;
  #count = 0;
  #type: RecordType | undefined;
  #begun = false;
  #ended = false;

  constructor(plan: FormatPlan, options: WriteOptions, parts: WriterParts) {
    this.plan = plan;
    this.options = options;
    this.parts = parts;
    this.encoding = plan.encoding ?? utf8();
    this.eol = plan.newline;
    this.lineCheck = new LineCheck(plan);
    this.#checks = parts.checks?.(this);
  }

  /** Rows taken so far, refused ones included. */
  get count(): number {
    return this.#count;
  }

  get checker(): Checker | undefined {
    return this.#checks?.checker;
  }

  protected get fast(): FastWriter | undefined {
    return this.#fast;
  }

  /** Appends the prepared record. Throws a Fault. */
  protected abstract render(type: RecordType, record: Values): void;

  /** The record that `render` has just appended, as a reader would find it. */
  protected abstract readBack(): RawRecord;

  protected get earlier(): EarlierRecords | undefined {
    return this.checker?.earlier;
  }

  /** The lines that continue that record. */
  protected get continuations(): number {
    return 0;
  }

  /** Appends what comes before the first record, or after the last. */
  protected writeEdge(edge: "prologue" | "epilogue"): void {
    const count = edge === "prologue" ? this.plan.skipLines : this.plan.skipTrailingLines;
    const given = this.options[edge];
    if (edge === "prologue" && this.writesMark) this.output.append(this.encoded("\ufeff"));
    // Blank lines at the end would not count as trailing ones.
    if (!Array.isArray(given)) return this.writePlaceholders(edge === "prologue" ? "" : "-", count);
    for (const line of given) {
      this.output.append(this.encoded(line + this.eol));
      if (edge === "prologue") this.lineCheck.remember(line);
    }
  }

  /** Appends lines that a reader is to pass over. */
  protected writePlaceholders(text: string, count: number): void {
    if (count === 0) return;
    const line = this.encoded(text + this.eol);
    checkSize(count, "skipped lines", Math.floor(LIMITS.recordSize / line.length));
    for (let n = 0; n < count; n++) this.output.append(line);
  }

  protected get writesMark(): boolean {
    return this.plan.bom ?? this.encoding.kind === "utf-16";
  }

  /** Throws a RecordError for a row that is refused, unless there is an `onError`. */
  add(row: unknown): void {
    if (!this.#begun) this.#begin();
    if (this.#checks?.recomputer?.holdsBack(row)) return;
    this.#count++;
    if (!this.#checks?.isWary && this.#fast?.row(row)) return;
    const mark = this.output.length;
    try {
      this.#type = undefined;
      this.write(row);
      this.#fast ??= this.parts.fast?.(this);
    } catch (caught) {
      this.output.cutTo(mark);
      const error = this.report(asFault(caught));
      this.#checks?.refuse(this.#type, error);
    }
  }

  /** Checks what waited for the last row. */
  end(): void {
    if (!this.#begun) this.#begin();
    this.#checks?.recomputer?.endRows(this.checker!.unfilled);
    for (let n = this.checker?.unfilled ?? 0; n > 0 && !this.checker!.orderFault(); n--) {
      this.add({ type: this.plan.padding!.type, record: {} });
    }
    this.#type = undefined;
    this.#ended = true;
    this.checker?.finish();
    this.#guard(() => this.writeEdge("epilogue"));
    this.output.cutTo(Math.max(this.output.length - this.output.held, 0));
    this.output.held = 0;
  }

  #begin(): void {
    this.#begun = true;
    this.#guard(() => {
      checkRecordSizes(this.plan);
      if (!this.plan.finalEol) this.output.held = this.encoded(this.eol).length;
      this.writeEdge("prologue");
    });
  }

  #guard(work: () => void): void {
    try {
      work();
    } catch (caught) {
      const words = this.#ended ? "at the end" : "at the start";
      throw recordError("write", asFault(caught), { ...this.place(undefined), words });
    }
  }

  protected write(row: unknown): void {
    const { plan, checker } = this;
    const checks = this.#checks;
    const type = this.#type = this.#typeOf(row);
    checks?.admit(type);
    const record = prepare(type, plan.tagged ? (row as Values).record : row, undefined, checker?.earlier);
    fillByMatch(type, record);
    checks?.fill(type, record);
    this.render(type, record);
    if (!plan.tagged && !checks) return;

    const raw = this.readBack();
    const seenAs = plan.tagged ? chooseType(plan, raw, checker) : type;
    if (seenAs !== type) {
      throw new Fault("no-match", `found values that would read back as a ${show(seenAs.name)} record`);
    }
    checks?.take(
      type,
      this.#fast?.values?.(type, raw as never) ?? new SlotReader(raw, checker!.earlier).read(type, type),
    );
    for (let n = this.continuations; n > 0; n--) checker?.countLine();
  }

  #typeOf(row: unknown): RecordType {
    const { tagged, types } = this.plan;
    if (!tagged) return types[0]!;
    const name = isObject(row) ? row.type : undefined;
    const type = types.find((type) => type.name === name);
    if (type) return type;
    const found = show(isObject(row) ? name : row);
    throw new Fault("no-match", [`{ type, record } with the type ${typeNames(types)}`, found]);
  }

  /** Throws a Fault for a character that the encoding lacks. */
  protected encoded(text: string): Uint8Array {
    return encodeOrRefuse(text, this.encoding);
  }

  /** Throws a Fault for a character that the encoding lacks. Text in UTF-8 must be well formed. */
  append(text: string): void {
    if (this.encoding === utf8()) this.output.appendUtf8(text);
    else this.output.append(this.encoded(text));
  }

  /** Whether these bytes, if they begin the file, would make a reader take it for something else. */
  protected misleads(bytes: Uint8Array): boolean {
    const found = detect(bytes, true, this.plan.encoding)!;
    return found.markLength > 0 || found.foreign !== undefined || found.encoding.name !== this.encoding.name;
  }

  /** In CSV, the column that a position of the type is in. */
  protected columnAt(_position: number, _type: RecordType | undefined): Pick<Place, "header" | "cell"> {
    return {};
  }

  /** Where a fault of the current row is. */
  place(at: Partial<Pick<Fault, "position" | "field">> | undefined): Place {
    const { count, output } = this;
    const position = at?.position;
    return {
      words: this.#ended ? "at the end of the rows" : at?.field === undefined ? `${count}` : `in record ${count}`,
      line: Math.max(count, 1),
      column: (position ?? 0) + 1,
      byteOffset: output.taken + output.length,
      recordType: this.#type?.name,
      ...position !== undefined && this.columnAt(position, this.#type),
    };
  }

  /** Throws the error, unless there is an `onError`. By default the fault is one of the current row. */
  report(fault: Fault, place?: Place): RecordError {
    const error = recordError("write", fault, place ?? ((one) => this.place(one)));
    if (!this.options.onError) throw error;
    this.errors.push(error);
    return error;
  }
}
