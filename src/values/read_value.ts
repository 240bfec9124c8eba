// What reading a value is for every codec: blanks, nulls and padding. The fast paths only save time.

import { Fault, type Hint } from "../spec/fault.ts";
import { skipBlanks, skipBlanksBack } from "../text/codes.ts";
import type { Window } from "../text/window.ts";
import type { Field, Spellings } from "./field.ts";

/** The typed value between two indexes. Text that was `quoted` keeps its blanks. Throws a Fault. */
export function readValue(
  field: Field,
  window: Window,
  start: number,
  end: number,
  quoted = false,
  column?: Spellings,
): unknown {
  return field.codec.read(field, window, start, end, quoted, column);
}

/** The `read` of every codec for plain text. */
export function readText(
  field: Field,
  window: Window,
  start: number,
  end: number,
  quoted: boolean,
  column?: Spellings,
): unknown {
  const isString = field.type === "string";
  const keepsBlanks = quoted && isString;
  let first = keepsBlanks ? start : skipBlanks(window.blanks, start, end);
  let last = keepsBlanks ? end : skipBlanksBack(window.blanks, first, end);
  if (first === last && field.optional) return null;
  if (field.nulls.length > 0 && isNull(field, window, first, last)) return null;
  if (field.strict && last - first < end - start && first < last && !field.spellings) {
    field.codec.checkPadding?.(field, window, [start, first, last, end]);
  }
  if (isString) {
    if (!field.trimEnd) last = end;
    if (!field.trimStart) {
      if (first === last && field.trimEnd && !keepsBlanks) last = start;
      first = start;
    }
  }
  if (field.stripsPad && first < last) {
    const pad = field.pad;
    const keep = pad === "0" && !isString ? 1 : 0;
    if (field.alignRight) { while (first + keep < last && window.slice(first, first + 1) === pad) first++; }
    else while (last - keep > first && window.slice(last - 1, last) === pad) last--;
  }
  if (first === last && !isString && field.type !== "boolean") {
    if (field.optional) return null;
    if (field.blank === undefined) throw requiredFault(field, "a blank");
  }
  return field.codec.parse(field, window, first, last, column);
}

function isNull(field: Field, window: Window, start: number, end: number): boolean {
  if (window.byteView) return field.nulls.includes(window.slice(start, end));
  for (const text of field.nulls) {
    if (text.length === end - start && window.text.startsWith(text, start)) return true;
  }
  return false;
}

export const IF_OPTIONAL: Hint = ['"optional" would read it as null', { "field.optional": true }];

export function requiredFault({ type }: Field, found: string): Fault {
  return new Fault("required", [`a value of type ${type}`, found]).with(IF_OPTIONAL);
}
