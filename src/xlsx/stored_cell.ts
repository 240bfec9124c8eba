// A typed value as a sheet stores it. What a sheet would change is stored as text.

import { Fault } from "../spec/fault.ts";
import { show } from "../text/show.ts";
import { type Field, type FieldType, isNumberType, isTemporalType } from "../values/field.ts";
import { type Decimal, decimalOf, decimalText } from "../values/number/decimal.ts";
import { exactNumber } from "../values/number/write.ts";
import { DAY_SECONDS, type Moment } from "../values/time/calendar.ts";
import { localMoment, withoutTemporal } from "../values/time/write.ts";
import { instantOf } from "../values/time/zone.ts";
import { formatValue } from "../values/write_value.ts";
import { SHEET } from "./limits.ts";
import { FALSE_LEAP_DAY, SERIAL_OF_1970 } from "./number_format.ts";
import { plainField, unspelled, withDecimals } from "./sheet_layout.ts";

/** Text, a boolean, a number with its format and the characters that it shows, or nothing. */
export type StoredCell = string | boolean | { number: string; format: string; width: number } | undefined;

/** The most decimals that a format shows. */
const MOST_DECIMALS = 30;

/** Without a field, the value's own type decides. Throws a Fault. */
export function storedCell(field: Field | undefined, value: unknown): StoredCell {
  if (value === null || value === undefined) {
    // Only an optional field reads an empty cell as null.
    return field && !field.optional && field.nulls.length > 0 ? formatValue(field, null) : undefined;
  }
  if (field && isTemporalType(field.type)) return timeCell(field, value);
  if (field && isNumberType(field.type)) return fieldNumberCell(field, value);
  if (typeof value === "boolean") return value;
  if (typeof value === "string") {
    if (value.length <= SHEET.characters) return value;
    throw new Fault("overflow", [`at most ${SHEET.characters} characters in a cell`, `${value.length}`]);
  }
  const iso = value instanceof Date ? value.toJSON() : withoutTemporal(value);
  if (typeof iso === "string") {
    return timeCell(isoField(iso.includes("T") ? "datetime" : iso.includes(":") ? "time" : "date"), iso);
  }
  const number = decimalOf(value);
  if (number) return numberCell(number, false) ?? `${value}`;
  throw new Fault("type", ["text, a finite number, a boolean, a Date or null", show(value)]);
}

/** Text for a CSV layout has that layout's spelling, by which it reads back. */
function fieldNumberCell(field: Field, value: unknown): StoredCell {
  const given = decimalOf(value);
  if (!given) return formatValue(field, value);
  const mayRound = field.round && !/ieee|hexfloat/.test(field.storage) &&
    !field.keys.some((key) => /^(sign|decimals)From$/.test(key));
  const number = withDecimals(mayRound ? exactNumber(field, value) : given, field);
  const showsDecimals = field.type !== "float" || (field.decimals ?? field.impliedDecimals) !== undefined;
  return numberCell(number, showsDecimals) ?? (field.spellings ? formatValue(field, value) : decimalText(number));
}

/** A cell has no zone, so a time that the clocks show twice is text too. */
function timeCell(field: Field, value: unknown): StoredCell {
  const { type, zone, disambiguation } = field;
  const [moment, offset] = localMoment(field, value);
  const isClear = type !== "datetime" || instantOf(moment.seconds, zone, disambiguation) === moment.seconds - offset;
  return (isClear ? momentCell(moment, type) : undefined) ??
    formatValue(field.spellings ? field : unspelled(field), value);
}

const isoFields: Partial<Record<FieldType, Field>> = {};

function isoField(type: FieldType): Field {
  return isoFields[type] ??= { ...plainField(type), as: "string" };
}

/** Undefined for a number that Excel would round. */
function numberCell(number: Decimal, showsDecimals: boolean): StoredCell {
  const text = decimalText(number);
  const significant = number.digits.replace(/^0+/, "").replace(/(?<!0)0+$/, "");
  const size = Math.abs(Number(text));
  if (significant.length > SHEET.digits || size >= 1e308 || (significant && size < 1e-307)) return undefined;
  const decimals = Math.max(number.scale, 0);
  // Under the general format, twelve digits become 1.23457E+11.
  const isGeneral = decimals > MOST_DECIMALS || size >= 1e21 || (!showsDecimals && decimals > 0);
  const format = isGeneral ? "General" : `0${decimals > 0 ? "." : ""}${"0".repeat(decimals)}`;
  return { number: `${Number(text)}`, format, width: isGeneral ? Math.min(text.length, 12) : text.length };
}

/** Undefined before March 1900, about which spreadsheets disagree, and for what is finer than a millisecond. */
function momentCell(moment: Moment, type: FieldType): StoredCell {
  const days = type === "time" ? 0 : moment.days + SERIAL_OF_1970[1900];
  if (moment.nanosecond % 1e6 !== 0 || moment.year > 9999 || (type !== "time" && days <= FALSE_LEAP_DAY)) return;
  const seconds = moment.hour * 3600 + moment.minute * 60 + moment.second + moment.nanosecond / 1e9;
  const clock = `${moment.hour === 24 ? "[hh]" : "hh"}:mm:ss${moment.nanosecond > 0 ? ".000" : ""}`;
  const format = type === "date" ? "yyyy-mm-dd" : type === "time" ? clock : `yyyy-mm-dd ${clock}`;
  return { number: `${days + seconds / DAY_SECONDS}`, format, width: format.length };
}
