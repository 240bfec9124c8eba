// Sorts batches of rows into their tables' columns.

import type { Plan } from "../layout/plan.ts";
import type { Batch } from "../read/batch.ts";
import { asFault, Fault, type RecordError, recordError } from "../spec/errors.ts";
import type { Values } from "../structure/record_type.ts";
import { show } from "../text/show.ts";
import { type Cell, type Convert, converterOf } from "./cells.ts";
import { pack } from "./packed.ts";
import { type Choice, type Rows, type Table, tablesOf, textTable } from "./table.ts";

export interface Tabulated {
  /** In the order of the tables. */
  rows: Rows[];
  /** For rows that have a value which its column cannot hold. They are left out. */
  errors: RecordError[];
  /** The rows that were passed over for `skip`. */
  skipped: number;
}

interface Unpacked {
  length: number;
  cells: Cell[][];
}

interface Filler {
  index: number;
  table: Table;
  fields: { name: string; convert: Convert }[];
}

/** Without a listener, the first is thrown. */
export async function reportAll(
  errors: readonly RecordError[],
  onError: ((error: RecordError) => unknown) | undefined,
): Promise<void> {
  for (const error of errors) {
    if (!onError) throw error;
    await onError(error);
  }
}

export class Tabulator {
  /** For CSV without fields, empty until `learn` has had the header or a row. */
  tables: Table[];
  readonly #plan: Plan;
  readonly #select: Choice["select"];
  /** Parquet has dictionaries. */
  readonly #keepsRepeats: boolean;
  #fillers = new Map<unknown, Filler>();
  /** How many of each named group have begun. */
  readonly #begun = new Map<string, number>();

  constructor(plan: Plan, choice: Choice, to: string) {
    this.#keepsRepeats = to === "parquet";
    [this.#plan, this.#select] = [plan, choice.select];
    this.tables = this.#use(tablesOf(plan, choice));
  }

  get tracksGroups(): boolean {
    return this.tables.some(({ groups }) => groups.length > 0);
  }

  learn(headers: readonly string[] | undefined, firstRow?: unknown): void {
    const names = Array.isArray(firstRow) ? firstRow.map((_, n) => `column${n + 1}`) : this.#select ?? headers;
    if (this.tables.length === 0 && names) this.tables = this.#use([textTable([...new Set(names)])]);
  }

  #use(tables: Table[]): Table[] {
    this.#fillers = new Map(tables.map((table, index) => {
      const columns = table.columns.slice(this.#plan.tagged ? 1 + table.groups.length : 0);
      return [table.name, {
        index,
        table,
        fields: columns.map((column) => ({ name: column.name, convert: converterOf(column) })),
      }];
    }));
    return tables;
  }

  /** Takes at most `limit` rows, after the first `skip`. With `stops`, it ends at the first error. */
  take(batch: Batch, stops: boolean, limit = Infinity, skip = 0): Tabulated {
    const { tagged } = this.#plan;
    const rows = this.tables.map(({ columns }): Unpacked => ({ length: 0, cells: columns.map(() => []) }));
    const errors: RecordError[] = [];
    let skipped = 0;
    for (let n = 0; n < batch.length && limit > 0 && !(stops && errors.length > 0); n++) {
      const row = batch.rows[n] as Values;
      const enclosing = tagged ? this.#enter(batch, n) : undefined;
      const filler = this.#fillers.get(tagged ? row.type : undefined);
      if (!filler) continue;
      const into = rows[filler.index]!;
      try {
        this.#addFields(filler, into, tagged ? row.record as Values : row);
      } catch (caught) {
        for (const cells of into.cells) cells.length = into.length;
        errors.push(recordError("convert", asFault(caught), { ...batch.place(n), recordType: filler.table.name }));
        continue;
      }
      if (skipped < skip) {
        for (const cells of into.cells) cells.length = into.length;
        skipped++;
        continue;
      }
      if (enclosing) this.#addPlace(filler.table, into, batch.line(n), enclosing);
      into.length++;
      limit--;
    }
    const packed = rows.map(({ length, cells }, table) => ({
      length,
      columns: length === 0
        ? []
        : this.tables[table]!.columns.map(({ type }, n) => pack(cells[n]!, type, this.#keepsRepeats)),
    }));
    return { rows: packed, errors, skipped };
  }

  /** Gives the groups that the row is in. */
  #enter({ nestings }: Batch, row: number): readonly string[] {
    const { kept = 0, groups = [] } = nestings[row] ?? {};
    for (const group of groups.slice(kept)) this.#begun.set(group, (this.#begun.get(group) ?? 0) + 1);
    return groups;
  }

  #addPlace({ groups }: Table, { cells }: Unpacked, line: number, enclosing: readonly string[]): void {
    cells[0]!.push(line);
    for (const [n, group] of groups.entries()) {
      cells[n + 1]!.push(enclosing.includes(group) ? this.#begun.get(group) : null);
    }
  }

  #addFields({ fields }: Filler, { cells }: Unpacked, record: Values | unknown[]): void {
    const first = cells.length - fields.length;
    const isList = Array.isArray(record);
    if (isList && record.length > fields.length) {
      throw new Fault("length", `expected ${fields.length} cells, as in the first row, found ${show(record.length)}`);
    }
    let n = 0;
    try {
      for (; n < fields.length; n++) {
        const { name, convert } = fields[n]!;
        cells[first + n]!.push(convert(isList ? record[n] : record[name]));
      }
    } catch (caught) {
      throw asFault(caught).within(fields[n]!.name);
    }
  }
}
