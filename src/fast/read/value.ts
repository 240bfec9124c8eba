// The common spellings of a value, without `readValue`'s many questions. Each function gives undefined
// unless `readValue` would give the same. `engine/shortcuts.ts` writes the like as source.

import { MINUS, OTHER, PLUS, SPACE, ZERO } from "../../text/codes.ts";
import type { Window } from "../../text/window.ts";
import { POWERS_OF_TEN } from "../../values/number/decimal.ts";
import { smallDecimalText } from "../../values/number/decimal_text.ts";
import type { Field } from "../../values/field.ts";
import { readDay } from "../../values/time/read.ts";

export type QuickKind = 0 | 1 | 2 | 3;
export const NOT_QUICK = 0;
export const QUICK_TEXT = 1;
export const QUICK_NUMBER = 2;
export const QUICK_DAY = 3;

export function quickKind(field: Field): QuickKind {
  const { type } = field;
  if (field.stripsPad || field.storage !== "text" || field.nulls.length > 0) return NOT_QUICK;
  if (type === "string") return field.trimStart && field.trimEnd && !field.values ? QUICK_TEXT : NOT_QUICK;
  if (field.dayLayout && type === "date") return QUICK_DAY;
  const isNumber = type === "int" || type === "float" || type === "decimal";
  return isNumber && POWERS_OF_TEN[field.impliedDecimals ?? 0] ? QUICK_NUMBER : NOT_QUICK;
}

/** `mark` is the code of the column's decimal mark. */
export function quickValue(kind: number, field: Field, window: Window, at: number, end: number, mark: number): unknown {
  if (kind === QUICK_TEXT) return quickText(field, window, at, end);
  if (kind === QUICK_NUMBER) return quickNumber(field, window.codes, at, end, mark);
  if (kind === QUICK_DAY && end - at === field.dayLayout!.length) {
    return readDay(field.dayLayout!, window.codes, at, field.pivot);
  }
}

export function quickText(field: Field, window: Window, at: number, end: number): string | null | undefined {
  const { codes } = window;
  while (end > at && codes[end - 1] === SPACE) end--;
  if (at === end) return field.optional ? null : "";
  while (codes[at] === SPACE) at++;
  if (codes[at]! < SPACE || codes[end - 1]! < SPACE) return undefined;
  if (window.byteView) { for (let i = at; i < end; i++) if (codes[i] === OTHER) return undefined; }
  return window.text.slice(at, end);
}

export function quickNumber(field: Field, codes: Uint8Array, at: number, end: number, mark: number): unknown {
  while (at < end && codes[at] === SPACE) at++;
  const negative = codes[at] === MINUS;
  if (negative || codes[at] === PLUS) at++;
  let size = 0;
  let markAt = -1;
  for (let i = at; i < end; i++) {
    const digit = codes[i]! - ZERO;
    if (digit >>> 0 < 10) size = size * 10 + digit;
    else if (digit + ZERO === mark && markAt < 0) markAt = i;
    else return undefined;
  }
  if (at >= end || markAt === end - 1 || size >= 1e15 || (negative && field.sign === "none")) return undefined;
  if (field.type === "int") return markAt >= 0 ? undefined : negative ? 0 - size : size;
  const scale = markAt < 0 ? field.impliedDecimals ?? 0 : end - markAt - 1;
  if (scale >= POWERS_OF_TEN.length) return undefined;
  if (field.type === "float") return (negative ? -size : size) / POWERS_OF_TEN[scale]!;
  return smallDecimalText(negative, size, scale);
}
