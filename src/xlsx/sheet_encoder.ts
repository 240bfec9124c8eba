// An encoder whose output is a workbook. Each row is first written as its layout's text, which is dropped: so it gets
// the same defaults, totals, rules and errors as in any file.

import { type Item, itemsOf, membersOf, pathOfItem } from "../layout/members.ts";
import type { Plan } from "../layout/plan.ts";
import { asFault, asFound } from "../spec/fault.ts";
import type { WriteOptions } from "../spec/options.ts";
import { applyDerived } from "../structure/derived.ts";
import { type RecordType, type Slot, valueAt, type Values } from "../structure/record_type.ts";
import { CsvEncoder } from "../write/csv/encoder.ts";
import type { Encoder, WriterParts } from "../write/encoder.ts";
import { FixedEncoder } from "../write/fixed/encoder.ts";
import { eachValue, given } from "../write/prepare.ts";
import { type StoredCell, storedCell } from "./stored_cell.ts";
import type { SheetWriter, WorkbookWriter } from "./workbook_writer.ts";

/** `book` is not called before the first row is added. */
export function sheetEncoder(
  plan: Plan,
  options: WriteOptions,
  parts: WriterParts,
  { book, name }: { book: () => WorkbookWriter; name: string },
): Encoder {
  const TextEncoder = (plan.format === "csv" ? CsvEncoder : FixedEncoder) as typeof CsvEncoder;
  /** By type index, where the columns are not those of a CSV file. */
  const itemsByType = plan.format === "csv" && !plan.tagged ? undefined : [] as Item[][];
  const itemsOfType = (type: RecordType) => itemsByType![type.index] ??= itemsOf(membersOf(type));

  return new class extends TextEncoder {
    readonly #sheets = new Map<RecordType | undefined, SheetWriter>();
    #rendered: [type: RecordType | undefined, cells: StoredCell[]] = [undefined, []];

    protected override writeEdge(edge: "prologue" | "epilogue"): void {
      this.#dropText(() => super.writeEdge(edge));
      this.output.held = 0;
      if (edge === "prologue") return;
      if (this.#sheets.size === 0) this.#sheetOf(plan.types[0]);
      if (!itemsByType) this.#addLines(this.#sheetOf(plan.types[0]), options.epilogue, plan.skipTrailingLines, "-");
      this.output.append(book().end());
    }

    protected override render(type: RecordType, record: Values): void {
      super.render(type, record);
      this.#rendered = [type, itemsByType ? this.#itemCells(type, record) : this.#fileCells(type, record)];
    }

    /** Where the CSV file would have them. */
    #fileCells(type: RecordType, record: Values): StoredCell[] {
      const cells: StoredCell[] = [];
      const places = this.columns?.cellsByType[type.index];
      eachValue(type, record, (slot, position, value) => cells[places?.[position] ?? position] ??= cellOf(slot, value));
      return cells;
    }

    /** One for each item of the type, with signs and decimals back in their numbers. */
    #itemCells(type: RecordType, record: Values): StoredCell[] {
      applyDerived(type, record);
      return itemsOfType(type).map((item) => {
        const holder = valueAt(record, item.steps.slice(0, -1));
        const value = valueAt(record, item.steps);
        // What `when` leaves out is a symbol.
        if (typeof holder !== "object" || !(item.steps.at(-1)! in holder!) || typeof value === "symbol") return;
        try {
          return cellOf(item.slot, value);
        } catch (caught) {
          throw asFault(caught).within(pathOfItem(item), item.slot);
        }
      });
    }

    protected override write(row: unknown): void {
      this.#dropText(() => super.write(row));
      const [type, cells] = plan.types.length > 0 ? this.#rendered : [undefined, this.#untypedCells(row as Values)];
      this.#sheetOf(type).add(cells);
      if (this.count % 64 === 0) this.output.append(book().take());
    }

    #untypedCells(row: Values): StoredCell[] {
      return (this.columns?.names ?? Object.keys(row)).map((key, position) => {
        try {
          return storedCell(undefined, given(row, key));
        } catch (caught) {
          const step = this.columns ? key : `[${key}]`;
          throw Object.assign(asFault(caught), { position, found: asFound(given(row, key)) }).within(step);
        }
      });
    }

    #dropText(write: () => void): void {
      const { length } = this.output;
      write();
      this.output.cutTo(length);
    }

    #sheetOf(type: RecordType | undefined): SheetWriter {
      let sheet = this.#sheets.get(type);
      if (sheet) return sheet;
      this.#sheets.set(type, sheet = book().addSheet(type?.name ?? name));
      if (itemsByType) {
        sheet.addHeader(itemsOfType(type!).map(pathOfItem));
        return sheet;
      }
      this.#addLines(sheet, options.prologue, plan.skipLines);
      if (this.plan.header === true && this.columns) sheet.addHeader(this.columns.names);
      this.#addLines(sheet, undefined, this.plan.skipLinesAfterHeader);
      return sheet;
    }

    /** What stands where reading skips. */
    #addLines(sheet: SheetWriter, lines: WriteOptions["prologue"], count: number, otherwise = ""): void {
      for (let n = 0; n < count; n++) sheet.add([storedCell(undefined, lines?.[n] ?? otherwise)]);
    }
  }(plan as CsvEncoder["plan"], options, { ...parts, fast: undefined });
}

function cellOf({ field }: Slot, value: unknown): StoredCell {
  return storedCell(field, value === undefined ? field!.default : value);
}
