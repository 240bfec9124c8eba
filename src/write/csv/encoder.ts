// Writes CSV rows.

import type { CsvPlan } from "../../layout/plan.ts";
import { headingsOf } from "../../read/csv/header_match.ts";
import { asFault, asFound, Fault } from "../../spec/fault.ts";
import { LIMITS } from "../../spec/limits.ts";
import { type Place, wordsOf } from "../../spec/messages.ts";
import type { WriteOptions } from "../../spec/options.ts";
import { KEPT, type RecordType, type Values } from "../../structure/record_type.ts";
import { trimBlanks } from "../../text/codes.ts";
import { show } from "../../text/show.ts";
import { HEAD_ROWS, isContinental } from "../../values/conventions.ts";
import { type Field, hasConvention, isNumberType } from "../../values/field.ts";
import { Encoder, type WriterParts } from "../encoder.ts";
import { IF_BLANK_LINES } from "../line_check.ts";
import { eachValue, given, isRow } from "../prepare.ts";
import { checkSize } from "../size.ts";
import { CellWriter, refuseSecondText } from "./cell.ts";
import { type Columns, columnsOf, LoneRow } from "./columns.ts";
import { continuedRow } from "./continued.ts";

export class CsvEncoder extends Encoder<CsvPlan> {
  readonly cells: CellWriter;
  readonly #continental: boolean;
  #columns: Columns | undefined;
  /** Without fields: the keys of the rows. */
  #keys: Set<string> | undefined;
  /** Fields whose point a reader is sure of, and those that the current row makes so. */
  readonly #settled = new Set<Field>();
  #settling: Field[] = [];
  #line = "";
  /** The header line, once it is written. */
  #header: string | undefined;
  #row: LoneRow | undefined;
  #isFirstLine = true;

  constructor(plan: CsvPlan, options: WriteOptions, parts: WriterParts) {
    super(plan, options, parts);
    this.cells = new CellWriter(plan);
    this.#continental = isContinental(plan.fields, this.cells.delimiter);
    if (Array.isArray(plan.header)) this.#keys = new Set(plan.header);
  }

  protected override writeEdge(edge: "prologue" | "epilogue"): void {
    const { plan } = this;
    super.writeEdge(edge);
    if (edge === "epilogue") return;
    if (plan.types.length > 0 && plan.header !== false) this.#columns = columnsOf(plan);
    if (plan.header === true) return this.#columns && this.#writeHeader(this.#columns.names);
    const names = plan.header ||
      (plan.tagged ? [] : plan.types.flatMap((type) => headingsOf(type)).map(({ names }) => names[0]!));
    if (names.length > 1) this.lineCheck.rememberNames(names, this.cells.delimiter, plan.quote);
  }

  #writeHeader(names: readonly string[]): void {
    const texts = this.#appendUntyped(names.map((name) => [name, name]), true);
    this.lineCheck.checkPattern(this.#header = this.#line);
    this.writePlaceholders("", this.plan.skipLinesAfterHeader);
    this.lineCheck.remember(this.#line);
    this.lineCheck.rememberNames(texts, this.cells.delimiter, this.plan.quote);
  }

  /** Under a header, once a row has been written. */
  get columns(): Columns | undefined {
    return this.#columns ?? (this.#keys && { names: [...this.#keys], cellsByType: [] });
  }

  protected override write(row: unknown): void {
    const { types, header } = this.plan;
    if (types.length > 0) return super.write(row);
    if (header === false) {
      if (Array.isArray(row) && row.length > 0) return void this.#appendUntyped([...row.entries()]);
      throw new Fault("type", ["an array of one or more cells", show(row)]);
    }
    if (!isRow(row)) {
      throw new Fault("type", ["an object", show(row)]).with(
        Array.isArray(row) && ['arrays need "header": false', { header: false }],
      );
    }
    const own = Object.keys(row);
    const keys = this.#keys ?? new Set(own);
    const extra = own.find((key) => !keys.has(key) && row[key] !== undefined);
    if (extra !== undefined) throw new Fault("unknown-column", "found a key that the header lacks").within(extra);
    const wasFirstLine = this.#isFirstLine;
    try {
      if (!this.#keys) {
        if (!own.at(-1)) {
          throw new Fault("missing-column", "expected a last key that is not empty, to make the header from");
        }
        if (this.plan.numbersEmptyHeaders && keys.has("")) {
          throw new Fault("read-back", 'found an empty key, which "emptyHeaders" would read back as another').as(
            "header",
          );
        }
        this.#writeHeader(own);
      }
      this.#appendUntyped([...keys].map((key) => [key, given(row, key)]));
    } catch (caught) {
      this.#isFirstLine = wasFirstLine;
      if (!this.#keys) this.#header = undefined;
      throw caught;
    }
    this.#keys = keys;
  }

  /** Gives the texts of the cells. */
  #appendUntyped(entries: [string | number, unknown][], isHeader = false): string[] {
    const texts: string[] = [];
    const cells = entries.map(([key, value], position) => {
      try {
        const text = texts[position] = this.cells.untypedText(value);
        return isHeader ? this.cells.cell(text) : this.cells.valueCell(undefined, value, text);
      } catch (caught) {
        throw Object.assign(asFault(caught), { position, found: asFound(value) }).within(
          typeof key === "number" ? `[${key}]` : key,
        );
      }
    });
    this.#appendRow(texts, cells, this.cells.mustBeBare(entries[0]![1]));
    if (!isHeader) this.#checkRow();
    return texts;
  }

  protected override render(type: RecordType, record: Values): void {
    const places = this.#columns?.cellsByType[type.index];
    const texts: string[] = [];
    const cells: string[] = [];
    let startsBare = false;
    const put = (cell: number, text: string, field?: Field, value: unknown = text) => {
      refuseSecondText(texts[cell], text);
      cells[cell] = this.cells.valueCell(field, value, texts[cell] = text);
      if (cell === 0) startsBare = this.cells.mustBeBare(value);
    };
    for (const { target, position, equals } of type.tests) {
      if (!target && equals?.length === 1) put(position, equals[0] as string);
    }
    this.#settling = [];
    let endsInText = false;
    const extent = eachValue(type, record, ({ field, takesRest }, position, value) => {
      const cell = places ? places[position]! : position;
      if (value === undefined && texts[cell] !== undefined) return;
      if (value === undefined) value = field!.default;
      const text = this.cells.textOf(field!, value);
      if (this.mayBeInDoubt(field!)) this.#checkPoint(field!, text);
      if (takesRest) [texts[cell], cells[cell], endsInText] = [text, text, true];
      else put(cell, text, field, value ?? null);
    });
    const length = Math.max(this.#columns?.names.length ?? (type.shrinks ? extent : type.leastLength), cells.length, 1);
    checkSize(length, "cells in a row", LIMITS.values);
    const filled = (list: string[], blank: () => string) => Array.from({ length }, (_, cell) => list[cell] ?? blank());
    if (this.plan.hasParts) this.#appendParts(filled(cells, () => ""), endsInText, record[KEPT]);
    else this.#appendRow(filled(texts, () => ""), filled(cells, () => this.cells.cell("")), startsBare);
    this.#checkRow();
    if (this.count <= HEAD_ROWS) { for (const field of this.#settling) this.#settled.add(field); }
  }

  /** The reader's own scanner says whether the row reads back. */
  #appendParts(cells: string[], endsInText: boolean, kept: unknown): void {
    this.#line = continuedRow(this.plan, cells, endsInText, kept);
    const row = this.readBack();
    const last = cells.length - 1;
    const textOf = (cell: number) =>
      endsInText && cell === last ? row.parts!.textFrom(cell, row.indexOf(cell)) : row.textAt(cell);
    const changed = cells.findIndex((text, cell) => textOf(cell) !== text);
    if (changed >= 0 || row.isBlank || cells[0] === this.plan.continuation || row.next < this.#line.length) {
      const problem = `found ${show(cells[changed] ?? this.#line)}, which would not read back`;
      throw new Fault("read-back", problem, Math.max(changed, 0)).see("terminator", "continuation");
    }
    this.append(this.#line + this.eol);
  }

  protected override columnAt(position: number, type: RecordType | undefined): Pick<Place, "header" | "cell"> {
    const { names, cellsByType } = this.columns ?? {};
    const cell = (type && cellsByType?.[type.index]?.[position]) ?? position;
    return { header: names?.[cell], cell: cell + 1 };
  }

  protected override get continuations(): number {
    return this.#row?.parts?.continuations ?? 0;
  }

  /** Among semicolons or decimal commas, `1.234` may mean a thousand times as much. */
  mayBeInDoubt(field: Field): boolean {
    const hasPoint = field.type === "float" || field.type === "decimal" ||
      (isNumberType(field.type) && !!field.decimals);
    return this.#continental && hasPoint && hasConvention(field) && (field.decimals ?? 3) === 3;
  }

  #checkPoint(field: Field, text: string): void {
    if (!/\d\.\d/.test(text) || field.nulls.includes(text)) return;
    if (!/^\D*[1-9]\d{0,2}\.\d{3}\D*$/.test(text)) this.#settling.push(field);
    else if (!this.#settled.has(field)) {
      throw new Fault("ambiguous", `found ${show(text)}, whose point a reader could take for a group mark`).advise(
        'set "decimalMark"',
        { "field.decimalMark": undefined },
      );
    }
  }

  /** With `startsBare`, the first cell cannot take quotes. */
  #appendRow(texts: readonly string[], cells: string[], startsBare: boolean): void {
    const { comment, types, header, skipBlankLines } = this.plan;
    const join = () => cells.join(this.cells.delimiter) + (this.plan.trailingDelimiter ? this.cells.delimiter : "");
    let line = join();
    const mayBeBlank = types.length > 0 || header !== false || cells.length === 1;
    const isBlank = skipBlankLines && mayBeBlank && cells.every((cell) => trimBlanks(cell) === "");
    const isPassedOver = isBlank || (comment !== undefined && line.startsWith(comment));
    const misleads = line.startsWith("\ufeff") || (this.#isFirstLine && (/^sep=/i.test(line) || this.#misleads(line)));
    if ((isPassedOver || misleads) && (startsBare || (isBlank && !this.plan.quote))) {
      const why = isBlank ? "is blank" : "a reader would not take for a row";
      throw new Fault("read-back", `found the line ${show(line)}, which ${why}`).with(isBlank && IF_BLANK_LINES);
    }
    if ((isPassedOver || misleads) && !this.plan.quote) {
      throw new Fault("read-back", `found the line ${show(line)}, which needs a "quote" to be taken for a row`);
    }
    // To PostgreSQL, such a line is the end of the data.
    if (isPassedOver || misleads || (line === "\\." && this.plan.quote && !startsBare)) {
      cells[0] = this.cells.cell(texts[0]!, true);
      line = join();
    }
    const stillHidden = (comment !== undefined && line.startsWith(comment)) ||
      (this.#isFirstLine && (/^"sep=."[,;\t]*$/i.test(line) || this.#misleads(line)));
    if (stillHidden) {
      throw new Fault("read-back", `found the line ${show(line)}, which a reader would not take for a row`);
    }
    this.append((this.#line = line) + this.eol);
    this.#isFirstLine = false;
  }

  /** Refuses the row just appended if a reader would pass over it, or refuse it under `strict`. */
  #checkRow(): void {
    const { plan, eol } = this;
    const line = this.#line;
    this.lineCheck.check(line);
    if (!plan.strict) return;
    // Only the header and a cell of several lines can be in doubt.
    const isFirst = this.#header && !this.#keys && plan.types.length === 0;
    if (!isFirst && !/[\r\n]/.test(line) && !line.includes(eol)) return;
    const text = (this.#header === undefined ? "" : this.#header + eol) + line + eol;
    const fault = this.parts.readAlone!(
      { ...plan, delimiter: isFirst ? plan.delimiter : this.cells.delimiter },
      this.encoded(text),
    );
    if (fault instanceof Fault) {
      throw new Fault(fault.reason, `found a row that "strict" refuses: ${wordsOf({ ...fault, hints: [] })}`).as(
        fault.code,
      ).with(...fault.hints);
    }
  }

  #misleads(line: string): boolean {
    return this.output.taken + this.output.length === 0 && this.misleads(this.encoded(line + this.eol));
  }

  protected override readBack(): LoneRow {
    if (!this.#row) {
      this.#row = new LoneRow(this.plan, this.cells.delimiter);
      this.#row.cellsByType = this.#columns?.cellsByType;
    }
    return this.#row.scanText(this.#line);
  }
}
