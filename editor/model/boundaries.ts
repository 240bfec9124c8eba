// The edits of the ruler. They move no field but those at the boundary.

import type { Entry } from "./entries.ts";
import { keepingPlaces, resize, type Scope, withoutField, withSiblings } from "./field_edits.ts";
import { fieldsOf, freeName, type Spec } from "./spec.ts";

type Placed = Entry & { start: number };

/** The line between the positions `at - 1` and `at`. */
export interface Boundary {
  at: number;
  left?: Placed;
  right?: Placed;
}

/** Boundaries can be moved only where each field is one run of positions, the same in every record. */
export function isFlat(entries: readonly Entry[]): entries is Placed[] {
  return entries.every(({ field, start }) => start && !(field.fields || field.repeat || field.parts || field.when));
}

export function boundariesOf(entries: readonly Placed[]): Boundary[] {
  const found = new Map<number, Boundary>();
  for (const entry of entries) {
    const [start, end] = [entry.start, entry.start + entry.width];
    if (start > 1) found.set(start, { ...found.get(start), at: start, right: entry });
    if (end < Infinity) found.set(end, { ...found.get(end), at: end, left: entry });
  }
  return [...found.values()].sort((a, b) => a.at - b.at);
}

export function rangeOf({ left, right }: Boundary): [least: number, most: number] {
  return [left ? left.start + 1 : 1, right ? right.start + right.width - 1 : Infinity];
}

export function moveBoundary(scope: Scope, boundary: Boundary, wanted: number): Spec {
  const { left, right } = boundary;
  const [least, most] = rangeOf(boundary);
  const at = Math.min(Math.max(wanted, least), most);
  let { spec } = scope;
  if (right) spec = resize({ ...scope, spec }, right, right.start + right.width - at);
  if (left) spec = resize({ ...scope, spec }, left, at - left.start);
  return keepingPlaces(scope, spec, right && { [right.names[0]!]: at });
}

/** The field on the left takes in the one on the right. Beside a gap, the one field goes. */
export function removeBoundary(scope: Scope, { left, right }: Boundary): Spec {
  const spec = withoutField(scope, (right ?? left)!.names);
  return keepingPlaces(scope, left && right ? resize({ ...scope, spec }, left, left.width + right.width) : spec);
}

/** Cuts the field at that position in two, or fills the gap up to it. Undefined if a boundary is there. */
export function addBoundary(scope: Scope, entries: readonly Placed[], at: number): [Spec, index: number] | undefined {
  if (at <= 1 || boundariesOf(entries).some((boundary) => boundary.at === at)) return undefined;
  const before = entries.toSorted((a, b) => a.start - b.start).findLast(({ start }) => start < at);
  const end = before ? before.start + before.width : 1;
  const spec = end > at ? resize(scope, before!, at - before!.start) : scope.spec;
  const added = end > at
    ? { start: at, width: end < Infinity ? end - at : "rest" as const }
    : { start: end, width: at - end };
  const index = before ? entries.indexOf(before) + 1 : 0;
  const name = freeName(fieldsOf(spec, scope.type), "column");
  return [
    keepingPlaces(scope, withSiblings({ ...scope, spec }, [], (all) => all.toSpliced(index, 0, [name, added]))),
    index,
  ];
}
