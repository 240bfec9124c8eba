// Prints numbers and days four digits at a time. Each function gives the index after its text, or NOT_COMMON, and may
// scribble up to three bytes past it.

import { MINUS, POINT } from "../../text/codes.ts";
import { POWERS_OF_TEN } from "../../values/number/decimal.ts";
import { NOT_COMMON } from "../write/csv_cell.ts";
import { dayOf, monthOf, scaleOf, sizeOf, yearOf } from "./stand_ins.ts";

const ZEROS = 0x30303030;
const FOUR_DIGITS = 10_000;
const EIGHT_DIGITS = 100_000_000;

/** For each number below 10,000 its digits, one in each byte, the first in the lowest. */
const DIGITS = new Int32Array(FOUR_DIGITS);
for (let n = 1; n < FOUR_DIGITS; n++) DIGITS[n] = DIGITS[n / 10 | 0]! >> 8 | n % 10 << 24;

function putFour(words: DataView, at: number, number: number): number {
  words.setInt32(at, DIGITS[number]! | ZEROS, true);
  return at + 4 | 0;
}

function putEight(words: DataView, at: number, number: number): number {
  const high = number / FOUR_DIGITS | 0;
  return putFour(words, putFour(words, at, high), number - Math.imul(high, FOUR_DIGITS) | 0);
}

/** A number below 10,000, without the zeros before it. */
function putLeading(words: DataView, at: number, number: number): number {
  const digits = DIGITS[number]!;
  const marked = digits | 1 << 24;
  const zeros = 31 - Math.clz32(marked & -marked) >> 3;
  words.setInt32(at, digits >>> (zeros << 3) | ZEROS, true);
  return at + 4 - zeros | 0;
}

/** A whole number below 10^8 that is not negative. */
function putSmall(words: DataView, at: number, whole: number): number {
  const high = whole / FOUR_DIGITS | 0;
  const low = whole - Math.imul(high, FOUR_DIGITS) | 0;
  return high === 0 ? putLeading(words, at, low) : putFour(words, putLeading(words, at, high), low);
}

/** The same below 10^16. */
function putWhole(words: DataView, at: number, whole: number): number {
  if (whole < EIGHT_DIGITS) return putSmall(words, at, whole | 0);
  const high = Math.floor(whole / EIGHT_DIGITS);
  return putEight(words, putSmall(words, at, high | 0), whole - high * EIGHT_DIGITS | 0);
}

/** It has no sign if it is zero. */
export function putInteger(words: DataView, at: number, number: number): number {
  return number >= 0 && number < EIGHT_DIGITS ? putSmall(words, at, number | 0) : putNumber(words, at, number);
}

/** As JavaScript prints a number of up to four decimals. Any 15 digits that give it back are its shortest form. */
export function putNumber(words: DataView, at: number, number: number): number {
  const size = Math.abs(number);
  const whole = Math.floor(size);
  if (!(size < (whole === size ? 1e15 : 1e11))) return NOT_COMMON;
  words.setInt8(at, MINUS);
  const point = putWhole(words, number < 0 ? at + 1 | 0 : at, whole);
  if (whole === size) return point;
  const units = Math.floor(size * FOUR_DIGITS + 0.5);
  if (units / FOUR_DIGITS !== size) return NOT_COMMON;
  const digits = DIGITS[units - whole * FOUR_DIGITS | 0]!;
  words.setInt8(point, POINT);
  words.setInt32(point + 1, digits | ZEROS, true);
  return point + 5 - (Math.clz32(digits) >> 3) | 0;
}

/** From its stand-in, with as many decimals as it has, up to eight. */
export function putDecimal(words: DataView, at: number, packed: number): number {
  const size = sizeOf(packed);
  const scale = scaleOf(packed);
  if (scale > 8) return NOT_COMMON;
  const whole = Math.floor(size / POWERS_OF_TEN[scale]!);
  words.setInt8(at, MINUS);
  const point = putWhole(words, packed < 0 ? at + 1 | 0 : at, whole);
  if (scale === 0) return point;
  const fraction = size - whole * POWERS_OF_TEN[scale]!;
  words.setInt8(point, POINT);
  if (scale <= 4) putFour(words, point + 1, fraction * POWERS_OF_TEN[4 - scale]! | 0);
  else putEight(words, point + 1, fraction * POWERS_OF_TEN[8 - scale]! | 0);
  return point + 1 + scale | 0;
}

/** `2014-12-31`, from its stand-in. */
export function putDay(words: DataView, at: number, packed: number): number {
  const rest = DIGITS[monthOf(packed) * 100 + dayOf(packed)]! | ZEROS;
  putFour(words, at, yearOf(packed));
  words.setInt32(at + 4, MINUS | (rest & 0xffff) << 8 | MINUS << 24, true);
  words.setInt16(at + 8, rest >> 16, true);
  return at + 10 | 0;
}
