// A row's values as tables store them: a decimal as its units, a day as a count of days. Nothing is rounded.

import { isObject } from "../layout/keys.ts";
import { asFault, Fault } from "../spec/fault.ts";
import { MINUS, ZERO } from "../text/codes.ts";
import { show } from "../text/show.ts";
import { POWERS_OF_TEN, unitsOfText } from "../values/number/decimal.ts";
import { daysSince1970 } from "../values/time/calendar.ts";
import type { Column, ColumnType } from "./column_type.ts";

/** Units and ticks are a `bigint`, and an integer may be a `number`. A group is an object, and a list an array. */
export type Cell = unknown;

/** Throws a Fault. */
export type Convert = (value: unknown) => Cell;

const DAY = 86_400_000;

export function converterOf({ type, nullable }: Column): Convert {
  const convert = converterOfType(type);
  return nullable ? (value) => value === null || value === undefined ? null : convert(value) : convert;
}

/** Only `decode` can give a value of another type than its field has. */
function refuse(expected: string, value: unknown): never {
  throw new Fault("type", [`${expected}, as the field's type says`, show(value)]);
}

function converterOfType(type: ColumnType): Convert {
  switch (type.kind) {
    case "text":
      return (value) => typeof value === "string" ? value : refuse("text", value);
    case "float":
      return (value) => typeof value === "number" ? value : refuse("a number", value);
    case "boolean":
      return (value) => typeof value === "boolean" ? value : refuse("a boolean", value);
    case "integer":
      return (value) => Number.isSafeInteger(value) ? value : int64(value);
    case "decimal":
      return (value) => decimalUnits(value, type);
    case "date":
      return dayNumber;
    case "time":
      return (value) => ticksOf(`1970-01-01T${value}Z`, type.digits, DAY);
    case "timestamp":
      return (value) => ticksOf(value, type.digits);
    case "localTimestamp":
      return (value) => ticksOf(typeof value === "string" ? `${value}Z` : value, type.digits);
    case "list":
      return listConverter(type.item);
    case "group":
      return groupConverter(type.columns);
  }
}

function listConverter(item: Column): Convert {
  const convert = converterOf(item);
  return (items) =>
    Array.isArray(items) ? items.map((value, n) => within(`[${n}]`, convert, value)) : refuse("an array", items);
}

function groupConverter(columns: readonly Column[]): Convert {
  const members = columns.map((column) => [column.name, converterOf(column)] as const);
  return (group) =>
    isObject(group)
      ? Object.fromEntries(members.map(([name, convert]) => [name, within(name, convert, group[name])]))
      : refuse("an object", group);
}

function within(step: string, convert: Convert, value: unknown): Cell {
  try {
    return convert(value);
  } catch (caught) {
    throw asFault(caught).within(step);
  }
}

function int64(value: unknown): bigint {
  if (typeof value !== "bigint") refuse("a whole number", value);
  if (BigInt.asIntN(64, value) === value) return value;
  const advice = '"type": "decimal" with "decimals": 0 holds 38 digits';
  throw new Fault("overflow", ["a number that fits 64 bits", show(`${value}`)]).advise(advice, {
    "field.type": "decimal",
    "field.decimals": 0,
  });
}

function decimalUnits(value: unknown, { precision, scale, isOpen }: Extract<ColumnType, { kind: "decimal" }>): bigint {
  const small = typeof value === "string" ? unitsOfText(value, scale) : NaN;
  if (Math.abs(small) < (POWERS_OF_TEN[precision] ?? Infinity)) return BigInt(small);
  const [, sign, whole, fraction = ""] = /^(-?)(\d+)(?:\.(\d+))?$/.exec(`${value}`) ?? refuse("a decimal", value);
  const type = `DECIMAL(${precision}, ${scale})`;
  if (/[1-9]/.test(fraction.slice(scale))) {
    throw new Fault(
      "overflow",
      `found ${show(`${value}`)}, which has more decimals than its column, a ${type}`,
    ).with(isOpen && ['"decimals" gives it another scale', { "field.decimals": undefined }]);
  }
  const units = BigInt(whole + fraction.slice(0, scale).padEnd(scale, "0"));
  if (`${units}`.length > precision) {
    throw new Fault("overflow", `found ${show(`${value}`)}, which has more digits than its column, a ${type}`);
  }
  return sign ? -units : units;
}

function dayNumber(value: unknown): number {
  if (typeof value !== "string" || value.length !== 10) refuse("a date", value);
  const days = daysSince1970(pairAt(value, 0) * 100 + pairAt(value, 2), pairAt(value, 5), pairAt(value, 8));
  return value.charCodeAt(4) === MINUS && value.charCodeAt(7) === MINUS ? days : refuse("a date", value);
}

function pairAt(text: string, at: number): number {
  return (text.charCodeAt(at) - ZERO) * 10 + text.charCodeAt(at + 1) - ZERO;
}

/** Since 1970, from a Date, seconds or ISO text. */
function ticksOf(value: unknown, digits: number, before = Infinity): bigint {
  const fraction = typeof value === "string" ? /\.\d{3}(\d+)/.exec(value)?.[1] ?? "" : "";
  const milliseconds = typeof value === "number" ? Math.round(value * 1000) : +new Date(value as string);
  if (Number.isNaN(milliseconds) || value === null) refuse("a time", value);
  if (milliseconds >= before) throw new Fault("overflow", "found 24:00, which a column of times does not have");
  const finer = digits - 3;
  const rest = typeof value === "number"
    ? Math.round((value - milliseconds / 1000) * 1e6) * 10 ** (digits - 6)
    : Number(fraction.slice(0, finer).padEnd(finer, "0"));
  const ticks = BigInt(milliseconds) * (digits === 6 ? 1000n : 1_000_000n) + BigInt(rest);
  if (/[1-9]/.test(fraction.slice(finer))) {
    throw new Fault("overflow", `found ${show(value)}, which is finer than its column`).advise(
      'a "pattern" with nine S keeps nanoseconds',
      { "field.pattern": undefined },
    );
  }
  if (BigInt.asIntN(64, ticks) === ticks) return ticks;
  throw new Fault("overflow", `found ${show(value)}, but a column of nanoseconds holds only the years 1678 to 2261`);
}
