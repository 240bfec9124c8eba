// Exact numbers.

import { Fault } from "../../spec/fault.ts";
import type { Rounding } from "../../spec/field.ts";
import { LIMITS } from "../../spec/limits.ts";
import { MINUS, POINT, ZERO } from "../../text/codes.ts";
import { show } from "../../text/show.ts";
import type { Field } from "../field.ts";
import { smallDecimalText } from "./decimal_text.ts";

/** The number `digits` × 10^-`scale`. The digits may begin with zeros; the scale may be negative. */
export interface Decimal {
  readonly negative: boolean;
  readonly digits: string;
  readonly scale: number;
}

/** A value of a number field. */
export type Numeric = number | bigint | string;

/** Every power of ten that a double holds exactly. */
export const POWERS_OF_TEN: readonly number[] = /* @__PURE__ */ Array.from({ length: 23 }, (_, n) => Number(`1e${n}`));

/** Up to this many digits, a double holds the number, and dividing by a power of ten rounds right. */
export const EXACT_DIGITS = 15;

/** A number such as `1.234`, whose point may as well stand between thousands. */
export const POINT_MAY_GROUP = /^-?[1-9]\d{0,2}\.\d{3}$/;

export function withoutLeadingZeros(digits: string): string {
  let first = 0;
  while (digits[first] === "0") first++;
  return digits.slice(first);
}

/** The digits on each side of the point, with at least one before it. */
export function splitAtPoint({ digits, scale }: Decimal): [whole: string, fraction: string] {
  const significant = withoutLeadingZeros(digits);
  if (scale <= 0) return [significant ? significant + "0".repeat(-scale) : "0", ""];
  const padded = significant.padStart(scale + 1, "0");
  return [padded.slice(0, -scale), padded.slice(-scale)];
}

export function isBelowZero(number: Decimal): boolean {
  return number.negative && withoutLeadingZeros(number.digits) !== "";
}

/** The form that a `decimal` field reads as. */
export function decimalText(number: Decimal): string {
  const [whole, fraction] = splitAtPoint(number);
  return (isBelowZero(number) ? "-" : "") + whole + (fraction && "." + fraction);
}

/** Exactly what a number, a bigint or plain decimal text stands for; a double by its shortest form. */
export function decimalOf(value: unknown): Decimal | undefined {
  if (typeof value !== "string" && typeof value !== "number" && typeof value !== "bigint") return undefined;
  const [, sign, whole = "", fraction = "", exponent] = /^([-+]?)(\d*)(?:\.(\d*))?(?:e([-+]\d+))?$/.exec(`${value}`) ??
    [];
  const digits = whole + fraction;
  if (digits === "" || (exponent && typeof value === "string")) return undefined;
  return { negative: sign === "-", digits, scale: fraction.length - Number(exponent ?? 0) };
}

/** A value to be written, in units of 10^-`scale`. NaN unless it is exact, small, and right for the field. */
export function smallUnits({ type, sign }: Field, value: unknown, scale: number): number {
  let units = NaN;
  if (typeof value === "string" && type === "decimal") units = unitsOfText(value, scale);
  else if (typeof value === "number" && (type !== "int" || Number.isInteger(value))) {
    units = unitsOfNumber(value, scale);
  }
  return units < 0 && sign === "none" ? NaN : units;
}

/** NaN unless the number has at most so many decimals and EXACT_DIGITS digits. */
export function unitsOfNumber(value: number, scale: number): number {
  const power = POWERS_OF_TEN[scale] ?? NaN;
  const units = Math.round(value * power);
  return Math.abs(units) < 1e15 && units / power === value ? units : NaN;
}

/** NaN unless the text is a plain number with at most so many decimals, and EXACT_DIGITS digits at that scale. */
export function unitsOfText(text: string, scale: number): number {
  const first = text.charCodeAt(0) === MINUS ? 1 : 0;
  const last = text.length - 1;
  let units = 0;
  let decimals = 0;
  for (let i = first; i <= last; i++) {
    const digit = text.charCodeAt(i) - ZERO;
    if (digit >>> 0 <= 9) units = units * 10 + digit;
    else if (digit === POINT - ZERO && decimals === 0 && i > first && i < last) decimals = last - i;
    else return NaN;
  }
  if (decimals !== scale) units *= POWERS_OF_TEN[scale - decimals] ?? NaN;
  return units < 1e15 && first <= last ? first ? -units : units : NaN;
}

/** The number at another scale, or undefined if digits would be lost and `rounding` is false. */
export function rescale(number: Decimal, scale: number, rounding: Rounding): Decimal | undefined {
  const { negative } = number;
  const surplus = number.scale - scale;
  if (surplus <= 0) return { negative, digits: number.digits + "0".repeat(-surplus), scale };
  const padded = number.digits.padStart(surplus + 1, "0");
  const kept = padded.slice(0, -surplus);
  const dropped = padded.slice(-surplus);
  if (withoutLeadingZeros(dropped) === "" || rounding === "down") return { negative, digits: kept, scale };
  if (!rounding) return undefined;
  const half = "5".padEnd(surplus, "0");
  const tieGoesUp = rounding !== "half-even" || Number(kept.at(-1)) % 2 === 1;
  const up = dropped > half || (dropped === half && tieGoesUp);
  return { negative, digits: up ? `${BigInt(kept) + 1n}` : kept, scale };
}

/** The signed digits, without regard to the scale. */
export function unscaled({ negative, digits }: Decimal): bigint {
  const significant = withoutLeadingZeros(digits);
  if (significant.length > LIMITS.integerDigits) {
    throw new Fault("limit", [`at most ${LIMITS.integerDigits} digits`, `${significant.length}`]);
  }
  return negative ? -BigInt(significant) : BigInt(significant);
}

export function scaled(integer: bigint, scale: number): Decimal {
  return { negative: integer < 0n, digits: `${integer < 0n ? -integer : integer}`, scale };
}

export function negativeFault(value: unknown): Fault {
  return new Fault("range", ['no negative number under "sign": "none"', show(value)]);
}

const DICTIONARY_ADVICE = ', and for a data dictionary so would the option "fractions" (--fractions)';

/** Such a layout has no file in which to set a type. Its numbers all have a meaning for a blank. */
function mayBeFromDictionary({ spellings, optional, blank }: Field): boolean {
  return !spellings && (optional || blank !== undefined);
}

/** The number as the field's type. */
export function typedNumber(field: Field, number: Decimal): Numeric {
  if (field.sign === "none" && isBelowZero(number)) throw negativeFault(decimalText(number));
  if (field.type === "decimal") return decimalText(number);
  if (field.type === "float") {
    const float = Number(`${number.negative ? "-" : ""}${number.digits}e${-number.scale}`);
    if (Number.isFinite(float)) return float;
    throw new Fault("range", ["a number that a float can hold", "a larger one"]);
  }
  const whole = rescale(number, 0, false);
  if (!whole) {
    const text = decimalText(number);
    const mayBeGrouped = POINT_MAY_GROUP.test(text);
    const forDictionary = mayBeFromDictionary(field) ? DICTIONARY_ADVICE : "";
    throw new Fault("precision", ["a whole number", show(text)])
      .with(mayBeGrouped && ['if its mark is between thousands, set "groupMark"', { "field.groupMark": undefined }])
      .advise(
        mayBeGrouped
          ? 'if it is a fraction, set "type": "decimal"'
          : `"type": "decimal" would accept it${forDictionary}`,
        {
          "field.type": "decimal",
        },
      );
  }
  if (field.type === "bigint") return unscaled(whole);
  const size = Number(whole.digits);
  if (Number.isSafeInteger(size)) return whole.negative ? 0 - size : size;
  throw new Fault("range", ["an int below 2^53", show(decimalText(number))]).advise(
    '"type": "bigint" would accept it',
    { "field.type": "bigint" },
  );
}

/** As `typedNumber`, for at most EXACT_DIGITS digits. Undefined leaves the case to `typedNumber`. */
export function typedSmallNumber(field: Field, negative: boolean, size: number, scale: number): Numeric | undefined {
  const power = POWERS_OF_TEN[scale];
  if (power === undefined || (negative && field.sign === "none")) return undefined;
  if (field.type === "float") return (negative ? -size : size) / power;
  if (field.type === "decimal") return smallDecimalText(negative, size, scale);
  if (scale !== 0) return undefined;
  const integer = negative ? 0 - size : size;
  return field.type === "int" ? integer : BigInt(integer);
}
