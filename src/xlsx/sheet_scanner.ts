// Reads the text of `sheet_text.ts`. A cell that is a real number, date or boolean has no spelling, so the keys of a
// field that say how text is spelled do not apply to it.

import type { CsvPlan } from "../layout/plan.ts";
import { Row } from "../read/csv/row.ts";
import { CsvScanner } from "../read/csv/scanner.ts";
import type { Spot } from "../read/cursor.ts";
import type { LineFinder } from "../read/lines.ts";
import type { CsvReading } from "../read/parts.ts";
import { Fault } from "../spec/fault.ts";
import type { RecordType, Slot } from "../structure/record_type.ts";
import { Window } from "../text/window.ts";
import { type Field, isNumberType, isTemporalType } from "../values/field.ts";
import { decimalOf, decimalText } from "../values/number/decimal.ts";
import { readValue } from "../values/read_value.ts";
import { NO_RESULT } from "./sheet_cells.ts";
import { unspelled, withDecimals } from "./sheet_layout.ts";
import { kindOf, type ValueKind } from "./sheet_text.ts";

export class SheetScanner extends CsvScanner {
  readonly #reading: CsvReading;

  constructor(reading: CsvReading, namesColumns: boolean) {
    super(reading, namesColumns, new SheetCells(reading.plan, reading.cursor.lines));
    this.#reading = reading;
  }

  override locate(position: number | undefined, width: number | undefined): Spot {
    const spot = super.locate(position, width);
    const { raw } = this;
    let column = spot.cell ?? 1;
    while (!spot.cell && column < raw.length && raw.indexOf(column) <= spot.index) column++;
    return { ...spot, line: this.#reading.cursor.line, column };
  }
}

class SheetCells extends Row {
  readonly #plan: CsvPlan;

  constructor(plan: CsvPlan, lines: LineFinder) {
    super(plan, lines);
    this.#plan = plan;
  }

  override scan(from: number, mostBreaks?: number): boolean {
    if (!super.scan(from, mostBreaks)) return false;
    this.breaks = 0;
    // Arrays have no field to refuse an error.
    const givesArrays = this.#plan.header === false && this.#plan.types.length === 0;
    for (let cell = 0; givesArrays && cell < this.length && !this.fault; cell++) {
      if (this.#kindAt(cell) === "error") [this.fault, this.faultAt] = [this.#errorFault(cell), this.indexOf(cell)];
    }
    return true;
  }

  override get splitHint(): undefined {
    return undefined;
  }

  override value(slot: Slot, position: number, type: RecordType): unknown {
    const [field, cell] = [slot.field!, this.cellOf(position, type)];
    const kind = this.#kindAt(cell);
    if (!kind) return this.read(field, cell);
    const text = this.typedAt(cell);
    if (field.nulls.includes(text)) return null;
    if (kind === "error") throw this.#errorFault(cell);
    if (kind !== kindOfField(field)) return this.read(field, cell);
    const exact = field.type === "decimal" ? decimalText(withDecimals(decimalOf(text)!, field)) : text;
    return readValue(unspelled(field), Window.of(exact), 0, exact.length);
  }

  /** Quotes are not the user's, so they keep no blanks. */
  override read(field: Field, cell: number): unknown {
    if (field.type !== "string" || !this.#isQuoted(cell)) return super.read(field, cell);
    const text = this.typedAt(cell);
    return readValue(field, Window.of(text), 0, text.length);
  }

  #isQuoted(cell: number): boolean {
    return cell < this.length && this.indexOf(cell) < this.starts[cell]!;
  }

  #kindAt(cell: number): ValueKind | undefined {
    if (cell >= this.length || this.#isQuoted(cell)) return undefined;
    return kindOf(this.window.text.slice(this.starts[cell], this.ends[cell]));
  }

  #errorFault(cell: number): Fault {
    const found = this.typedAt(cell);
    const fault = new Fault("type", [
      "a value",
      found === NO_RESULT ? "a formula with no result" : `the error ${found}`,
    ]);
    return Object.assign(fault, { found }).with(found === NO_RESULT && ["a spreadsheet adds it on saving"]);
  }
}

function kindOfField({ type }: Field): ValueKind | undefined {
  return isNumberType(type) ? "number" : isTemporalType(type) ? "moment" : type === "boolean" ? type : undefined;
}
