// Puts numbers into CSV cells.

import { isDigit, MINUS, POINT, ZERO } from "../../text/codes.ts";
import { EXACT_DIGITS, POWERS_OF_TEN } from "../../values/number/decimal.ts";
import { NOT_COMMON } from "./csv_cell.ts";
import { putDigits } from "./value.ts";

/** A number that is already spelled as it would be written: no sign on zero, and no zero before its digits. */
export function putExact(bytes: Uint8Array, start: number, text: string): number {
  const first = text.charCodeAt(0) === MINUS ? 1 : 0;
  let point = text.length;
  let isZero = true;
  if (first) bytes[start] = MINUS;
  for (let i = first; i < text.length; i++) {
    const code = bytes[start + i] = text.charCodeAt(i);
    if (code === POINT && i < point && i < text.length - 1) point = i;
    else if (!isDigit(code)) return NOT_COMMON;
    else if (code !== ZERO) isZero = false;
  }
  const hasSpareZero = point > first + 1 && text.charCodeAt(first) === ZERO;
  return point === first || hasSpareZero || (first && isZero) ? NOT_COMMON : start + text.length;
}

/** JavaScript prints smaller numbers with an exponent. */
const MOST_DECIMALS = 6;
const FRACTION_UNITS = 1e6;

/** A number as JavaScript prints it. Any 15 digits that give the number back are its shortest form. */
export function putShortest(bytes: Uint8Array, at: number, number: number): number {
  const size = Math.abs(number);
  const units = Math.round(size * FRACTION_UNITS);
  if (!(size < 1e9) || units / FRACTION_UNITS !== size || Object.is(number, -0)) return putLong(bytes, at, number);
  if (number < 0) bytes[at++] = MINUS;
  const whole = size | 0;
  const point = putWhole(bytes, at, whole);
  if (whole === size) return point;
  let end = point + 1 + MOST_DECIMALS;
  bytes[point] = POINT;
  putDigits(bytes, point + 1, end, units - whole * FRACTION_UNITS);
  while (bytes[end - 1] === ZERO) end--;
  return end;
}

/** With as many decimals as 15 digits leave room for, less the zeros at their end. */
function putLong(bytes: Uint8Array, at: number, number: number): number {
  const size = Math.abs(number);
  if (!(size * FRACTION_UNITS >= 1)) return NOT_COMMON;
  let scale = EXACT_DIGITS - 1;
  while (scale > 0 && size >= POWERS_OF_TEN[EXACT_DIGITS - scale]!) scale--;
  const units = Math.round(number * POWERS_OF_TEN[scale]!);
  let end = units / POWERS_OF_TEN[scale]! === number ? putUnits(bytes, at, units, scale) : NOT_COMMON;
  if (end === NOT_COMMON || scale === 0) return end;
  while (bytes[end - 1] === ZERO) end--;
  return bytes[end - 1] === POINT ? end - 1 : end;
}

/** A number below 10^9 that is not negative. */
function putWhole(bytes: Uint8Array, at: number, whole: number): number {
  let end = at + 1;
  for (let limit = 10; limit <= whole; limit = limit * 10 | 0) end++;
  putDigits(bytes, at, end, whole);
  return end;
}

/** A whole number of units, with a point before its last `scale` digits. */
export function putUnits(bytes: Uint8Array, at: number, units: number, scale: number): number {
  const size = Math.abs(units);
  if (!(size < 1e15) || Object.is(units, -0)) return NOT_COMMON;
  if (units < 0) bytes[at++] = MINUS;
  if (scale === 0 && size < 1e9) return putWhole(bytes, at, size | 0);
  let digits = scale + 1;
  while (digits < EXACT_DIGITS && size >= POWERS_OF_TEN[digits]!) digits++;
  const end = at + digits;
  putDigits(bytes, at, end, size);
  if (scale === 0) return end;
  for (let i = end; i > end - scale; i--) bytes[i] = bytes[i - 1]!;
  bytes[end - scale] = POINT;
  return end + 1;
}
