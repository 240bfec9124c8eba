// Puts common values straight into bytes that are all spaces. Each function gives false for a value that
// is not common, or not right, and then the table path writes the whole field over.

import { COMMA, isDigit, MINUS, POINT, SPACE, ZERO } from "../../text/codes.ts";
import { type Field, isNumberType } from "../../values/field.ts";
import { EXACT_DIGITS, POWERS_OF_TEN, smallUnits } from "../../values/number/decimal.ts";
import { isDay } from "../../values/time/calendar.ts";
import { isFastField } from "../keys.ts";

export type Put = (bytes: Uint8Array, at: number, field: Field, value: unknown) => boolean;

/** Undefined for a field that always needs the table path. The caller sees to null and to `nulls`. */
export function fastPut(field: Field): Put | undefined {
  const { type, dayLayout } = field;
  if (!isFastField(field, "write") || field.stripsPad || field.picture || field.width === Infinity) return undefined;
  if (field.nullRanges.length > 0) return undefined;
  const scale = scaleOf(field);
  const isScaled = (type === "int" || type === "float" || type === "decimal") && scale >= 0 && scale <= EXACT_DIGITS;
  if (field.storage !== "text" && (!isNumberType(field.type) || field.nulls.length > 0)) return undefined;
  if (field.storage === "packed" || field.storage === "binary") return isScaled ? putStored : undefined;
  if (type === "string") return padReadsAsNothing(field) ? putText : putFullText;
  if (dayLayout && type === "date") {
    const fits = dayLayout.length === field.width || (dayLayout.length < field.width && !field.alignRight);
    return fits && dayLayout.yearDigits === 4 && !field.pattern?.margins && field.pad === " " ? putDay : undefined;
  }
  const isPlain = field.alignRight && /[ 0]/.test(field.pad) && !field.groupMark &&
    (field.sign ?? "none") === "none" && field.storage === "text";
  const hasScale = type === "int" || field.impliedDecimals !== undefined || field.decimals !== undefined;
  return isPlain && isScaled && hasScale ? putNumber : undefined;
}

export function padReadsAsNothing({ pad, alignRight, trimStart, trimEnd }: Field): boolean {
  return pad === " " && (alignRight ? trimStart : trimEnd);
}

function scaleOf(field: Field): number {
  return field.impliedDecimals ?? field.decimals ?? 0;
}

function putText(bytes: Uint8Array, at: number, field: Field, value: unknown): boolean {
  if (typeof value !== "string") return false;
  const { length } = value;
  if (length > field.width || (field.values && !field.values.has(value))) return false;
  if (length === 0) return !field.optional;
  if (field.alignRight) at += field.width - length;
  // A code outside printable ASCII makes one of the two differences negative.
  let outside = 0;
  for (let i = 0; i < length; i++) {
    const code = bytes[at + i] = value.charCodeAt(i);
    outside |= code - SPACE | 0x7e - code;
  }
  return outside >= 0 && bytes[at] !== SPACE && bytes[at + length - 1] !== SPACE;
}

function putFullText(bytes: Uint8Array, at: number, field: Field, value: unknown): boolean {
  return typeof value === "string" && value.length === field.width && putText(bytes, at, field, value);
}

function putStored(bytes: Uint8Array, at: number, field: Field, value: unknown): boolean {
  const { width, littleEndian } = field;
  const units = smallUnits(field, value, scaleOf(field));
  if (Number.isNaN(units)) return false;
  const unsigned = field.sign === "none";
  if (field.storage === "binary") {
    let rest = units;
    for (let n = 0; n < width; n++) {
      const higher = Math.floor(rest / 256);
      bytes[littleEndian ? at + n : at + width - 1 - n] = rest - higher * 256;
      rest = higher;
    }
    const looksNegative = !unsigned && bytes[littleEndian ? at + width - 1 : at]! >= 0x80;
    return rest === (looksNegative ? -1 : 0);
  }
  let rest = Math.floor(Math.abs(units) / 10);
  bytes[at + width - 1] = Math.abs(units) - rest * 10 << 4 | (unsigned ? 0xf : units < 0 ? 0xd : 0xc);
  for (let i = at + width - 2; i >= at; i--) {
    const higher = Math.floor(rest / 100);
    const pair = rest - higher * 100;
    bytes[i] = pair + (pair * 103 >> 10) * 6;
    rest = higher;
  }
  return rest === 0;
}

function putNumber(bytes: Uint8Array, at: number, field: Field, value: unknown): boolean {
  const units = smallUnits(field, value, scaleOf(field));
  if (Number.isNaN(units)) return false;
  const negative = units < 0;
  const size = Math.abs(units);
  const { decimals = 0, pad } = field;
  const point = at + field.width - (decimals > 0 ? decimals + 1 : 0);
  let whole = size;
  if (decimals > 0) {
    if (point <= at) return false;
    whole = Math.floor(size / POWERS_OF_TEN[decimals]!);
    bytes[point] = field.decimalMark === "," ? COMMA : POINT;
    putDigits(bytes, point + 1, at + field.width, size - whole * POWERS_OF_TEN[decimals]!);
  }
  const first = negative ? at + 1 : at;
  let digits = point - first;
  if (digits < 1 || whole >= POWERS_OF_TEN[Math.min(digits, EXACT_DIGITS)]!) return false;
  if (pad !== "0") { while (digits > 1 && whole < POWERS_OF_TEN[Math.min(digits - 1, EXACT_DIGITS)]!) digits--; }
  putDigits(bytes, point - digits, point, whole);
  if (negative) bytes[point - digits - 1] = MINUS;
  return true;
}

/** Fills the stretch with the last digits of a whole number, two at a time. Dividing doubles is slow. */
export function putDigits(bytes: Uint8Array, start: number, end: number, number: number): void {
  if (number >= 2 ** 31) {
    const high = Math.floor(number / 1e8);
    putDigits(bytes, start, end - 8, high);
    return putDigits(bytes, end - 8, end, number - high * 1e8);
  }
  let rest = number | 0;
  for (; end - 2 >= start; end -= 2) {
    const next = (rest / 100) | 0;
    const pair = rest - next * 100;
    const tens = pair * 103 >> 10;
    bytes[end - 2] = ZERO + tens;
    bytes[end - 1] = ZERO + pair - tens * 10;
    rest = next;
  }
  if (end > start) bytes[start] = ZERO + rest;
}

export function putDay(bytes: Uint8Array, at: number, field: Field, value: unknown): boolean {
  if (typeof value !== "string") return false;
  if (value.length !== 10 || value.charCodeAt(4) !== MINUS || value.charCodeAt(7) !== MINUS) return false;
  const { yearAt, monthAt, dayAt, separators } = field.dayLayout!;
  for (let i = 0; i < separators.length; i += 2) bytes[at + separators[i]!] = separators[i + 1]!;
  const year = copyPair(value, 0, bytes, at + yearAt) * 100 + copyPair(value, 2, bytes, at + yearAt + 2);
  return isDay(year, copyPair(value, 5, bytes, at + monthAt), copyPair(value, 8, bytes, at + dayAt));
}

/** Copies two digits and gives their number, or one so large that no date has it. */
export function copyPair(text: string, from: number, bytes: Uint8Array, to: number): number {
  const tens = bytes[to] = text.charCodeAt(from);
  const ones = bytes[to + 1] = text.charCodeAt(from + 1);
  return isDigit(tens) && isDigit(ones) ? (tens - ZERO) * 10 + (ones - ZERO) : 10_000;
}
