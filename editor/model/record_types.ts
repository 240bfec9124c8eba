// Adds and removes record types, and says how a line's type is told.

import type { Change } from "./draft.ts";
import type { Scope } from "./field_edits.ts";
import { freeName, Refusal, type Spec, withKeys, withValue } from "./spec.ts";

/** The usual `match`: one of some texts at one position, or in one cell. */
export interface Marker {
  at: number;
  texts: string[];
}

const placeKey = ({ format }: Spec) => format === "csv" ? "column" : "start";

/** The fields so far become the first type. */
export function addType(spec: Spec): [Spec, type: string] {
  const records = spec.records ?? { record1: { fields: spec.fields ?? {} } };
  const name = freeName(records, "record");
  // With `records`, a CSV file has no header unless the layout says so.
  const header = spec.header ?? (spec.format === "csv" && !spec.records || undefined);
  return [withKeys(spec, { header, fields: undefined, records: { ...records, [name]: { fields: {} } } }), name];
}

export function removeType({ spec, type }: Scope): Change {
  if (Object.keys(spec.records!).length === 1) throw new Refusal("A layout needs a record type");
  return withValue(spec, ["records", type], undefined);
}

/** Undefined if the type is told in another way. */
export function markerOf({ spec, type }: Scope): Marker | undefined {
  const [first, second] = spec.records![type]!.match ?? [];
  if (!first) {
    const others = Object.values(spec.records!).map(({ match }) => match?.[0]?.[placeKey(spec)] as number);
    return { at: others.find(Boolean) ?? 1, texts: [] };
  }
  const at = first[placeKey(spec)] as number | undefined;
  return at && !second && "equals" in first ? { at, texts: [first.equals].flat().map(String) } : undefined;
}

export function setMarker({ spec, type }: Scope, { at, texts }: Marker): Spec {
  const match = [{ [placeKey(spec)]: at, equals: texts.length === 1 ? texts[0] : texts }];
  const { match: _, ...record } = spec.records![type]!;
  return withValue(spec, ["records", type], texts.length > 0 ? { match, ...record } : record);
}
