// A spec as the editor holds it: plain JSON, which may be wrong while it is being edited.

import type { LayoutSpec } from "../../mod.ts";

export interface Field {
  [key: string]: unknown;
  start?: number;
  width?: number | "rest";
  end?: number;
  gap?: number;
  gapAfter?: number;
  repeat?: number;
  type?: string;
  storage?: string;
  description?: string;
  parts?: readonly { start: number; width: number }[];
  fields?: Fields;
}

export type Fields = Record<string, Field>;

export interface Spec {
  [key: string]: unknown;
  format: "fixed" | "csv";
  encoding?: string;
  fields?: Fields;
  records?: Record<string, { fields: Fields; length?: number }>;
  defaults?: Field;
}

export function editable(spec: LayoutSpec): Spec {
  return spec as unknown as Spec;
}

export type Row = Record<string, unknown>;

/** A layout with one record type has the type "". */
export function typesOf(spec: Spec): string[] {
  return spec.records ? Object.keys(spec.records) : [""];
}

export function fieldsOf(spec: Spec, type: string): Fields {
  return (spec.records ? spec.records[type]?.fields : spec.fields) ?? {};
}

export function withFields(spec: Spec, type: string, fields: Fields): Spec {
  if (!spec.records) return { ...spec, fields };
  return { ...spec, records: { ...spec.records, [type]: { ...spec.records[type], fields } } };
}

/** A key that is set to undefined is removed. */
export function withKeys<Keys extends object>(object: Keys, changes: object): Keys {
  return Object.fromEntries(
    Object.entries({ ...object, ...changes }).filter(([, value]) => value !== undefined),
  ) as Keys;
}

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}
