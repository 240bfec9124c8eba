// Advice ends a message. It names a key only where that key gives the right value, or says on what that depends.

import type { Field } from "./field.ts";
import { FULL_WIDTH, textOfFormula } from "./unwrap.ts";

/** Longer text is no misspelled value. */
export const LONGEST_ADVISED = 64;

/** Not a dash, `nil` or `none`, which stand for zero in accounts. */
const MISSING = /^(#?n[./]?a\.?|\(?null\)?|na[nt]|missing|unknown|\\n|[.?])$/i;
export const IF_MISSING = '; if it means that there is no value, list it in "nulls"';

/** For text that a field of any type but string has refused. */
export function commonAdvice(field: Field, text: string): string | undefined {
  if (MISSING.test(text)) return IF_MISSING;
  if (/^(grand )?(totals?|sum)\b/i.test(text)) {
    return '; if this is a row of totals at the end, "skipTrailingLines" passes over it';
  }
  if (field.spellings && !field.formulaText && textOfFormula(text) !== undefined) {
    return '; "formulaText" would read what is between the quotes';
  }
  if (field.type !== "boolean" && !field.fullWidth && FULL_WIDTH.test(text) && /\p{Nd}/u.test(text)) {
    return '; "fullWidth" would read full-width digits and marks';
  }
}
