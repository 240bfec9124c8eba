// Compares values as their field's type does.

import { type Field, isNumberType } from "../values/field.ts";
import { decimalOf, decimalText } from "../values/number/decimal.ts";
import { unitsAt } from "./sum.ts";

export function isEmpty(value: unknown): boolean {
  return value === null || value === undefined || value === "";
}

/** The int 7 equals `"07"`, and the decimal `"1.50"` equals 1.5. */
export function matcherOf({ type, as }: Field, wanted: readonly unknown[]): (value: unknown) => boolean {
  const takesNull = wanted.includes(null);
  const keyOf = (value: unknown): unknown => {
    if (type === "datetime" && typeof value !== "number") return `${millisecondsOf(value, as)}+${finerOf(value)}`;
    if (type === "int" || type === "float") return Number(value);
    return isNumberType(type) ? shortestForm(value) : `${value}`;
  };
  const keys = new Set(wanted.filter((one) => one !== null).map(keyOf));
  if (type === "string") return (value) => value === null ? takesNull : keys.has(value);
  return (value) => value === null || value === undefined ? takesNull : keys.has(keyOf(value));
}

/** A `Date` would take a local time for one in the host's zone. */
function millisecondsOf(value: unknown, as: Field["as"]): number {
  return +new Date(as === "local" && `${value}`.includes("T") ? `${value}Z` : value as string);
}

/** The part of a millisecond that a `Date` drops. */
function finerOf(value: unknown): number {
  return typeof value === "string" ? Number(`0.${/\.\d{3}(\d+)/.exec(value)?.[1] ?? 0}`) : 0;
}

export function shortestForm(value: unknown): string | undefined {
  const number = decimalOf(value);
  return number && decimalText(number).replace(/\.0+$|(\.\d*[1-9])0+$/, "$1");
}

/** Below zero if `a` is less, above if it is greater, and NaN if the two cannot be compared. */
export function compare({ type, as }: Field, a: unknown, b: unknown): number {
  if (a === b) return 0;
  if (type === "string" && typeof a === typeof b) return a! < b! ? -1 : 1;
  if (type === "datetime") {
    const timeOf = (value: unknown) =>
      typeof value === "number" ? value * (as === "epoch" ? 1000 : 1) : millisecondsOf(value, as);
    const rough = timeOf(a) - timeOf(b);
    return rough === 0 ? finerOf(a) - finerOf(b) : rough;
  }
  if (!isNumberType(type)) return `${a}` < `${b}` ? -1 : `${a}` > `${b}` ? 1 : 0;
  // Rounding to doubles keeps the order, so only a tie needs the digits.
  const rough = Number(a) - Number(b);
  const [x, y] = rough ? [] : [decimalOf(a), decimalOf(b)];
  if (!x || !y) return rough;
  const scale = Math.max(x.scale, y.scale);
  return Number(unitsAt(x, scale) - unitsAt(y, scale));
}
