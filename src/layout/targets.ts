// Finds the field that a key names.

import { LayoutError } from "../spec/errors.ts";
import { findSlots, type Shape, type Target } from "../structure/record_type.ts";
import { show } from "../text/show.ts";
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

export function unknownField(text: string, path: string, { slots }: Shape): never {
  const known = slots.map((slot) => slot.name);
  throw new LayoutError(path, `found the unknown field ${show(text)}${suggestion(text, known)}`);
}
