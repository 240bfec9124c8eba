// Changes to the fields of one record type. Each gives new fields, and leaves the old ones for undo.

import type { Column } from "./columns.ts";
import { type Field, type Fields, withKeys } from "./spec.ts";

/** The line between the positions `at - 1` and `at`. */
export interface Boundary {
  at: number;
  left?: Column;
  right?: Column;
}

/** Keys that fit a field of any type. */
const COMMON_KEYS =
  /^(start|width|end|gap|gapAfter|header|aliases|column|mayBeAbsent|description|optional|nulls|repeat.*)$/;
const NUMBER = /^(int|bigint|float|decimal)$/;

/** Boundaries can be moved only where each field is one run of positions, the same in every record. */
export function isFlat(fields: Fields): boolean {
  return Object.values(fields).every((field) => !(field.fields || field.repeat || field.parts || field.when));
}

export function boundariesOf(columns: readonly Column[]): Boundary[] {
  const found = new Map<number, Boundary>();
  for (const column of columns) {
    const [start, end] = [column.start, column.start + column.width];
    if (start > 1) found.set(start, { ...found.get(start), at: start, right: column });
    if (end < Infinity) found.set(end, { ...found.get(end), at: end, left: column });
  }
  return [...found.values()].sort((a, b) => a.at - b.at);
}

/** Every field gets its own start, so that a change to one moves no other. */
function pinned(columns: readonly Column[]): Map<string, Field> {
  return new Map(columns.map(({ name, field, start, width }) => [
    name,
    withKeys({ start, ...field }, { start, ...extent(width), end: undefined, gap: undefined }),
  ]));
}

const extent = (width: number) => ({ width: width === Infinity ? "rest" as const : width });

export function rangeOf({ left, right }: Boundary): [least: number, most: number] {
  return [left ? left.start + 1 : 1, right ? right.start + right.width - 1 : Infinity];
}

export function moveBoundary(columns: readonly Column[], boundary: Boundary, wanted: number): Fields {
  const { left, right } = boundary;
  const [least, most] = rangeOf(boundary);
  const at = Math.min(Math.max(wanted, least), most);
  const fields = pinned(columns);
  if (left) Object.assign(fields.get(left.name)!, extent(at - left.start));
  if (right) Object.assign(fields.get(right.name)!, { start: at }, extent(right.start + right.width - at));
  return Object.fromEntries(fields);
}

/** The field on the left takes in the one on the right. Beside a gap, the one field goes. */
export function removeBoundary(columns: readonly Column[], { left, right }: Boundary): Fields {
  const fields = pinned(columns);
  if (left && right) Object.assign(fields.get(left.name)!, extent(left.width + right.width));
  if (fields.size > 1) fields.delete((right ?? left)!.name);
  return Object.fromEntries(fields);
}

/** Cuts the field at that position in two, or fills the gap up to it. Undefined if a boundary is there. */
export function addBoundary(columns: readonly Column[], at: number): { fields: Fields; name: string } | undefined {
  if (at <= 1 || boundariesOf(columns).some((boundary) => boundary.at === at)) return undefined;
  const fields = pinned(columns);
  const before = columns.findLast(({ start }) => start < at);
  const end = before ? before.start + before.width : 1;
  if (end > at) Object.assign(fields.get(before!.name)!, extent(at - before!.start));
  const added = end > at ? { start: at, ...extent(end - at) } : { start: end, width: at - end };
  let number = fields.size + 1;
  while (fields.has(`column${number}`)) number++;
  const entries = [...fields];
  entries.splice(before ? columns.indexOf(before) + 1 : 0, 0, [`column${number}`, added]);
  return { fields: Object.fromEntries(entries), name: `column${number}` };
}

export function placeField(columns: readonly Column[], { name }: Column, place: Field): Fields {
  const fields = pinned(columns);
  return Object.fromEntries(fields.set(name, { ...fields.get(name), ...place }));
}

/** Replaces the field at a path, in its place among the others. Array indexes in the path are passed over. */
export function changeField(
  fields: Fields,
  path: Column["path"],
  change: (key: string, field: Field) => [string, Field],
): Fields {
  const [first, ...inner] = path.filter((step) => typeof step === "string");
  return Object.fromEntries(
    Object.entries(fields).map(([key, field]) => {
      if (key !== first) return [key, field];
      return inner.length === 0
        ? change(key, field)
        : [key, { ...field, fields: changeField(field.fields!, inner, change) }];
    }),
  );
}

/** Keys of the old type go, since they would contradict the new one. Numbers share most of theirs. */
export function retyped(field: Field, type: string): Field {
  const staysNumber = NUMBER.test(field.type ?? "") && NUMBER.test(type);
  const isLost = (key: string) => /^(nonFinite|exponent)$/.test(key) || (/int$/.test(type) && /decimals/i.test(key));
  const kept = Object.entries(field).filter(([key]) => COMMON_KEYS.test(key) || (staysNumber && !isLost(key)));
  return { ...Object.fromEntries(kept), type };
}
