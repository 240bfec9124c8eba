// The common spellings of a value, without `readValue`'s many questions. Each function gives undefined
// unless `readValue` would give the same. `value_code.ts` writes the like as code.

import type { Shape, Slot } from "../../structure/record_type.ts";
import { MINUS, OTHER, PLUS, SPACE, ZERO } from "../../text/codes.ts";
import type { Window } from "../../text/window.ts";
import type { Field } from "../../values/field.ts";
import { POWERS_OF_TEN } from "../../values/number/decimal.ts";
import { smallDecimalText } from "../../values/number/decimal_text.ts";
import { readDay } from "../../values/time/read.ts";
import { isFastField } from "../keys.ts";

export type FastKind = 0 | 1 | 2 | 3;
const NOT_FAST = 0;
export const FAST_TEXT = 1;
export const FAST_NUMBER = 2;
export const FAST_DAY = 3;

/** The slots of a flat shape, each with how it is read. */
export function fastFields({ slots }: Shape): { slot: Slot; name: string; field: Field; kind: FastKind }[] {
  return slots.map((slot) => ({ slot, name: slot.name, field: slot.field!, kind: fastKind(slot) }));
}

function fastKind(slot: Slot): FastKind {
  const field = slot.field!;
  const { type } = field;
  if (
    !isFastField(field, "read") || slot.parts || field.stripsPad || field.storage !== "text" || field.nulls.length > 0
  ) {
    return NOT_FAST;
  }
  if (type === "string") {
    return field.trimStart && field.trimEnd && !field.values && !field.formulaText ? FAST_TEXT : NOT_FAST;
  }
  if (field.dayLayout && type === "date") return FAST_DAY;
  const isNumber = (type === "int" || type === "float" || type === "decimal") && field.signRule !== "trailing";
  return isNumber && POWERS_OF_TEN[field.impliedDecimals ?? 0] ? FAST_NUMBER : NOT_FAST;
}

/** `mark` is the code of the column's decimal mark. */
export function fastValue(kind: number, field: Field, window: Window, at: number, end: number, mark: number): unknown {
  if (kind === FAST_TEXT) return fastText(field, window, at, end);
  if (kind === FAST_NUMBER) return fastNumber(field, window.codes, at, end, mark);
  if (kind === FAST_DAY && end - at === field.dayLayout!.length) {
    return readDay(field.dayLayout!, window.codes, at, field.pivot);
  }
}

export function fastText(
  field: Pick<Field, "optional">,
  window: Window,
  at: number,
  end: number,
): string | null | undefined {
  const { codes } = window;
  while (end > at && codes[end - 1] === SPACE) end--;
  if (at === end) return field.optional ? null : "";
  while (codes[at] === SPACE) at++;
  if (codes[at]! < SPACE || codes[end - 1]! < SPACE) return undefined;
  if (window.byteView) { for (let i = at; i < end; i++) if (codes[i] === OTHER) return undefined; }
  return window.text.slice(at, end);
}

type NumberRules = Pick<Field, "type"> & Partial<Pick<Field, "sign" | "signRule" | "pointRule" | "impliedDecimals">>;

export function fastNumber(field: NumberRules, codes: Uint8Array, at: number, end: number, mark: number): unknown {
  while (at < end && codes[at] === SPACE) at++;
  const negative = codes[at] === MINUS;
  if (negative || codes[at] === PLUS) at++;
  else if (field.signRule === "leading") return undefined;
  let size = 0;
  let markAt = -1;
  for (let i = at; i < end; i++) {
    const digit = codes[i]! - ZERO;
    if (digit >>> 0 < 10) size = size * 10 + digit;
    else if (digit + ZERO === mark && markAt < 0) markAt = i;
    else return undefined;
  }
  if (at >= end || markAt === end - 1 || size >= 1e15 || (negative && field.sign === "none")) return undefined;
  if (field.pointRule === (markAt < 0 ? "always" : "never")) return undefined;
  if (field.type === "int") return markAt >= 0 ? undefined : negative ? 0 - size : size;
  const scale = markAt < 0 ? field.impliedDecimals ?? 0 : end - markAt - 1;
  if (scale >= POWERS_OF_TEN.length) return undefined;
  if (field.type === "float") return (negative ? -size : size) / POWERS_OF_TEN[scale]!;
  return smallDecimalText(negative, size, scale);
}
