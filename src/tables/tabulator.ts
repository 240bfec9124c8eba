// Sorts batches of rows into their tables' columns.

import type { Plan } from "../layout/plan.ts";
import type { Batch } from "../read/batch.ts";
import { asFault, Fault, type RecordError, recordError } from "../spec/errors.ts";
import type { Values } from "../structure/record_type.ts";
import { show } from "../text/show.ts";
import { type Cell, type Convert, converterOf } from "./cells.ts";
import { columnReader, type ReadColumn } from "./column_reader.ts";
import { type Pack, packerOf, packInt64 } from "./packed.ts";
import { type Choice, type Rows, type Table, tablesOf, textTable } from "./table.ts";

export interface Tabulated {
  /** In the order of the tables. */
  rows: Rows[];
  /** For rows that have a value which its column cannot hold. They are left out. */
  errors: RecordError[];
  /** The rows that were passed over for `skip`. */
  skipped: number;
}

/** The rows of a batch that go to one table. */
interface Share {
  records: Values[];
  /** With several record types: the records' lines, and then which of each group they are in. */
  places: Cell[][];
}

interface Filler {
  index: number;
  table: Table;
  fields: { name: string; convert: Convert; read: ReadColumn; pack: Pack }[];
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
  readonly #jit: boolean;
  #fillers = new Map<unknown, Filler>();
  /** How many of each named group have begun. */
  #begun = new Map<string, number>();

  constructor(plan: Plan, choice: Choice, to: string, jit = true) {
    this.#jit = jit;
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
        fields: columns.map((column) => {
          const convert = converterOf(column);
          const pack = packerOf(column.type, this.#keepsRepeats);
          return { name: column.name, convert, read: columnReader(convert, this.#jit), pack };
        }),
      }];
    }));
    return tables;
  }

  /** Takes at most `limit` rows, after the first `skip`. With `stops`, it ends at the first error. */
  take(batch: Batch, stops: boolean, limit = Infinity, skip = 0): Tabulated {
    const begun = new Map(this.#begun);
    try {
      return this.#take(batch, stops, limit, skip, skip > 0);
    } catch (caught) {
      // Columns are converted whole, so only a second pass can tell which rows are at fault.
      asFault(caught);
      this.#begun = begun;
      return this.#take(batch, stops, limit, skip, true);
    }
  }

  #take(batch: Batch, stops: boolean, limit: number, skip: number, checksEach: boolean): Tabulated {
    const { tagged } = this.#plan;
    const shares = this.tables.map(({ groups }): Share => ({
      records: [],
      places: tagged ? [[], ...groups.map(() => [])] : [],
    }));
    const onlyFiller = this.#fillers.get(undefined);
    const errors: RecordError[] = [];
    let skipped = 0;
    for (let n = 0; n < batch.length && limit > 0 && !(stops && errors.length > 0); n++) {
      const row = batch.rows[n] as Values;
      const enclosing = tagged ? this.#enter(batch, n) : undefined;
      const filler = tagged ? this.#fillers.get(row.type) : onlyFiller;
      if (!filler) continue;
      const record = tagged ? row.record as Values : row;
      const fault = lengthFault(filler, record) ?? (checksEach ? valueFault(filler, record) : undefined);
      if (fault) errors.push(recordError("convert", fault, { ...batch.place(n), recordType: filler.table.name }));
      else if (skipped < skip) skipped++;
      else {
        const share = shares[filler.index]!;
        share.records.push(record);
        if (enclosing) this.#addPlace(filler.table, share, batch.line(n), enclosing);
        limit--;
      }
    }
    const rows = [...this.#fillers.values()].map((filler) => this.#pack(filler, shares[filler.index]!));
    return { rows, errors, skipped };
  }

  #pack({ fields }: Filler, { records, places }: Share): Rows {
    const { length } = records;
    if (length === 0) return { length, columns: [] };
    const areLists = Array.isArray(records[0]);
    const values = fields.map(({ name, read, pack }, n) => pack(read(records, areLists ? n : name)));
    return { length, columns: [...places.map(packInt64), ...values] };
  }

  /** Gives the groups that the row is in. */
  #enter({ nestings }: Batch, row: number): readonly string[] {
    const { kept = 0, groups = [] } = nestings[row] ?? {};
    for (const group of groups.slice(kept)) this.#begun.set(group, (this.#begun.get(group) ?? 0) + 1);
    return groups;
  }

  #addPlace({ groups }: Table, { places }: Share, line: number, enclosing: readonly string[]): void {
    places[0]!.push(line);
    for (const [n, group] of groups.entries()) {
      places[n + 1]!.push(enclosing.includes(group) ? this.#begun.get(group) : null);
    }
  }
}

function lengthFault({ fields }: Filler, record: unknown): Fault | undefined {
  if (!Array.isArray(record) || record.length <= fields.length) return undefined;
  return new Fault("length", `expected ${fields.length} cells, as in the first row, found ${show(record.length)}`);
}

function valueFault({ fields }: Filler, record: Values): Fault | undefined {
  for (const [n, { name, convert }] of fields.entries()) {
    try {
      convert(record[Array.isArray(record) ? n : name]);
    } catch (caught) {
      return asFault(caught).within(name);
    }
  }
}
