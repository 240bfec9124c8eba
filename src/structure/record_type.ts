// A record type with every position worked out. Here positions count from 0; in CSV they count cells.

import type { Fault } from "../spec/fault.ts";
import type { FieldPart, NumberKeys } from "../spec/field.ts";
import type { FieldRules } from "../spec/rule.ts";
import type { Field } from "../values/field.ts";

export type Values = Record<string, unknown>;

/** The key under which a record keeps what it needs to be written back the same, and no field holds. */
export const KEPT = "$kept";

/** An earlier field of the same record: so many shapes outward, then down these names. */
export interface Neighbor {
  readonly up: number;
  readonly names: readonly string[];
}

/** The fields of a record or of a nested object. */
export interface Shape {
  readonly slots: readonly Slot[];
  /** Has every name as its own property, so that copies share a hidden class and `__proto__` is harmless. */
  readonly template: Values;
}

/** One entry of an offset table: it has either a `field` or a `shape`. */
export interface Slot {
  readonly name: string;
  /** Its path in the spec. */
  readonly path: string;
  /** From the start of the enclosing shape, with every array before it full. */
  readonly start: number;
  /** Of one item. Infinity for `"rest"`. */
  readonly width: number;
  readonly repeat: number | undefined;
  readonly gapAfter: number;
  /** Where `repeatFrom` finds its count. */
  readonly count: Neighbor | Reference | undefined;
  readonly counts: ReadonlyMap<string, number> | undefined;
  readonly repeatsToEnd: boolean;
  /** It is there only if all of these hold. */
  readonly when: readonly (Neighbor & { readonly accepts: (value: unknown) => boolean })[] | undefined;
  /** CSV: free text, to the end of the record. */
  readonly takesRest: boolean;
  /** The data says how much of its room it takes. */
  readonly shrinks: boolean;
  /** The same holds of each item, which is a group. */
  readonly itemsShrink: boolean;
  /** It moves up when a slot before it shrinks. */
  readonly slides: boolean;
  readonly field: Field | undefined;
  readonly shape: Shape | undefined;
  /** Counted from `start`. */
  readonly parts: readonly FieldPart[] | undefined;
  readonly join: string;
  readonly header: string | undefined;
  readonly aliases: readonly string[];
  /** Under a header line, the cell that `column` names. */
  readonly column: number | undefined;
  readonly decode: ((value: unknown) => unknown) | undefined;
  readonly encode: ((value: unknown) => unknown) | undefined;
  readonly total: NumberKeys["total"];
  readonly sequence: NumberKeys["sequence"];
  readonly signFrom: NumberKeys["signFrom"];
  readonly decimalsFrom: string | undefined;
  readonly rules: FieldRules | undefined;
  readonly description: string | undefined;
  /** Not wanted by `select`: it only takes up room. */
  readonly skipped: boolean;
}

/** A field outside every array, found by its dotted name. */
export interface Target {
  readonly names: readonly string[];
  readonly slot: Slot;
  readonly position: number;
}

/** A number whose sign or decimals stand in another field. */
export interface DerivedNumber {
  readonly target: Target;
  readonly decimals: Target | undefined;
  readonly sign: {
    readonly target: Target;
    readonly isNegative: (value: unknown) => boolean;
    /** Undefined where every other value is positive. */
    readonly isPositive: ((value: unknown) => boolean) | undefined;
    /** What is written for a positive number and for a negative one. */
    readonly written: readonly unknown[];
  } | undefined;
}

/** A field of an earlier record. It is filled in once all types and `order` are known. */
export interface Reference {
  readonly text: string;
  /** The number of the group or type. */
  source: number;
  names: readonly string[];
  field: Field;
}

/** A condition of `match`. It tests the field if there is a `target`, otherwise the text at `position`. */
export interface Test {
  readonly position: number;
  readonly target: Target | undefined;
  readonly equals: readonly unknown[] | undefined;
  /** For a field: whether its value is one of `equals`. */
  readonly accepts: ((value: unknown) => boolean) | undefined;
  readonly regex: RegExp | undefined;
}

export interface RecordType extends Shape {
  /** Undefined in a layout without `records`. */
  readonly name: string | undefined;
  readonly index: number;
  /** With every array full. Infinity if a field runs to the end. */
  readonly length: number;
  /** The end of the last field that has an end, or the declared length. */
  readonly leastLength: number;
  /** The data says how long the record is. */
  readonly shrinks: boolean;
  readonly tests: readonly Test[];
  /** The types with the same `match`, itself included. */
  readonly twins: RecordType[];
  /** The conditions of `match` on fields of earlier records. */
  readonly context: readonly { readonly reference: Reference; holds: (value: unknown) => boolean }[];
  readonly derived: readonly DerivedNumber[];
}

export function shapeOf(slots: readonly Slot[]): Shape {
  return { slots, template: blankRecord(slots) };
}

/** A copy of it has all its keys from the start, so that even `__proto__` can be assigned. */
export function blankRecord(fields: readonly { readonly name: string }[]): Record<string, null> {
  return Object.fromEntries(fields.map(({ name }) => [name, null]));
}

/** Whether any slot, however deep, passes the test. */
export function someSlot(shape: Shape, test: (slot: Slot) => unknown): boolean {
  return shape.slots.some((slot) => test(slot) || (slot.shape && someSlot(slot.shape, test)));
}

export function isFlat({ slots }: Shape): boolean {
  return !slots.some((slot) => slot.shape || slot.repeat || slot.skipped);
}

export function countValues(shape: Shape): number {
  return shape.slots.reduce((sum, slot) => sum + (slot.repeat ?? 1) * (slot.shape ? countValues(slot.shape) : 1), 0);
}

/** Every value field outside arrays. */
export function targetsOf(shape: Shape, names: string[] = [], base = 0): Target[] {
  return shape.slots.flatMap((slot) => {
    const position = base + slot.start;
    if (slot.repeat !== undefined) return [];
    if (slot.shape) return targetsOf(slot.shape, [...names, slot.name], position);
    return [{ names: [...names, slot.name], slot, position }];
  });
}

/** Undefined where the path leads nowhere, as past the end of a `repeatFrom` array. */
export function valueAt(record: unknown, names: readonly (string | number)[]): unknown {
  let value = record;
  for (let i = 0; i < names.length; i++) value = (value as Values | undefined)?.[names[i]!];
  return value;
}

export function setValueAt(record: Values, names: readonly string[], value: unknown): void {
  const last = names.length - 1;
  for (let i = 0; i < last; i++) record = record[names[i]!] as Values;
  record[names[last]!] = value;
}

/** Whether the slot's `when` holds. `scopes` has the enclosing objects, outermost first, up to `depth`. */
export function isPresent({ when }: Slot, scopes: readonly Values[], depth: number): boolean {
  return !when || when.every(({ up, names, accepts }) => accepts(valueAt(scopes[depth - up], names) ?? null));
}

/** Where its values are depends on the data. */
export function varies(slot: Slot): boolean {
  return !!(slot.count ?? slot.when) || slot.repeatsToEnd;
}

/** Follows a dotted path down from some slots. A name may have dots of its own. */
export function findSlots(slots: readonly Slot[], dotted: string): Slot[] | undefined {
  for (const slot of slots) {
    if (slot.name === dotted) return [slot];
    const rest = slot.shape && dotted.startsWith(`${slot.name}.`) &&
      findSlots(slot.shape.slots, dotted.slice(slot.name.length + 1));
    if (rest) return [slot, ...rest];
  }
}

/** The fault, as one of this field. */
export function faultAt({ names, slot, position }: Target, fault: Fault, path = names.join("."), item = 0): Fault {
  return Object.assign(fault, { position, item }).within(path, slot);
}

/** Each value that the names lead to, through arrays too, with its path. */
export function valuesAt(value: unknown, names: readonly string[], path = ""): (readonly [string, unknown])[] {
  if (Array.isArray(value)) return value.flatMap((item, n) => valuesAt(item, names, `${path}[${n}]`));
  if (names.length === 0) return [[path.slice(1), value]];
  return valuesAt((value as Values | null)?.[names[0]!], names.slice(1), `${path}.${names[0]}`);
}
