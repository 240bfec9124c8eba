// The CREATE TABLE that `read --to csv` loads into.

import type { Plan } from "../../layout/plan.ts";
import { tableOf } from "../../print/table.ts";
import type { Slot } from "../../structure/record_type.ts";
import { type ColumnType, INT64_DIGITS, MOST_PRECISION, valueType } from "../../tables/column_type.ts";
import { Failure } from "../failure.ts";
import { checkColumnCount, doubtRowSize, type SqlDialect } from "./sql_limits.ts";

const PORTABLE = {
  text: "TEXT",
  integer: "BIGINT",
  float: "DOUBLE PRECISION",
  boolean: "BOOLEAN",
  date: "DATE",
  time: "TIME",
  timestamp: "TIMESTAMP WITH TIME ZONE",
  localTimestamp: "TIMESTAMP",
};
/** PostgreSQL cuts a longer name short. */
const LONGEST_NAME_BYTES = 63;
/** Every table of PostgreSQL has these already. */
const SYSTEM_COLUMNS = ["tableoid", "xmin", "cmin", "xmax", "cmax", "ctid"];
const TEXT: ColumnType = { kind: "text" };

export function createTable(plan: Plan, name: string, dialect: SqlDialect): string {
  const table = tableOf(plan);
  if (!table) throw new Failure('Cannot make a table of a layout without fields; "flatrec infer" finds them');
  const columns = [...table.typeColumn ? [table.typeColumn] : [], ...table.columns];
  checkColumnCount(columns.length, dialect);
  const slots = new Map(columns.map((column) => [column, [] as Slot[]]));
  const rows = [...table.leaves.values()].map((leaves) =>
    leaves.map(({ name, slot }) => {
      slots.get(name)!.push(slot);
      return { type: typeInCsv(slot), width: slot.field!.width || Infinity };
    })
  );
  doubtRowSize(rows, columns.length, dialect);
  const names = freeNames(columns, (dialect ?? "postgresql") === "postgresql" ? SYSTEM_COLUMNS : []);
  const lines = [...slots].map(([column, slots], n) => {
    const type = slots.length === 0 ? TEXT : slots.map(typeInCsv).reduce(common);
    const isCapped = type.kind === "decimal" && type.precision === MOST_PRECISION && slots.some(isTooWide);
    const isFree = type.kind === "decimal" && (type.isOpen || isCapped) && dialect === "postgresql";
    const decimal = type.kind === "decimal" && !isFree && dialect !== "sqlite" ? type : undefined;
    const remarks = [
      slots[0]?.description,
      SYSTEM_COLUMNS.includes(column) && names[n] !== column && `PostgreSQL keeps the name ${column} for itself`,
      decimal?.isOpen && `The layout gives no scale: loading rounds to ${decimal.scale} decimals`,
      decimal && isCapped && `Loading refuses more than ${MOST_PRECISION - decimal.scale} digits before the point`,
    ];
    const comment = remarks.filter(Boolean).join(". ").replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, " ");
    const definition = `${quoted(names[n]!)} ${isFree ? "NUMERIC" : sqlType(type, dialect)}`;
    return `  ${definition}${n < columns.length - 1 ? "," : ""}${comment && ` -- ${comment}`}\n`;
  });
  return `CREATE TABLE ${quoted(name)} (\n${lines.join("")});\n`;
}

function isTooWide({ field }: Slot): boolean {
  return field!.width > MOST_PRECISION && field!.width < Infinity;
}

function typeInCsv(slot: Slot): ColumnType {
  const type = slot.decode ? TEXT : valueType(slot);
  if (type.kind === "timestamp" && slot.field!.as === "epoch") return { kind: "float" };
  if (type.kind === "integer" && slot.field!.type === "bigint" && slot.field!.storage !== "binary") {
    // Arrow and Parquet refuse a value of over 64 bits on its line. In CSV nothing would, so the column needs the room.
    const whole = valueType({ ...slot, field: { ...slot.field!, type: "decimal", impliedDecimals: 0 } });
    if (whole.kind === "decimal" && whole.precision > INT64_DIGITS) return whole;
  }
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

function sqlType(type: ColumnType, dialect: SqlDialect): string {
  if (dialect === "sqlite") return type.kind === "integer" ? "INTEGER" : type.kind === "float" ? "REAL" : "TEXT";
  if (type.kind !== "decimal") return PORTABLE[type.kind as keyof typeof PORTABLE];
  return `DECIMAL(${type.precision}, ${type.scale})`;
}

/** SQLite and DuckDB ignore a name's case. CSV loads by position, so a changed name does no harm. */
function freeNames(columns: readonly string[], reserved: readonly string[]): string[] {
  const taken = new Set<string>();
  const others = new Set(columns.map((column) => column.toLowerCase()));
  return columns.map((wanted) => {
    for (let count = 1;; count++) {
      const suffix = count === 1 ? "" : `_${count}`;
      const { read } = new TextEncoder().encodeInto(wanted, new Uint8Array(LONGEST_NAME_BYTES - suffix.length));
      const name = printable(wanted.slice(0, read)) + suffix;
      const folded = name.toLowerCase();
      if (taken.has(folded) || reserved.includes(name) || (count > 1 && others.has(folded))) continue;
      taken.add(folded);
      return name;
    }
  });
}

function printable(name: string): string {
  return name.replace(/\p{Cc}/gu, " ") || "_";
}

function quoted(name: string): string {
  return `"${printable(name).replaceAll('"', '""')}"`;
}
