// Sorts batches of rows into their tables' columns.

import type { Plan } from "../layout/plan.ts";
import type { Batch } from "../read/batch.ts";
import type { RecordError } from "../spec/errors.ts";
import { asFault, Fault } from "../spec/fault.ts";
import { recordError } from "../spec/messages.ts";
import type { Values } from "../structure/record_type.ts";
import { ColumnConverter } from "./column_converter.ts";
import { Gatherer, MOST_WEIGHT } from "./gatherer.ts";
import { GroupCounter } from "./group_counter.ts";
import { type Table, type TableChoice, tablesOf, textTable } from "./table.ts";

/** How many rows to pass over and then to take, and whether to stop at the first error. */
export interface Wanted {
  skip?: number;
  limit?: number;
  stops: boolean;
}

export interface Tabulated {
  taken: number;
  skipped: number;
  /** For rows that have a value which its column cannot hold. They are left out. */
  errors: RecordError[];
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
  tables: Table[] = [];
  readonly converter: ColumnConverter = new ColumnConverter((names) => (this.tables[0] ?? textTable(names)).columns);
  readonly #plan: Plan;
  readonly #select: TableChoice["select"];
  readonly #groups = new GroupCounter();
  /** By table. */
  #gatherers: Gatherer[] = [];
  #indexes = new Map<unknown, number>();

  constructor(plan: Plan, choice: TableChoice) {
    [this.#plan, this.#select] = [plan, choice.select];
    this.#use(tablesOf(plan, choice));
  }

  get tracksGroups(): boolean {
    return this.tables.some(({ groups }) => groups.length > 0);
  }

  learn(headers: readonly string[] | undefined, firstRow?: unknown): void {
    const names = Array.isArray(firstRow) ? firstRow.map((_, n) => `column${n + 1}`) : this.#select ?? headers;
    if (this.tables.length === 0 && names) this.#use([textTable([...new Set(names)])]);
  }

  #use(tables: Table[]): void {
    this.tables = tables;
    this.#gatherers = tables.map(({ columns }) => new Gatherer(columns));
    this.#indexes = new Map(tables.map(({ name }, index) => [name, index]));
  }

  take(batch: Batch, { skip = 0, limit = Infinity, stops }: Wanted): Tabulated {
    const done: Tabulated = { taken: 0, skipped: 0, errors: [] };
    const goesOn = () => done.taken < limit && !(stops && done.errors.length > 0);
    for (const [from, to, isConverted] of this.converter.runsIn(batch.rows)) {
      if (!isConverted) { for (let n = from; n < to && goesOn(); n++) this.#takeRow(batch, n, done, skip); }
      else if (goesOn()) {
        const skipped = Math.min(skip - done.skipped, to - from);
        const taken = Math.min(limit - done.taken, to - from - skipped);
        this.converter.moveTo(this.#gatherers[0]!, to - from, skipped, taken);
        done.skipped += skipped;
        done.taken += taken;
      }
    }
    return done;
  }

  #takeRow(batch: Batch, n: number, done: Tabulated, skip: number): void {
    const { tagged } = this.#plan;
    const row = batch.rows[n] as Values;
    if (tagged) this.#groups.enter(batch, n);
    const index = tagged ? this.#indexes.get(row.type) : 0;
    if (index === undefined) return;
    const gatherer = this.#gatherers[index]!;
    const { name, groups } = this.tables[index]!;
    gatherer.reserve(gatherer.length + 1);
    if (tagged) this.#putPlace(gatherer, groups, batch.line(n));
    const fault = putRecord(gatherer, tagged ? row.record as Values : row, tagged ? 1 + groups.length : 0);
    if (fault) done.errors.push(recordError("convert", fault, { ...batch.place(n), recordType: name }));
    else if (done.skipped < skip) done.skipped++;
    else {
      gatherer.length++;
      done.taken++;
    }
  }

  #putPlace({ buffers, length }: Gatherer, groups: readonly string[], line: number): void {
    buffers[0]!.put(length, line);
    for (let n = 0; n < groups.length; n++) buffers[n + 1]!.put(length, this.#groups.numberOf(groups[n]!));
  }

  /** The tables' rows that are to be written now, each until the next is asked for. At the end, that is all of them. */
  *due(isEnd: boolean): Generator<[table: number, rows: Gatherer]> {
    const weights = this.#gatherers.map(({ weight }) => weight);
    // Several tables share one bound: past it, the heaviest is written.
    const heaviest = weights.reduce((a, b) => a + b, 0) >= 2 * MOST_WEIGHT && weights.indexOf(Math.max(...weights));
    for (const [index, gatherer] of this.#gatherers.entries()) {
      if (gatherer.length === 0 || !(isEnd || gatherer.isFull || index === heaviest)) continue;
      yield [index, gatherer];
      gatherer.clear();
    }
  }
}

/** Puts the record's values after the rows that are whole, from the column `first` on. */
function putRecord({ columns, buffers, converts, length }: Gatherer, record: Values, first: number): Fault | undefined {
  const isList = Array.isArray(record);
  if (isList && record.length > columns.length) {
    return new Fault("too-long", [`${columns.length} cells, as in the first row`, `${record.length}`]);
  }
  let n = first;
  try {
    for (; n < columns.length; n++) {
      const key = isList ? n : columns[n]!.name;
      const value = record[key];
      // A later file may lack a column with a name such as `constructor`, which every object inherits.
      const isAbsent = (typeof value === "function" || value === Object.prototype) && !Object.hasOwn(record, key);
      buffers[n]!.put(length, converts[n]!(isAbsent ? null : value));
    }
  } catch (caught) {
    return asFault(caught).within(columns[n]!.name);
  }
}
