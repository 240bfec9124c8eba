// `read --to xlsx`: takes sorted pieces, and writes a sheet for each record type that has rows.

import { planOf } from "../../layout/define.ts";
import { extraColumn, type Headers, type ReadRequest } from "../../print/output_format.ts";
import { printedTable } from "../../print/table.ts";
import { asFault } from "../../spec/fault.ts";
import { recordError } from "../../spec/messages.ts";
import { valueAt } from "../../structure/record_type.ts";
import type { Table } from "../../tables/table.ts";
import type { Field } from "../../values/field.ts";
import { type StoredCell, storedCell } from "../../xlsx/stored_cell.ts";
import type { SheetWriter, WorkbookWriter } from "../../xlsx/workbook_writer.ts";
import { BAD_DATA, Failure } from "../failure.ts";
import type { Output } from "../files/output.ts";
import type { Piece } from "../piece_makers.ts";

interface SheetColumn {
  name: string;
  steps: readonly (string | number)[];
  field?: Field | undefined;
}

interface Sheet {
  writer: SheetWriter;
  /** Empty for CSV without a header. */
  columns: readonly SheetColumn[];
}

export class Sheets {
  /** Of the first file that has any. */
  headers: Headers;
  readonly #book: WorkbookWriter;
  readonly #request: ReadRequest;
  readonly #tables: readonly Table[];
  readonly #output: Output;
  readonly #sheets: Sheet[] = [];

  constructor(book: WorkbookWriter, request: ReadRequest, tables: readonly Table[], output: Output) {
    if (output.isTerminal) throw new Failure("Cannot print a workbook on a terminal; add -o FILE");
    [this.#book, this.#request, this.#tables, this.#output] = [book, request, tables, output];
  }

  async add({ sorted = [], headers }: Piece): Promise<void> {
    this.headers ??= headers;
    const isOpen = this.#tables.length === 0 && !this.#request.select;
    const extra = isOpen ? headers?.find((name) => !this.headers!.includes(name)) : undefined;
    if (extra !== undefined) throw extraColumn(extra);
    // Sheets come in the order in which the file first has their types.
    const filled = [...sorted.entries()].filter(([, { rows }]) => rows.length > 0);
    for (const [n, { rows, lines }] of filled.sort(([, a], [, b]) => a.lines[0]! - b.lines[0]!)) {
      let at = 0;
      try {
        const { writer, columns } = this.#sheets[n] ??= this.#open(n);
        for (; at < rows.length; at++) writer.add(cellsOf(rows[at], columns));
      } catch (caught) {
        const place = { line: lines[at]!, recordType: this.#tables[n]?.name };
        throw new Failure(recordError("convert", asFault(caught), place).message, BAD_DATA);
      }
    }
    await this.#output.write(this.#book.take());
  }

  /** After a failure the workbook is not ended. */
  async during(work: () => Promise<void>): Promise<void> {
    await work();
    if (this.#sheets.length === 0) this.#open(0);
    await this.#output.write(this.#book.end());
  }

  #open(n: number): Sheet {
    const { spec, select } = this.#request;
    const type = this.#tables[n]?.name;
    const table = printedTable(planOf(spec), { type, select });
    const leaves = new Map(table?.leaves.get("")?.map((leaf) => [leaf.name, leaf]));
    const columns = [...new Set(table?.columns ?? select ?? this.headers)].map((name) => {
      const { steps = [name], slot } = leaves.get(name) ?? {};
      return { name, steps, field: slot?.decode ? undefined : slot?.field };
    });
    const writer = this.#book.addSheet(type ?? "Sheet1");
    if (columns.length > 0) writer.addHeader(columns.map(({ name }) => name));
    return { writer, columns };
  }
}

function cellsOf(row: unknown, columns: readonly SheetColumn[]): StoredCell[] {
  if (Array.isArray(row)) return row.map((cell) => storedCell(undefined, cell));
  return columns.map(({ name, steps, field }) => {
    const value = valueAt(row, steps);
    // A later file may lack a column with a name such as `constructor`, which every object inherits.
    if (value === null || value === undefined || !Object.hasOwn(row as object, steps[0]!)) return undefined;
    try {
      return storedCell(field, value);
    } catch (caught) {
      throw asFault(caught).within(name);
    }
  });
}
