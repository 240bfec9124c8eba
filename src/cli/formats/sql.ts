// The CREATE TABLE that `read --to csv` loads into.

import { planOf } from "../../layout/define.ts";
import type { LayoutSpec } from "../../spec/layout.ts";
import type { Shape, Slot } from "../../structure/record_type.ts";
import { type ColumnType, MOST_PRECISION, valueType } from "../../tables/column_type.ts";
import { Failure } from "../failure.ts";
import { type Leaf, tableOf } from "./table.ts";

const PORTABLE = {
  text: "TEXT",
  integer: "BIGINT",
  float: "DOUBLE PRECISION",
  boolean: "BOOLEAN",
  date: "DATE",
  time: "TIME",
  timestamp: "TIMESTAMP WITH TIME ZONE",
};
/** PostgreSQL cuts a longer name short. */
const LONGEST_NAME_BYTES = 63;
const TEXT: ColumnType = { kind: "text" };

export function createTable(spec: LayoutSpec, name: string, dialect: string | undefined): string {
  const table = tableOf(spec);
  if (!table) throw new Failure('Cannot make a table of a layout without fields; "flatrec infer" finds them');
  const slots = new Map(table.columns.map((column) => [column, [] as Slot[]]));
  for (const type of planOf(spec).types) {
    for (const leaf of table.leaves.get(type.name ?? "")!) slots.get(leaf.name)!.push(slotAt(type, leaf));
  }
  const columns = [...table.typeColumn ? [[table.typeColumn, []] as [string, Slot[]]] : [], ...slots];
  const taken = new Set<string>();
  const lines = columns.map(([column, slots], n) => {
    const type = slots.length === 0 ? TEXT : slots.map(typeInCsv).reduce(common);
    const roundsAt = type.kind === "decimal" && type.isOpen && sqlType(type, dialect).includes("(") && type.scale;
    const remarks = [
      slots[0]?.description,
      roundsAt && `The layout gives no scale: loading rounds to ${roundsAt} decimals`,
    ];
    const comment = remarks.filter(Boolean).join(". ").replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, " ");
    const definition = `${quoted(freeName(column, taken))} ${sqlType(type, dialect)}${
      n < columns.length - 1 ? "," : ""
    }`;
    return `  ${definition}${comment && ` -- ${comment}`}\n`;
  });
  return `CREATE TABLE ${quoted(name)} (\n${lines.join("")});\n`;
}

function slotAt(type: Shape, { steps }: Leaf): Slot {
  const names = steps.filter((step) => typeof step === "string");
  const find = (shape: Shape, name: string) => shape.slots.find((slot) => slot.name === name)!;
  return names.slice(1).reduce((slot, name) => find(slot.shape!, name), find(type, names[0]!));
}

function typeInCsv(slot: Slot): ColumnType {
  const type = slot.decode ? TEXT : valueType(slot);
  if (type.kind === "timestamp" && slot.field!.as === "epoch") return { kind: "float" };
  // The databases would round nanoseconds.
  return "digits" in type && type.digits === 9 ? TEXT : type;
}

/** For a column that several record types share. */
function common(first: ColumnType, second: ColumnType): ColumnType {
  if (first.kind === second.kind && first.kind !== "decimal") return first;
  const [a, b] = [first, second].map((type) =>
    type.kind === "integer" ? { kind: "decimal", precision: 19, scale: 0 } as ColumnType : type
  );
  if (a?.kind !== "decimal" || b?.kind !== "decimal") return TEXT;
  const scale = Math.max(a.scale, b.scale);
  const precision = Math.max(a.precision - a.scale, b.precision - b.scale) + scale;
  return precision > MOST_PRECISION ? TEXT : { kind: "decimal", precision, scale, isOpen: !!(a.isOpen || b.isOpen) };
}

function sqlType(type: ColumnType, dialect: string | undefined): string {
  if (dialect === "sqlite") return type.kind === "integer" ? "INTEGER" : type.kind === "float" ? "REAL" : "TEXT";
  if (type.kind !== "decimal") return PORTABLE[type.kind as keyof typeof PORTABLE];
  return type.isOpen && dialect?.startsWith("postgres") ? "NUMERIC" : `DECIMAL(${type.precision}, ${type.scale})`;
}

/** SQLite and DuckDB ignore a name's case. CSV loads by position, so a changed name does no harm. */
function freeName(wanted: string, taken: Set<string>): string {
  for (let count = 1;; count++) {
    const suffix = count === 1 ? "" : `_${count}`;
    const { read } = new TextEncoder().encodeInto(wanted, new Uint8Array(LONGEST_NAME_BYTES - suffix.length));
    const name = printable(wanted.slice(0, read)) + suffix;
    if (taken.has(name.toLowerCase())) continue;
    taken.add(name.toLowerCase());
    return name;
  }
}

function printable(name: string): string {
  return name.replace(/\p{Cc}/gu, " ") || "_";
}

function quoted(name: string): string {
  return `"${printable(name).replaceAll('"', '""')}"`;
}
