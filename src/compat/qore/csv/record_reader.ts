// Makes the values and the record of a row whose type is known.

import { assign } from "../../../read/assign.ts";
import { Fault } from "../../../spec/fault.ts";
import { blankRecord } from "../../../structure/record_type.ts";
import type { Reporter } from "../errors.ts";
import { type NotedKeys, noteNumbers, numberNames } from "../number_keys.ts";
import { type CellReader, cellReader } from "./cells.ts";
import { type Column, SINGLE } from "./columns.ts";
import type { ReaderOptions } from "./reading.ts";

export class RecordReader {
  readonly type: string;
  /** Undefined for a row that fits no type. Its cells are its values, by their numbers. */
  readonly #columns: readonly Column[] | undefined;
  readonly #readers: readonly CellReader[];
  readonly #blank: Record<string, null>;
  readonly #numberNames: NotedKeys;
  readonly #numberIndexes: NotedKeys;

  constructor(type: string, columns: readonly Column[] | undefined, reading: ReaderOptions) {
    this.type = type;
    this.#columns = columns;
    columns ??= [];
    this.#readers = columns.map((column) => cellReader(column, reading));
    this.#blank = blankRecord(columns);
    this.#numberNames = numberNames(columns);
    this.#numberIndexes = new Set(columns.flatMap(({ type }, index) => type === "number" ? [index] : []));
  }

  /** Runs each column's `code`. */
  values(cells: readonly string[], reporter: Reporter): readonly unknown[] {
    const columns = this.#columns;
    if (!columns) return cells;
    const values = new Array<unknown>(columns.length);
    for (let n = 0; n < columns.length; n++) {
      const column = columns[n]!;
      try {
        values[n] = this.#readers[n]!(cells[column.index]);
      } catch (caught) {
        if (!(caught instanceof Fault)) throw caught;
        const code = column.type === "date" ? "INVALID-DATE" : "FIELD-VALUE-ERROR";
        throw reporter.error(code, caught.within(column.name), this.type === SINGLE ? {} : { recordType: this.type });
      }
      if (column.code) values[n] = column.code(values[n]);
    }
    return values;
  }

  /** A new one each time. */
  record(values: readonly unknown[]): Record<string, unknown> {
    const columns = this.#columns;
    if (!columns) return Object.fromEntries(values.entries());
    const record = { ...this.#blank };
    for (let n = 0; n < columns.length; n++) assign(record, n, columns[n]!.name, values[n]);
    return noteNumbers(record, this.#numberNames);
  }

  list(values: readonly unknown[]): unknown[] {
    return noteNumbers([...values], this.#numberIndexes);
  }
}
