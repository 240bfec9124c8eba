// Numbers that take the place of a text, a day or a decimal on its way to an output. Where a value does not fit in
// one, it is the string that a row would have.

import type { Slot } from "../../structure/record_type.ts";
import { smallDecimalText } from "../../values/number/decimal_text.ts";
import { daysSince1970, isDay } from "../../values/time/calendar.ts";

/** What a number means in the field's place. */
export type Meaning = "text" | "day" | "decimal" | "integer" | "itself";

export const STAND_INS: Partial<Record<Meaning, object>> = { text: spanOf, day: packedDay, decimal: packedDecimal };

const MEANINGS: Partial<Record<string, Meaning>> = { date: "day", decimal: "decimal", int: "integer" };

export function meaningOf({ field, repeat }: Slot): Meaning {
  if (!field || repeat !== undefined) return "itself";
  // These checks need the string.
  if (field.type === "string") return field.formulaText || field.values || field.nulls.length > 0 ? "itself" : "text";
  return MEANINGS[field.type] ?? "itself";
}

/** A span has its length in the low bits, and above them its place in the window. Engines keep 30 bits unboxed. */
export const LENGTH_BITS = 10;
export const LONGEST_SPAN = (1 << LENGTH_BITS) - 1;
const LAST_PLACE = (1 << 30 - LENGTH_BITS) - 1;

function spanOf(text: string, at: number, end: number): number | string {
  return end - at <= LONGEST_SPAN && at <= LAST_PLACE ? at << LENGTH_BITS | end - at : text.slice(at, end);
}

/** Undefined if there is no such day. */
function packedDay(year: number, month: number, day: number): number | undefined {
  return isDay(year, month, day) ? year << 9 | month << 5 | day : undefined;
}

export const yearOf = (packed: number): number => packed >> 9;
export const monthOf = (packed: number): number => packed >> 5 & 15;
export const dayOf = (packed: number): number => packed & 31;

export function daysOf(packed: number): number {
  return daysSince1970(yearOf(packed), monthOf(packed), dayOf(packed));
}

const SCALES = 32;

/** It has the sign of the decimal, and zero has none. */
function packedDecimal(isNegative: boolean, size: number, scale: number): number | string {
  if (size >= 2 ** 53 / SCALES) return smallDecimalText(isNegative, size, scale);
  return (isNegative && size !== 0 ? -1 : 1) * (size * SCALES + scale);
}

/** The decimal's digits, as a whole number. */
export const sizeOf = (packed: number): number => Math.floor(Math.abs(packed) / SCALES);
export const scaleOf = (packed: number): number => Math.abs(packed) & SCALES - 1;

export function decimalTextOf(packed: number): string {
  return smallDecimalText(packed < 0, sizeOf(packed), scaleOf(packed));
}
