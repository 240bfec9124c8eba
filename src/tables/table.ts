// The tables of a layout: one for each record type.

import { suggestion } from "../layout/keys.ts";
import type { Plan } from "../layout/plan.ts";
import type { RecordType } from "../structure/record_type.ts";
import { show } from "../text/show.ts";
import { type Column, columnOf } from "./column_type.ts";
import type { Packed } from "./packed.ts";

export interface Table {
  /** The record type's. Undefined in a layout that has only one. */
  name: string | undefined;
  /** With several record types, the line and then each group come before the fields. */
  columns: Column[];
  /** The named groups of `order` that may enclose a record. */
  groups: string[];
}

/** Some rows of a table, by column. */
export interface Rows {
  length: number;
  columns: Packed[];
}

/** Writes one table in one format. */
export interface TableWriter {
  /** Gives the bytes so far. */
  add(columns: readonly Packed[], length: number): Uint8Array;
  end(): Uint8Array;
}

export interface Choice {
  type?: string | undefined;
  select?: readonly string[] | undefined;
}

/** Empty for CSV without fields, whose file has the say. */
export function tablesOf(plan: Plan, { type, select }: Choice): Table[] {
  const names = plan.tagged ? plan.types.map(({ name }) => name!) : [];
  if (type !== undefined && !names.includes(type)) {
    const advice = plan.tagged ? suggestion(type, names) : "; the layout has only one";
    throw new TypeError(`Cannot find the record type ${show(type)}${advice}`);
  }
  return plan.types.filter(({ name }) => type === undefined || name === type).map((recordType) => {
    const { name, slots } = recordType;
    const chosen = select ? [...new Set(select)].flatMap((name) => slots.filter((slot) => slot.name === name)) : slots;
    const fields = chosen.map(columnOf).filter(hasValues);
    if (!plan.tagged) return { name: undefined, columns: fields, groups: [] };
    const groups = groupsAround(plan, recordType);
    const taken = new Set(fields.map(({ name }) => name.toLowerCase()));
    const places = ["line", ...groups].map((wanted, n): Column => {
      let name = `_${wanted}`;
      while (taken.has(name.toLowerCase())) name = `_${name}`;
      taken.add(name.toLowerCase());
      const description = n === 0 ? "The record's line" : `Which ${show(wanted)} of the file the record is in, from 1`;
      return { name, type: { kind: "integer" }, nullable: n > 0, description };
    });
    return { name, columns: [...places, ...fields], groups };
  });
}

/** Parquet has no empty group. */
function hasValues({ type }: Column): boolean {
  if (type.kind === "list") return hasValues(type.item);
  return type.kind !== "group" || (type.columns = type.columns.filter(hasValues)).length > 0;
}

function groupsAround({ order }: Plan, { index }: RecordType): string[] {
  return [...new Set(order?.states.flatMap(({ moves }) => moves[index]?.to.groups ?? []))];
}

export function textTable(names: readonly string[]): Table {
  return {
    name: undefined,
    columns: names.map((name) => ({ name, type: { kind: "text" }, nullable: true })),
    groups: [],
  };
}
