// Advice ends a message. It names a key only where that key gives the right value, or says on what that depends.

import type { Hint } from "../spec/fault.ts";
import { hexOf } from "../text/show.ts";
import { type Field, NO_TEXT } from "./field.ts";
import { FULL_WIDTH, textOfFormula } from "./unwrap.ts";

/** Longer text is no misspelled value. */
export const LONGEST_ADVISED = 64;

/** Not a dash, `nil` or `none`, which stand for zero in accounts. */
const MISSING = /^(#?n[./]?a\.?|\(?null\)?|na[nt]|missing|unknown|\\n|[.?])$/i;
export const FOOTER = /^\W*(end of|eof\b)/i;
export const IF_FOOTER: Hint = ['if it is a footer at the end of the file, "skipTrailingLines" skips it', {
  skipTrailingLines: undefined,
}];

export function ifMissing(field: Field, text: string): Hint {
  return ['if it means that there is no value, list it in "nulls"', nullsWith(field, text)];
}

export function nullBytesHint(field: Field, bytes: Uint8Array): Hint {
  const hex = hexOf(bytes, 0, bytes.length);
  return [`"nulls": ["${hex}"] on the field reads them as null`, nullsWith(field, hex)];
}

function nullsWith({ nulls }: Field, text: string): Hint[1] {
  return { "field.nulls": nulls.includes(NO_TEXT) ? undefined : [...nulls, text] };
}

/** For text that a field of any type but string has refused. */
export function commonHint(field: Field, text: string): Hint | undefined {
  if (MISSING.test(text)) return ifMissing(field, text);
  if (/^(grand )?(totals?|sum)\b/i.test(text)) {
    return ['if this is a row of totals at the end, "skipTrailingLines" skips it', IF_FOOTER[1]];
  }
  if (FOOTER.test(text)) return IF_FOOTER;
  if (field.spellings && !field.formulaText && textOfFormula(text) !== undefined) {
    return ['"formulaText" would read what is between the quotes', { "field.formulaText": true }];
  }
  if (field.type !== "boolean" && !field.fullWidth && FULL_WIDTH.test(text) && /\p{Nd}/u.test(text)) {
    return ['"fullWidth" would read full-width digits and marks', { "field.fullWidth": true }];
  }
}
