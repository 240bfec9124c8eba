// A spec as the editor holds it: plain JSON that is never changed in place, and that may not load for a while.

import { LayoutError, type LayoutSpec } from "../../mod.ts";
import { type AnyLayout, layoutOf as define } from "../../src/print/any_layout.ts";
import { specAsJson } from "../../src/spec/spec_text.ts";

export interface Field {
  [key: string]: unknown;
  start?: number;
  width?: number | "rest";
  end?: number;
  gap?: number;
  column?: number;
  header?: string;
  repeat?: number;
  type?: string;
  description?: string;
  fields?: Fields;
}

export type Fields = Record<string, Field>;

export interface RecordType {
  [key: string]: unknown;
  fields: Fields;
  match?: Record<string, unknown>[];
}

export interface Spec {
  [key: string]: unknown;
  format: "fixed" | "csv";
  encoding?: string;
  fields?: Fields;
  records?: Record<string, RecordType>;
  defaults?: Field;
}

export type Row = Record<string, unknown>;

/** The keys that lead to a value in a spec. */
export type Path = readonly (string | number)[];

/** An edit that is not made. The message says why. */
export class Refusal extends Error {}

export function editable(spec: LayoutSpec): Spec {
  return JSON.parse(specAsJson(spec));
}

/** Remembers what a function gave for each object. */
export function cached<Key extends object, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, make(key));
    return known.get(key)!;
  };
}

const loaded = cached((spec: Spec): AnyLayout | LayoutError => {
  try {
    return define(spec as unknown as LayoutSpec);
  } catch (thrown) {
    return thrown instanceof LayoutError ? thrown : new LayoutError("", messageOf(thrown));
  }
});

/** Undefined if the spec does not load. */
export function layoutOf(spec: Spec): AnyLayout | undefined {
  const found = loaded(spec);
  return found instanceof LayoutError ? undefined : found;
}

export function faultOf(spec: Spec): LayoutError | undefined {
  const found = loaded(spec);
  return found instanceof LayoutError ? found : undefined;
}

/** A layout that has been started, and has no field yet. */
export function isEmpty({ fields }: Spec): boolean {
  return !!fields && Object.keys(fields).length === 0;
}

/** As `faultOf`, but to have no field yet is no mistake. */
export function mistakeIn(spec: Spec): LayoutError | undefined {
  return faultOf(isEmpty(spec) ? { ...spec, fields: { any: spec.format === "csv" ? {} : { width: 1 } } } : spec);
}

export function hasHeader(spec: Spec): boolean {
  return spec.format === "csv" && !!(spec.header ?? !spec.records);
}

/** A layout with one record type has the type "". */
export function typesOf(spec: Spec): string[] {
  return spec.records ? Object.keys(spec.records) : [""];
}

/** To the fields of a record type, or of a group in it. */
export function fieldsPath(spec: Spec, type: string, group: readonly string[] = []): Path {
  return [...spec.records ? ["records", type] : [], "fields", ...group.flatMap((name) => [name, "fields"])];
}

export function fieldPath(spec: Spec, type: string, names: readonly string[]): Path {
  return fieldsPath(spec, type, names).slice(0, -1);
}

export function fieldsOf(spec: Spec, type: string, group?: readonly string[]): Fields {
  return valueAt(spec, fieldsPath(spec, type, group)) as Fields | undefined ?? {};
}

export function valueAt(root: unknown, path: Path): unknown {
  return path.reduce(
    (value, step) =>
      typeof value === "object" && value && Object.hasOwn(value, step) ? (value as Row)[step] : undefined,
    root,
  );
}

/** A copy with another value at the path, or with none if it is undefined. */
export function withValue<Root>(root: Root, [step, ...rest]: Path, value: unknown): Root {
  const inner = rest.length === 0 ? value : withValue(valueAt(root, [step!]) ?? {}, rest, value);
  return (Array.isArray(root)
    ? root.with(step as number, inner)
    : withKeys(root as object, { [step!]: inner })) as Root;
}

/** A key that is set to undefined is removed. */
export function withKeys<Keys extends object>(object: Keys, changes: object): Keys {
  return Object.fromEntries(
    Object.entries({ ...object, ...changes }).filter(([, value]) => value !== undefined),
  ) as Keys;
}

/** The key keeps its place among the others. */
export function withKeyRenamed<Keys extends object>(object: Keys, from: string, to: string): Keys {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key === from ? to : key, value])) as Keys;
}

export function isSame(a: unknown, b: unknown): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}

/** The first of `column1`, `column2` and so on that is free, counting from a number. */
export function freeName(taken: object, stem: string, from = Object.keys(taken).length + 1): string {
  while (Object.hasOwn(taken, `${stem}${from}`)) from++;
  return `${stem}${from}`;
}

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}
