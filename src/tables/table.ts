// The tables of a layout: one for each record type.

import { suggestion } from "../layout/keys.ts";
import { selectedMembers } from "../layout/members.ts";
import type { Plan } from "../layout/plan.ts";
import type { RecordType } from "../structure/record_type.ts";
import { show } from "../text/show.ts";
import { type Column, columnOf } from "./column_type.ts";
import type { Gatherer } from "./gatherer.ts";

export interface Table {
  /** The record type's. Undefined in a layout that has only one. */
  name: string | undefined;
  /** With several record types, the line and then each group come before the fields. */
  columns: Column[];
  /** The named groups of `order` that may enclose a record. */
  groups: string[];
}

/** A record batch or a row group, which may have been encoded on another thread. */
export interface Encoded<Outline = unknown> {
  bytes: Uint8Array;
  /** What the file's footer says of it, as plain data. */
  outline: Outline;
}

/** Writes one table in one format. */
export interface TableWriter<Outline = unknown> {
  /** It may disorder the rows. The bytes are valid until the next call. */
  encode(rows: Gatherer): Encoded<Outline>;
  /** Gives the file's next bytes. */
  add(part: Encoded<Outline>): Uint8Array[];
  end(): Uint8Array[];
}

export interface TableChoice {
  type?: string | undefined;
  select?: readonly string[] | undefined;
}

/** Empty for CSV without fields, whose file has the say. */
export function tablesOf(plan: Plan, { type, select }: TableChoice): Table[] {
  const names = plan.tagged ? plan.types.map(({ name }) => name!) : [];
  if (type !== undefined && !names.includes(type)) {
    const advice = plan.tagged ? suggestion(type, names) : "; the layout has only one";
    throw new TypeError(`Cannot find the record type ${show(type)}${advice}`);
  }
  return plan.types.filter(({ name }) => type === undefined || name === type).map((recordType) => {
    const fields = selectedMembers(recordType, select).map(columnOf);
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
    return { name: recordType.name, columns: [...places, ...fields], groups };
  });
}

/** The names of the columns that say where a record is: its line, and then each group. */
export function placeColumns({ name, columns, groups }: Table): string[] {
  return name === undefined ? [] : columns.slice(0, 1 + groups.length).map(({ name }) => name);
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
