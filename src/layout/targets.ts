// Finds the field that a key names.

import { LayoutError } from "../spec/errors.ts";
import type { LayoutWarner } from "../spec/warnings.ts";
import { findSlots, type Shape, type Target } from "../structure/record_type.ts";
import { show } from "../text/show.ts";
import { type Field, isNumberType } from "../values/field.ts";
import { suggestion } from "./keys.ts";

/** The value field with this dotted name, which must be outside every array. */
export function findTarget(shape: Shape, dotted: string, path: string): Target {
  const slots = findSlots(shape.slots, dotted) ?? unknownField(dotted, path, shape);
  const slot = slots.at(-1)!;
  if (!slot.field || slots.some((slot) => slot.repeat)) {
    throw new LayoutError(path, `expected a field with a single value, found ${show(dotted)}`);
  }
  return { names: slots.map((slot) => slot.name), slot, position: slots.reduce((sum, slot) => sum + slot.start, 0) };
}

/** Warns of a value to compare a field with that the field can never have. */
export function warnOfImpossible(field: Field, wanted: readonly unknown[], path: string, warn: LayoutWarner): void {
  const { type, values, width, optional, nulls } = field;
  const isPossible = (value: unknown) => {
    if (value === null) return optional || nulls.length > 0;
    if (type === "string") {
      return values ? values.has(`${value}`) : /[^ -~]/.test(`${value}`) || `${value}`.length <= width;
    }
    if (type === "boolean") return /^(true|false)$/.test(`${value}`);
    return isNumberType(type) ? !Number.isNaN(Number(value)) : type === "datetime" || /^\d\d(:|\d\d-)/.test(`${value}`);
  };
  const at = wanted.findIndex((value) => !isPossible(value));
  if (at >= 0) warn("layout", path, `found ${show(wanted[at])}, which the field ${show(field.name)} can never hold`);
}

export function unknownField(text: string, path: string, { slots }: Shape): never {
  const known = slots.map((slot) => slot.name);
  throw new LayoutError(path, `found the unknown field ${show(text)}${suggestion(text, known)}`);
}
