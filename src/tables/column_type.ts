// The type that a field has in a table: in Arrow, in Parquet and in SQL.

import { mayBeNull, type Member } from "../layout/members.ts";
import type { Slot } from "../structure/record_type.ts";
import type { Field } from "../values/field.ts";
import { symbolsOf } from "../values/number/picture.ts";

export type ColumnType =
  | { kind: "text" | "integer" | "float" | "boolean" | "date" }
  | { kind: "decimal"; precision: number; scale: number; isOpen?: boolean }
  /** `digits` are those after the second's point. */
  | { kind: "time" | "timestamp" | "localTimestamp"; digits: 6 | 9 }
  | { kind: "group"; columns: Column[] }
  | { kind: "list"; item: Column };

export interface Column {
  name: string;
  type: ColumnType;
  nullable: boolean;
  description?: string | undefined;
}

/** What DuckDB, Spark and 128 bits hold. */
export const MOST_PRECISION = 38;
/** For a decimal whose layout does not say. It leaves 20 digits before the point. */
const OPEN_SCALE = 18;
export const INT64_DIGITS = 18;

export function columnOf({ slot, members }: Member): Column {
  const { name, description, repeat, when, decode } = slot;
  const type: ColumnType = members ? { kind: "group", columns: members.map(columnOf) } : valueType(slot);
  const nullable = !!decode || mayBeNull(slot);
  if (repeat === undefined) return { name, description, type, nullable };
  return {
    name,
    description,
    type: { kind: "list", item: { name: "item", type, nullable } },
    nullable: !!(when || decode),
  };
}

export function valueType(slot: Slot): ColumnType {
  const field = slot.field!;
  switch (field.type) {
    case "string":
      return { kind: "text" };
    case "int":
      return { kind: "integer" };
    case "bigint":
      return fitsInt64(field) ? { kind: "integer" } : decimalType(digitsOf(field), 0);
    case "decimal":
      return decimalOfField(field, !!slot.decimalsFrom);
    case "time":
    case "datetime": {
      const hasNanos = field.as !== "date" || field.type === "time"
        ? /S{7}|%[7-9]?N/.test(field.pattern?.source ?? "")
        : false;
      return {
        kind: field.type === "time" ? "time" : field.as === "local" ? "localTimestamp" : "timestamp",
        digits: hasNanos ? 9 : 6,
      };
    }
    default:
      return { kind: field.type };
  }
}

/** Or nothing says that it may not: 20 positions are what a 64-bit number needs as plain text. */
function fitsInt64(field: Field): boolean {
  if (field.storage === "binary") return field.width < 8 || (field.width === 8 && field.sign !== "none");
  const digits = digitsOf(field);
  const isPlain = field.storage === "text" && !field.sign && !field.picture;
  return digits <= INT64_DIGITS || digits === Infinity || (isPlain && digits <= 20);
}

function decimalOfField(field: Field, hasScaleElsewhere: boolean): ColumnType {
  const digits = digitsOf(field);
  const pictured = field.picture && /[V.]/i.test(field.picture)
    ? digitSymbols(symbolsOf(field.picture).split(/[V.]/)[1]!)
    : undefined;
  const isWhole = field.picture !== undefined || /^(packed|bcd|binary)$/.test(field.storage);
  const scale = hasScaleElsewhere
    ? undefined
    : field.impliedDecimals ?? field.decimals ?? pictured ?? (isWhole ? 0 : undefined);
  const places = (scale ?? Math.min(digits, OPEN_SCALE)) - field.powerOfTen;
  if (scale !== undefined) return places < 0 ? decimalType(digits - places, 0) : decimalType(digits, places);
  const widest = Math.min(Math.max(places, 0), MOST_PRECISION);
  const precision = Math.min(Math.max(digits + field.powerOfTen, 0) + widest, MOST_PRECISION);
  return { kind: "decimal", precision, scale: widest, isOpen: true };
}

function decimalType(digits: number, scale: number): ColumnType {
  if (scale > MOST_PRECISION) return { kind: "text" };
  return { kind: "decimal", precision: Math.min(Math.max(digits, scale), MOST_PRECISION), scale };
}

/** Infinity where there is no telling, as in CSV. */
function digitsOf({ storage, width, picture, sign }: Field): number {
  // A binary item is limited only by its bytes.
  if (storage === "binary") return Math.ceil((width * 8 - (sign === "none" ? 0 : 1)) * Math.log10(2));
  if (picture) return digitSymbols(symbolsOf(picture));
  if (storage === "packed" || storage === "bcd") return width * 2 - (storage === "packed" ? 1 : 0);
  if (storage === "ieee" || storage === "hexfloat" || !(width > 0)) return Infinity;
  return storage === "text" ? width : width / 2;
}

/** In a run of `$`, `+` or `-`, all but the first stand for digits. */
function digitSymbols(symbols: string): number {
  const count = (pattern: RegExp) => symbols.match(pattern)?.length ?? 0;
  return count(/[9Z*]/g) + [/\$/g, /\+/g, /-/g].reduce((sum, floating) => sum + Math.max(count(floating) - 1, 0), 0);
}
