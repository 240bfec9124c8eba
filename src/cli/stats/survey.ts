// Hands each value of each row to the figures of its field.

import { type Member, selectedMembers } from "../../layout/members.ts";
import type { Plan } from "../../layout/plan.ts";
import type { TypedRow } from "../../print/table.ts";
import type { Values } from "../../structure/record_type.ts";
import { FieldStats, type FieldSummary } from "./field_stats.ts";

/** Takes a record or a group, which is null where `when` leaves it out. */
type Counter = (record: Values | null) => void;

export class Survey {
  rows = 0;
  readonly #plan: Plan;
  readonly #select: readonly string[] | undefined;
  readonly #fields: FieldStats[] = [];
  /** For CSV without fields. */
  readonly #columns = new Map<string, FieldStats>();
  /** By record type. */
  readonly #counters = new Map<string | undefined, Counter>();

  constructor(plan: Plan, select: readonly string[] | undefined) {
    [this.#plan, this.#select] = [plan, select && [...new Set(select)]];
  }

  add(row: unknown, headers: readonly string[] | undefined): void {
    const { tagged, types } = this.#plan;
    this.rows++;
    if (tagged) this.#ofType((row as TypedRow).type)((row as TypedRow).record);
    else if (types.length > 0) this.#ofType(undefined)(row as Values);
    else if (Array.isArray(row)) row.forEach((text, n) => this.#ofColumn(`column${n + 1}`).add(text));
    else for (const name of this.#select ?? headers!) this.#ofColumn(name).add((row as Values)[name]);
  }

  #ofType(name: string | undefined): Counter {
    let counter = this.#counters.get(name);
    if (counter) return counter;
    const members = selectedMembers(this.#plan.types.find((type) => type.name === name)!, this.#select);
    this.#counters.set(name, counter = this.#counterOf(members, name === undefined ? "" : `${name}.`));
    return counter;
  }

  /** The items of an array count as one field, and so does a group with a `decode`. */
  #counterOf(members: readonly Member[], prefix: string): Counter {
    const counters = members.map(({ slot: { name, repeat, field, decode }, path, members }): Counter => {
      const stats = members && !decode ? undefined : new FieldStats(prefix + path, decode ? undefined : field);
      if (stats) this.#fields.push(stats);
      const add = stats ? (value: unknown) => stats.add(value) : this.#counterOf(members!, prefix);
      if (repeat === undefined) return (record) => add((record?.[name] ?? null) as Values | null);
      return (record) => (record?.[name] as Values[] | undefined)?.forEach((item) => add(item));
    });
    return (record) => counters.forEach((counter) => counter(record));
  }

  #ofColumn(name: string): FieldStats {
    return this.#columns.get(name) ?? this.#columns.set(name, new FieldStats(name, undefined)).get(name)!;
  }

  get summaries(): FieldSummary[] {
    return [...this.#fields, ...this.#columns.values()].map((stats) => stats.summary);
  }
}
