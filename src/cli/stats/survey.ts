// Hands each value of each row to the figures of its field.

import type { Plan } from "../../layout/plan.ts";
import { KEPT, type Shape, type Slot, type Values } from "../../structure/record_type.ts";
import type { TypedRow } from "../formats/table.ts";
import { FieldStats, type Summary } from "./field_stats.ts";

export class Survey {
  rows = 0;
  readonly #plan: Plan;
  readonly #fields = new Map<Slot | string, FieldStats>();

  constructor(plan: Plan) {
    this.#plan = plan;
  }

  add(row: unknown): void {
    const { tagged, types } = this.#plan;
    this.rows++;
    if (tagged) {
      const { type, record } = row as TypedRow;
      this.#addRecord(types.find(({ name }) => name === type)!, record, `${type}.`);
    } else if (types[0]) this.#addRecord(types[0], row as Values, "");
    else {
      for (const [key, text] of Object.entries(row as Values)) {
        const name = Array.isArray(row) ? `column${Number(key) + 1}` : key;
        if (key !== KEPT) (this.#fields.get(name) ?? this.#open(name, name)).add(text);
      }
    }
  }

  /** The items of an array count as one field. */
  #addRecord({ slots }: Shape, record: Values, prefix: string): void {
    for (const slot of slots) {
      const value = record[slot.name];
      if (value === undefined) continue;
      const items = slot.repeat === undefined ? [value] : value as unknown[] ?? [];
      for (const item of items) {
        if (!slot.shape || slot.decode) (this.#fields.get(slot) ?? this.#open(slot, prefix + slot.name)).add(item);
        else if (item) this.#addRecord(slot.shape, item as Values, `${prefix}${slot.name}.`);
      }
    }
  }

  #open(key: Slot | string, name: string): FieldStats {
    const stats = new FieldStats(name, typeof key === "string" || key.decode ? undefined : key.field);
    this.#fields.set(key, stats);
    return stats;
  }

  get summaries(): Summary[] {
    return [...this.#fields.values()].map((stats) => stats.summary);
  }
}
