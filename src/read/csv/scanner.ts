// Reads CSV: the head first, then a record from each row.

import { Decoder } from "../decoder.ts";
import { UNFINISHED } from "../lines.ts";
import { countsOnly } from "../selection.ts";
import { SlotReader } from "../slot_reader.ts";
import { TypeReader } from "../type_reader.ts";
import type { CsvPlan } from "../../layout/plan.ts";
import { asFault, Fault } from "../../spec/errors.ts";
import type { AnyReadOptions } from "../../spec/options.ts";
import { chooseType } from "../../structure/choose.ts";
import type { RecordType, Values } from "../../structure/record_type.ts";
import { SPACE } from "../../text/codes.ts";
import { detach, show } from "../../text/show.ts";
import type { Window } from "../../text/window.ts";
import { Conventions } from "../../values/conventions.ts";
import { rowBuilders } from "../../fast/read/csv_record.ts";
import { HeadFinder, isPassedOver } from "./head.ts";
import { headingsOf, matchHeader, renameRepeats, textFieldOf, typeOfNames } from "./header.ts";
import { PlainRows } from "../../fast/read/csv_loop.ts";
import { PLAIN, Row } from "./row.ts";
import { ConventionDetector } from "./convention_detector.ts";

export class CsvDecoder extends Decoder<CsvPlan> {
  protected readonly current: Row;
  readonly #table: SlotReader;
  readonly #readers: (TypeReader<Row> | undefined)[] = [];
  /** Empty where rows are arrays. */
  #types: readonly RecordType[];
  /** What `delimiter` or a `sep=` line says. */
  #declared: string | undefined;
  #atFirstLine = true;
  /** Set once the head has been read. */
  #settler: ConventionDetector | undefined;
  /** Under a header, the cells that a row must have and may have. */
  #width: [least: number, most: number] | undefined;
  #regularUntil = 0;
  /** Null where the layout or the dialect rules them out. */
  #plainRows: PlainRows | null | undefined;

  constructor(plan: CsvPlan, options: AnyReadOptions) {
    super(plan, options, {});
    this.current = new Row(plan, this.lines, textFieldOf(plan));
    this.#table = new SlotReader(this.current);
    this.#types = plan.types;
    this.#declared = plan.delimiter;
  }

  override get primed(): boolean {
    return super.primed && !!this.current.conventions?.closed;
  }

  protected override watch(window: Window): void {
    this.current.watch(window);
    this.#regularUntil = window.nextIrregular(0);
  }

  protected override locate(position: number | undefined): [index: number, line: number, column: number] {
    const { emitter, lines, window } = this;
    const row = this.current;
    let index = position === undefined ? emitter.start : row.indexOf(row.cellOf(position, emitter.type));
    if (position === undefined && row.fault) index = row.faultAt;
    let line = emitter.line;
    let lineStart = emitter.start;
    for (; line < emitter.line + row.breaks && lines.find(lineStart) < index; line++) lineStart = lines.next;
    const before = window.text.slice(lineStart, index);
    return [index, line, before.length - (before.match(/[\u{10000}-\u{10ffff}]/gu)?.length ?? 0) + 1];
  }

  protected override scan(at: number, until: number): number {
    if (!this.#settler) at = this.#readHead(at, until);
    const settler = this.#settler;
    if (!settler) return at;
    const { lines, plan: { comment }, window: { text } } = this;
    const row = this.current;
    for (const stop = Math.min(until, lines.stop); at < stop;) {
      if (this.#plainRows && !this.emitter.muted) {
        if (at > this.#regularUntil) this.#regularUntil = this.window.nextIrregular(at);
        if ((at = this.#plainRows.take(at, stop, this.#regularUntil)) >= stop) break;
      }
      if (comment !== undefined && text.startsWith(comment, at)) {
        const end = lines.find(at);
        if (end === UNFINISHED) break;
        this.checkSize(at, end);
        this.line++;
        at = lines.next;
        continue;
      }
      if (!row.scan(at)) break;
      this.begin(at, row.end);
      if (!this.#isSkipped(at)) {
        if (!settler.done && !settler.prepare(at)) {
          this.looksAhead = true;
          break;
        }
        this.take(at);
        if (this.#plainRows === undefined && settler.done) this.#plainRows = this.#createPlainRows();
      }
      this.line += row.breaks + 1;
      at = row.next;
    }
    return at;
  }

  /** Whether the scanned row counts as blank, and blank rows are passed over. */
  #isSkipped(start: number): boolean {
    const row = this.current;
    if (!this.plan.skipBlankLines || (row.ends[0]! > start && this.window.codes[start]! > SPACE)) return false;
    if (this.#types.length > 0) return row.isBlank;
    return row.length === 1 && row.isBlank && row.textAt(0) === "";
  }

  protected take(start: number): void {
    const { emitter } = this;
    const row = this.current;
    this.#checkText(start);
    if (this.#types.length === 0) {
      if (row.fault) emitter.reject(row.fault);
      else if (!emitter.muted) {
        emitter.add(this.options.copyStrings ? row.whole().map(detach) : row.whole(), start, row.end, this.line);
      }
      return;
    }
    let type: RecordType;
    try {
      type = this.#choose();
    } catch (caught) {
      return emitter.rejectUnknown(row.fault ?? asFault(caught));
    }
    const reader = this.#readers[type.index] ??= this.#createReader(type);
    const [least] = this.#width ?? [type.leastLength];
    const result: Values | Fault = row.fault ?? this.#lengthFault(type) ??
      reader.read(row, this.#table, row.length >= least);
    emitter.deliver(type, reader, result);
  }

  #choose(): RecordType {
    return this.plan.tagged ? chooseType(this.plan, this.current, this.emitter.checker) : this.#types[0]!;
  }

  #createPlainRows(): PlainRows | null {
    const [type] = this.#types;
    if (!type || this.plan.tagged) return null;
    const reader = this.#readers[0] ??= this.#createReader(type);
    return PlainRows.create(this, this.current, reader, this.#width?.[1] ?? type.length);
  }

  #createReader(type: RecordType): TypeReader<Row> {
    const cells = this.current.cellsByType?.[type.index];
    return new TypeReader(type, this, rowBuilders(type, cells));
  }

  /** Gives the scanned row a fault for invalid bytes or a stray line end, which outranks any other. */
  #checkText(start: number): void {
    const row = this.current;
    if (this.plan.eol !== undefined && !row.fault && row.kinds[row.length - 1] === PLAIN) {
      row.fault = this.lineEndFault(row.starts[row.length - 1]!, row.end);
      row.faultAt = start;
    }
    if (row.end <= this.#regularUntil) return;
    this.#regularUntil = this.window.nextIrregular(row.end);
    const invalidAt = this.window.findInvalid(start, row.end);
    if (invalidAt < 0) return;
    row.fault = this.encodingFault(invalidAt);
    row.faultAt = invalidAt;
  }

  #lengthFault(type: RecordType): Fault | undefined {
    const row = this.current;
    const { lengthCheck } = this.plan;
    let least = this.#width?.[0] ?? type.leastLength;
    let most = this.#width?.[1] ?? type.length;
    if ((row.length === least && !type.shrinks) || lengthCheck === "none") return undefined;
    if (type.shrinks) {
      try {
        this.#table.read(type, countsOnly(type));
      } catch (caught) {
        return asFault(caught);
      }
      least = most = this.#table.extent;
    }
    const used = lengthCheck === "exact" || row.length <= most ? row.length : row.usedLength();
    if (row.length >= least && used <= most) return undefined;
    const mayBeTitle = most === 1 && this.#width ? ' "skipLines",' : "";
    const hint = used > most ? `a cell that holds ${show(row.delimiter)} needs quotes; see${mayBeTitle}` : "see";
    row.fault = new Fault("length", `expected ${least} cells, found ${used}; ${hint} "delimiter" and "lengthCheck"`);
    row.faultAt = row.indexOf(most);
    return row.fault;
  }

  /** Gives where the first row begins; or, without setting the settler, where to go on later. */
  #readHead(at: number, until: number): number {
    const { plan, lines } = this;
    const row = this.current;
    while (at < Math.min(until, lines.stop) && this.#isPreamble(at)) {
      at = lines.next;
      this.line++;
    }
    if (at >= Math.min(until, lines.stop) || lines.find(at) === UNFINISHED) return at;
    const head = new HeadFinder(this, row, plan.types.map((type) => headingsOf(type)), this.#declared).find(at);
    this.looksAhead = !head;
    if (!head) return at;
    row.delimiter = head.delimiter;
    if (head.fault) this.failAt(at, lines.find(at), head.fault);
    if (plan.header === true && !row.scan(head.start)) return at;

    this.line += head.lines;
    at = head.start;
    if (plan.header === true) {
      this.begin(at, row.end);
      this.#checkText(at);
      if (row.fault) this.emitter.fail(row.fault);
      this.#useHeader(row.whole().map(detach));
      this.line += row.breaks + 1;
      at = row.next;
    } else if (plan.header) {
      this.begin(at, at);
      row.length = row.breaks = 0;
      this.#useHeader(plan.header);
    }
    row.conventions = new Conventions(plan.fields, head.delimiter);
    this.#settler = new ConventionDetector(this, row, () => {
      const type = this.#choose();
      return row.fault ?? this.#lengthFault(type) ?? type;
    });
    return at;
  }

  /** Takes a `sep=` line, or a comment or blank line above the header or the first row. */
  #isPreamble(start: number): boolean {
    const { plan, window: { text } } = this;
    const end = this.lines.find(start);
    if (end === UNFINISHED) return false;
    this.checkSize(start, end);
    const line = text.slice(start, end);
    const separator = this.#atFirstLine ? /^("?)sep=([^\p{L}\p{N}"])\1[,;\t]*$/iu.exec(line)?.[2] : undefined;
    this.#atFirstLine = false;
    this.#declared ??= separator;
    if (separator !== undefined) return true;
    if (plan.header === true) return isPassedOver(this, this.current, start);
    return (plan.skipBlankLines && line === "") || (plan.comment !== undefined && line.startsWith(plan.comment));
  }

  #useHeader(given: readonly string[]): void {
    const { plan, emitter, options: { select } } = this;
    const named = given.slice(0, Math.max(given.findLastIndex((name) => name !== "") + 1, 1));
    const names = this.headers = plan.renameDuplicates ? renameRepeats(named) : named;
    const untyped = this.#types.length === 0;
    try {
      if (untyped) this.#types = [typeOfNames(names, plan)];
    } catch (caught) {
      emitter.fail(asFault(caught));
    }
    const all = untyped ? names : [...names, ...given.slice(names.length)];
    const { cellsByType, fault } = matchHeader(this.#types.map((type) => headingsOf(type)), all);
    const unknown = untyped ? select?.find((name) => !names.includes(name)) : undefined;
    if (fault) emitter.fail(fault);
    if (unknown !== undefined) emitter.fail(new Fault("header", `found no column ${show(unknown)} for "select"`));
    this.current.cellsByType = cellsByType;
    const least = cellsByType.flat().reduce((most, cell) => Math.max(most, cell + 1), names.length);
    this.#width = [least, untyped && plan.lengthCheck !== "exact" ? least : given.length];
  }
}
