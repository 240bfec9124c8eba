// Turns a row that a caller gave into a record of the layout's shape, and walks the values of one.

import { isObject } from "../layout/keys.ts";
import { itemCount } from "../read/slot_reader.ts";
import { asFault, asFound, callbackFault, Fault, MOST_ISSUES, together } from "../spec/fault.ts";
import { isPresent, KEPT, setValueAt, type Shape, type Slot, valueAt, type Values } from "../structure/record_type.ts";
import type { EarlierRecords } from "../structure/references.ts";
import { show } from "../text/show.ts";

/** Stands for a field whose `when` does not hold. */
const ABSENT = Symbol();

/** A Map, a Promise, a Date and their like keep nothing in properties, so they would pass for rows of nulls. */
export function isRow(value: unknown): value is Values {
  if (!isObject(value)) return false;
  if (value.constructor === Object) return typeof value.then !== "function";
  const isBuiltIn = value instanceof Map || value instanceof Set || value instanceof Date || ArrayBuffer.isView(value);
  return !isBuiltIn && typeof value.then !== "function" && !(Symbol.asyncIterator in value);
}

/** A row's own value: `constructor` and its like are not inherited from Object. */
export function given(row: Values, name: string): unknown {
  return name in Object.prototype && !Object.hasOwn(row, name) ? undefined : row[name];
}

/**
 * Runs `encode` and checks objects and arrays. What is left out is undefined in the result. With `existing`,
 * a record with the arrays of a line that is being patched, those keep their lengths. Throws a Fault.
 */
export function prepare(shape: Shape, row: unknown, existing?: Values, earlier?: EarlierRecords): Values {
  const record = prepareShape(shape, row, existing, { scopes: [], earlier });
  if ((row as Values)[KEPT] !== undefined) record[KEPT] ??= (row as Values)[KEPT];
  return record;
}

interface Surroundings {
  /** The enclosing objects, outermost first. */
  readonly scopes: Values[];
  readonly earlier: EarlierRecords | undefined;
}

function prepareShape(shape: Shape, row: unknown, existing: Values | undefined, outer: Surroundings): Values {
  if (!isRow(row)) throw new Fault("type", ["an object", show(row)]);
  const unknown = existing && Object.keys(row).find((name) => !Object.hasOwn(shape.template, name));
  if (unknown !== undefined) throw new Fault("other", "found a field that the layout does not have").within(unknown);
  const record = { ...shape.template };
  const inner = { ...outer, scopes: [...outer.scopes, record] };
  for (const slot of shape.slots) {
    const value = given(row, slot.name);
    const old = existing?.[slot.name];
    try {
      if (slot.when && (existing ? old === null : !isPresent(slot, inner.scopes, outer.scopes.length))) {
        if ((value ?? null) !== null && (value as unknown[]).length !== 0) {
          throw new Fault("conflict", ['no value, as "when" does not hold', show(value)]);
        }
        record[slot.name] = slot.repeat === undefined ? ABSENT : [];
        continue;
      }
      record[slot.name] = slot.repeat === undefined
        ? prepareItem(slot, value, old, inner)
        : prepareArray(slot, value, old as unknown[] | undefined, inner);
    } catch (caught) {
      throw asFault(caught).within(slot.name, slot);
    }
  }
  return record;
}

/** Without `encode`, a value of the kind that `decode` gives must be one that `decode` leaves as it is. */
function refuseIfDecoded(decode: (value: unknown) => unknown, value: unknown): void {
  let back: unknown;
  try {
    back = decode(value);
  } catch {
    return;
  }
  const changed = value instanceof Date
    ? back instanceof Date && +back !== +value
    : typeof back === typeof value && back !== value;
  if (!changed) return;
  throw new Fault("read-back", `found ${show(value)}, which "decode" would read back as ${show(back)}`).advise(
    'set "encode"',
  );
}

function prepareItem({ encode, decode, shape }: Slot, value: unknown, old: unknown, around: Surroundings): unknown {
  if (decode && !encode && !shape && value !== undefined && value !== null) refuseIfDecoded(decode, value);
  try {
    if (encode && value !== undefined && value !== null) value = encode(value);
  } catch (thrown) {
    throw callbackFault("encode", thrown);
  }
  return shape ? prepareShape(shape, value === undefined ? {} : value, old as Values | undefined, around) : value;
}

function prepareArray(slot: Slot, value: unknown, old: unknown[] | undefined, around: Surroundings): unknown[] {
  const { count, counts, repeat, repeatsToEnd } = slot;
  const { scopes, earlier } = around;
  if (value !== undefined && !Array.isArray(value)) throw new Fault("type", ["an array", show(value)]);
  // A count of the record's own follows the array; any other sets its length.
  const follows = count && "up" in count && !counts ? count : undefined;
  const isFree = follows ?? repeatsToEnd;
  const setLength = () => count ? itemCount(slot, scopes, scopes.length - 1, earlier) : repeat!;
  const length = old?.length ?? (isFree ? Math.min(value?.length ?? 0, repeat!) : setLength());
  if (value && (old ? value.length > length : value.length !== length)) {
    const code = value.length > length ? "overflow" : "count";
    throw new Fault(code, [`${isFree || old ? "at most " : ""}${length} items`, `${value.length}`]);
  }
  if (follows) {
    const scope = scopes.at(-1 - follows.up)!;
    const stated = valueAt(scope, follows.names);
    if (stated === ABSENT && length > 0) {
      throw new Fault("count", `found ${length} items, but ${show(follows.names.join("."))} is not there`).see(
        "field.when",
      );
    } else if (stated === undefined && !old) setValueAt(scope, follows.names, length);
    else if (stated !== undefined && stated !== ABSENT && (stated ?? 0) !== length) {
      throw new Fault("count", `found ${length} items, but ${show(follows.names.join("."))} says ${show(stated)}`);
    }
  }
  return Array.from({ length }, (_, n) => {
    try {
      return prepareItem(slot, value?.[n], old?.[n], around);
    } catch (caught) {
      throw asFault(caught).within(`[${n}]`);
    }
  });
}

export type Visit = (slot: Slot, position: number, value: unknown) => void;

/** Visits each value of a prepared record with its position, and gives where the record ends. A fault has every bad value. */
export function eachValue({ slots }: Shape, record: Values, visit: Visit, base = 0): number {
  let shrunk = 0;
  let extent = base;
  let fault: Fault | undefined;
  for (const slot of slots) {
    if (!slot.slides) shrunk = 0;
    const start = base + slot.start - shrunk;
    const fullEnd = start + slot.width * (slot.repeat ?? 1);
    const value = record[slot.name];
    const items = value === ABSENT ? [] : slot.repeat === undefined ? [value] : value as unknown[];
    let position = start;
    for (let n = 0; n < items.length; n++) {
      let end = position + slot.width;
      try {
        if (slot.shape) end = eachValue(slot.shape, items[n] as Values, visit, position);
        else visit(slot, position, items[n]);
      } catch (caught) {
        const own = asFault(caught);
        own.position ??= position;
        own.found ??= asFound(items[n]);
        fault = together(fault, own.within(slot.repeat === undefined ? slot.name : `${slot.name}[${n}]`, slot));
        // Where later values would go is not known, or is past a limit.
        if (slot.itemsShrink || own.code === "limit" || fault.others.length + 1 === MOST_ISSUES) throw fault;
      }
      position = slot.itemsShrink ? end : position + slot.width;
    }
    if (slot.shrinks && position < Infinity) shrunk += fullEnd - position;
    extent = Math.max(extent, (slot.shrinks ? position : fullEnd) + slot.gapAfter);
  }
  if (fault) throw fault;
  return extent;
}
