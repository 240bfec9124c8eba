// What the encoders of both formats share. A row is written whole or not at all. Where types, order or
// totals matter, each record is read back, and the checker sees what a reader will see.

import { isObject } from "../layout/keys.ts";
import type { Plan } from "../layout/plan.ts";
import { SlotReader } from "../read/slot_reader.ts";
import { asFault, Fault, type Place, type RecordError, recordError } from "../spec/errors.ts";
import { LIMITS } from "../spec/limits.ts";
import type { WriteOptions } from "../spec/options.ts";
import { Checker, type CheckerClient, hasRules } from "../structure/checker.ts";
import { chooseType, type RawRecord, typeNames } from "../structure/choose.ts";
import { type RecordType, valueAt, type Values } from "../structure/record_type.ts";
import type { RunningTotal, TotalRule } from "../structure/totals.ts";
import type { EarlierRecords } from "../structure/references.ts";
import { detect } from "../text/detect.ts";
import { encodeText } from "../text/encode.ts";
import { type Encoding, utf8 } from "../text/encoding.ts";
import { show } from "../text/show.ts";
import { type Decimal, scaled } from "../values/number/decimal.ts";
import { asWritten, fill, fillByMatch, fillByRules, fillSequences, splitDerived } from "./filled_values.ts";
import { LineCheck } from "./line_check.ts";
import { Output } from "./output.ts";
import { prepare } from "./prepare.ts";
import { checkRecordSizes, checkSize } from "./size.ts";

/** By record number and rule, the final figures of totals that come before the records they cover. */
export type Figures = Map<string, Decimal>;

const MOST_FILLER = 100;

/** A fast path, which only ever saves time. Each member gives false for what it does not take. */
export interface FastWriter {
  /** Appends a row that needs no preparing, and its line end. */
  row(row: unknown): boolean;
  /** Fixed-width: appends a prepared record. */
  record?(type: RecordType, record: Values): boolean;
  /** Fixed-width: the values of a record that has been written, or undefined. */
  values?: ((type: RecordType, raw: never) => Values | undefined) | undefined;
}

export abstract class Encoder<FormatPlan extends Plan = Plan> {
  readonly plan: FormatPlan;
  readonly options: WriteOptions;
  readonly encoding: Encoding;
  readonly output: Output = new Output();
  /** Set by a caller that has all the rows. It is asked at most once. */
  foresee: (() => Figures) | undefined;
  /** The rows that caller has. */
  rows: readonly unknown[] | undefined;
  /** Set for a pass that only finds those figures. */
  survey: Figures | undefined;
  /** Rows taken so far, refused ones included. */
  protected count = 0;
  /** Asked once the first record, which needs a closer look, has been written. */
  makeFast: (() => FastWriter) | undefined;
  protected fast: FastWriter | undefined;
  /** The readers' generated code for rules and totals. */
  generators:
    | { adder: NonNullable<CheckerClient["makeAdder"]>; judge: NonNullable<CheckerClient["makeJudge"]> }
    | undefined;
  readonly eol: string;
  readonly lineCheck: LineCheck;
  readonly checker: Checker | undefined;
  #figures: Figures | undefined;
  #type: RecordType | undefined;
  /** The last record that got a total before all that it covers had come. */
  #lastGuess = 0;
  #begun = false;
  #ended = false;
  /** Errors that `onError` has yet to hear. */
  readonly errors: RecordError[] = [];

  constructor(plan: FormatPlan, options: WriteOptions) {
    this.plan = plan;
    this.options = options;
    this.encoding = plan.encoding ?? utf8();
    this.eol = plan.newline;
    this.lineCheck = new LineCheck(plan);
    this.checker = !hasRules(plan) ? undefined : new Checker(plan, {
      place: (position) => this.#place(position),
      report: this.#report.bind(this),
      makeAdder: (shares) => this.generators?.adder(shares),
      makeJudge: (rules, earlier) => this.generators?.judge(rules, earlier),
      onSettled: ({ rule, figure }, { line }) => this.survey?.set(this.#key(rule, line), figure),
    });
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
    this.count++;
    if (this.fast?.row(row)) return;
    const { output } = this;
    const mark = output.length;
    try {
      this.#type = undefined;
      this.write(row);
      this.fast ??= this.makeFast?.();
    } catch (caught) {
      output.cutTo(mark);
      this.#report(asFault(caught), this.#place(asFault(caught).position));
    }
  }

  /** Checks what waited for the last row. */
  end(): void {
    if (!this.#begun) this.#begin();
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
      throw recordError("write", asFault(caught), { ...this.#place(undefined), words, line: this.count || 1 });
    }
  }

  protected write(row: unknown): void {
    const { plan } = this;
    const checker = this.checker;
    const type = this.#type = this.#typeOf(row);
    const orderFault = checker?.orderFault(type);
    if (orderFault) throw orderFault;
    const record = prepare(type, plan.tagged ? (row as Values).record : row, undefined, checker?.earlier);
    fillByMatch(type, record);
    if (checker?.values) fillByRules(type, record, plan.valueRules[type.index], checker.values);
    if (checker) {
      fillSequences(type, record, checker.nextNumbers(type));
      this.#fillTotals(checker, type, record);
    }
    splitDerived(type, record);
    this.render(type, record);
    if (!plan.tagged && !checker) return;

    const raw = this.readBack();
    const seenAs = plan.tagged ? chooseType(plan, raw, checker) : type;
    if (seenAs !== type) {
      throw new Fault("no-match", `found values that would read back as a ${show(seenAs.name)} record`);
    }
    if (!checker) return;
    const seen = this.fast?.values?.(type, raw as never) ?? new SlotReader(raw, checker.earlier).read(type, type);
    const broken = checker.judge(type, seen);
    if (broken) throw broken;
    checker.enter(type);
    checker.count(type, seen);
    for (let n = this.continuations; n > 0; n--) checker.countLine();
  }

  #typeOf(row: unknown): RecordType {
    const { tagged, types } = this.plan;
    if (!tagged) return types[0]!;
    const name = isObject(row) ? row.type : undefined;
    const type = types.find((type) => type.name === name);
    if (type) return type;
    const found = show(isObject(row) ? name : row);
    throw new Fault("no-match", `expected { type, record } with the type ${typeNames(types)}, found ${found}`);
  }

  #fillTotals(checker: Checker, type: RecordType, record: Values): void {
    for (const { total, incomplete } of checker.nextTotals(type)) {
      const { target, contributions } = total.rule;
      const comesFirst = total.isEmpty;
      if (contributions[type.index]) total.tally.add(contributions[type.index]!, asWritten(type, record));
      const stated = valueAt(record, target.names);
      if (stated === undefined && incomplete) this.#lastGuess = this.count;
      if (stated === undefined) fill(record, target, incomplete ? this.#foreseen(total, comesFirst) : total.figure);
      const fault = incomplete || this.survey ? undefined : total.fault(valueAt(record, target.names));
      if (fault) throw fault;
    }
  }

  /** Without all the rows, the figure so far is written, and checked when the scope ends. */
  #foreseen(total: RunningTotal, comesFirst: boolean): Decimal {
    const { rule } = total;
    const final = this.#figures ? undefined : this.#withFiller(total);
    if (final) return final;
    this.#figures ??= this.foresee?.();
    if (this.#figures || !comesFirst || !this.plan.order) {
      // A survey only needs the record to be taken, and zero may be listed as null.
      const standIn = this.survey && rule.target.slot.field!.nulls.length > 0 ? scaled(1n, 0) : total.figure;
      return this.#figures?.get(this.#key(rule, this.count)) ?? standIn;
    }
    const problem = "found no value for a total of records that come later; give it, or pass the rows as an array";
    throw new Fault("total", problem, rule.target.position).within(rule.target.names.join("."));
  }

  /** Near the end only filler may be left, and counting that needs no pass over all rows. */
  #withFiller(total: RunningTotal): Decimal | undefined {
    const { rows, count, plan: { padding, types, tagged, format } } = this;
    const { over, contributions } = total.rule;
    // A row of CSV may yet turn out to take several lines, which all count.
    if (!rows || format === "csv" || over !== undefined) return undefined;
    // Where rows may be refused, it is not known which of them count.
    if (rows.length - count > (this.options.onError ? 0 : MOST_FILLER)) return undefined;
    const names = rows.slice(count).map((row) => tagged && isObject(row) ? row.type : undefined);
    const { unfilled } = this.checker!;
    while (padding && (names.length + 1 - unfilled) % padding.block !== 0) names.push(padding.type);
    const final = total.copy();
    for (const name of names) {
      const share = contributions[types.findIndex((type) => type.name === name)];
      if (share && (share.sums || share.minus || share.where.length > 0)) return undefined;
      if (share) final.tally.add(share, undefined);
    }
    return final.figure;
  }

  #key(rule: TotalRule, record: number): string {
    return `${record} ${this.plan.totals.indexOf(rule)}`;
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

  #place(position: number | undefined): Place {
    const { count, output } = this;
    return {
      words: this.#ended ? "at the end of the rows" : `in record ${count}`,
      line: Math.max(count, 1),
      column: (position ?? 0) + 1,
      byteOffset: output.taken + output.length,
      recordType: this.#type?.name,
    };
  }

  #report(fault: Fault, place: Place): void {
    if (fault.code === "total" && place.line === this.#lastGuess && (this.#ended || place.line < this.count)) {
      const problem = `${fault.problem}, the figure before later records came; give it, or pass the rows as an array`;
      fault = Object.assign(new Fault("total", problem), { field: fault.field });
    }
    const words = fault.field === undefined ? place.words.replace("in record ", "") : place.words;
    const error = recordError("write", fault, { ...place, words });
    if (!this.options.onError) throw error;
    this.errors.push(error);
  }
}

/** Throws a Fault for a character that the encoding lacks. */
export function encodeOrRefuse(text: string, encoding: Encoding): Uint8Array {
  const bytes = encodeText(text, encoding);
  if (typeof bytes !== "string") return bytes;
  const point = bytes.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0");
  throw new Fault("encoding", `found ${show(bytes)} (U+${point}), which ${encoding.name} lacks; see "encoding"`);
}
