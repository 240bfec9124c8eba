// Sorts the entries of a field's `nulls` by how they are matched.

import { LayoutError } from "../spec/errors.ts";
import { trimBlanks } from "../text/codes.ts";
import { show } from "../text/show.ts";
import { type Field, type FieldType, isNumberType, isTemporalType, NO_TEXT } from "../values/field.ts";
import type { AnyField } from "./field_keys.ts";
import { compileRegex, isString } from "./keys.ts";

type Nulls = Pick<Field, "nulls" | "nullRanges" | "nullNumber" | "nullsIfInvalid">;

/** An entry that does not fit the field is refused if the list `isOwn`, and left out if it is a default. */
export function nullsOf(spec: AnyField, isOwn: boolean, type: FieldType, storage: string, path: string): Nulls {
  const nulls: string[] = [];
  const nullRanges: [number, number][] = [];
  const nullsIfInvalid: RegExp[] = [];
  const isNumber = isNumberType(type) && storage === "text";
  let nullNumber: number | undefined;
  for (const item of spec.nulls ?? []) {
    const { min, max, invalid }: { min?: number; max?: number; invalid?: string } = typeof item === "object"
      ? item
      : { min: +item, max: +item };
    if (isString(item)) nulls.push(trimBlanks(item));
    else if (invalid !== undefined && (isNumber || (isTemporalType(type) && storage === "text"))) {
      nullsIfInvalid.push(compileRegex(invalid, false, path));
    } else if (invalid === undefined && isNumber && !spec.signFrom && !spec.decimalsFrom) {
      if (nulls.push(NO_TEXT) === 1) nullNumber = min ?? max;
      nullRanges.push([min ?? -Infinity, max ?? Infinity]);
    } else if (isOwn) throw new LayoutError(path, `expected strings on this field, found ${show(item)} among them`);
  }
  if (nullsIfInvalid.length > 0) nulls.push(NO_TEXT);
  return { nulls, nullRanges, nullNumber, nullsIfInvalid };
}
