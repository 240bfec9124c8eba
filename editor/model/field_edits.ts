// Changes to the fields of one record type. Each sets as few keys as it can.

import { misfit } from "../../src/layout/field_keys.ts";
import type { FieldType } from "../../src/values/field.ts";
import type { Change } from "./draft.ts";
import { entriesOf, type Entry, keyOf } from "./entries.ts";
import { isWithin, referencesOf } from "./references.ts";
import {
  faultOf,
  type Field,
  fieldPath,
  type Fields,
  fieldsOf,
  fieldsPath,
  freeName,
  Refusal,
  type Spec,
  valueAt,
  withKeys,
  withValue,
} from "./spec.ts";
import { pathText } from "./words.ts";

/** A record type of a spec. */
export interface Scope {
  spec: Spec;
  type: string;
}

type Siblings = [name: string, field: Field][];

/** Keys that a field cannot do without, whatever its type. */
const ESSENTIAL_KEYS = /^(type|start|width|end|column|header|storage)$/;

export function setKeys({ spec, type }: Scope, names: readonly string[], keys: object): Spec {
  const path = fieldPath(spec, type, names);
  return withValue(spec, path, withKeys(valueAt(spec, path) as Field, keys));
}

/** Keys that do not fit the new type go, and the remark names them. */
export function retype(scope: Scope, { names, field }: Entry, type: string): Change {
  const storage = `${field.storage ?? scope.spec.defaults?.storage ?? "text"}`;
  const dropped = Object.keys(field).filter((key) =>
    !ESSENTIAL_KEYS.test(key) && misfit(key, type as FieldType, storage)
  );
  const at = pathText(fieldPath(scope.spec, scope.type, names));
  for (;;) {
    const spec = setKeys(scope, names, { type, ...Object.fromEntries(dropped.map((key) => [key, undefined])) });
    const isAtFault = (key: string) => `${faultOf(spec)?.path}.`.startsWith(`${at}.${key}.`);
    const key = Object.keys(field).find((key) => !ESSENTIAL_KEYS.test(key) && !dropped.includes(key) && isAtFault(key));
    if (key) dropped.push(key);
    else {return dropped.length === 0
        ? spec
        : { spec, remark: `Removed what does not fit this type: ${dropped.join(", ")}.` };}
  }
}

/** Fields without a start of their own go on following it. */
export function resize(scope: Scope, { names, field, start }: Entry, width: number): Spec {
  const keys = { width: width === Infinity ? "rest" : width };
  if (field.end === undefined) return setKeys(scope, names, keys);
  if (width === Infinity) return setKeys(scope, names, { ...keys, end: undefined, start: field.start ?? start });
  const end = field.end + width -
    entriesOf(scope.spec, scope.type).find((one) => keyOf(one.names) === keyOf(names))!.width;
  return setKeys(scope, names, { end, ...field.width !== undefined && keys });
}

/** `to` counts in the whole record, though a key in a group counts from the group's start. */
export function place(scope: Scope, { names, field, start }: Entry, to: number): Spec {
  const key = scope.spec.format === "csv" ? "column" : "start";
  const by = to - (start ?? to);
  const end = field.end && field.end + by;
  if (field[key] !== undefined) return setKeys(scope, names, { [key]: field[key] + by, end });
  if (end && field.width) return setKeys(scope, names, { end });
  if (names.length > 1 || field.fields) return setKeys(scope, names, { gap: (field.gap ?? 0) + by || undefined, end });
  return withValue(
    scope.spec,
    fieldPath(scope.spec, scope.type, names),
    withKeys({ [key]: to, ...field }, { gap: undefined, end }),
  );
}

/** Makes a field follow the one before it. */
export function unplace(scope: Scope, { names, field, width }: Entry): Spec {
  return setKeys(scope, names, {
    start: undefined,
    column: undefined,
    gap: undefined,
    ...field.end && { end: undefined, width },
  });
}

/** After a change, puts back each field that followed another and has moved with it. `moves` are meant. */
export function keepingPlaces(before: Scope, changed: Spec, moves: Record<string, number> = {}): Spec {
  const starts = new Map(entriesOf(before.spec, before.type).map(({ names, start }) => [keyOf(names), start]));
  for (const [name, start] of Object.entries(moves)) starts.set(keyOf([name]), start);
  const scope = { ...before, spec: changed };
  for (;;) {
    const moved = entriesOf(scope.spec, scope.type).find(({ names, start, field }) =>
      start && (starts.get(keyOf(names)) ?? start) !== start && !field.parts && (!field.fields || isWhole(names))
    );
    if (!moved) return scope.spec;
    scope.spec = place(scope, moved, starts.get(keyOf(moved.names))!);
    starts.delete(keyOf(moved.names));
  }

  /** A group is placed by its first value, which says nothing if that is another one now. */
  function isWhole(names: readonly string[]): boolean {
    return fieldsOf(before.spec, before.type, names) === fieldsOf(changed, before.type, names);
  }
}

export function withSiblings(
  { spec, type }: Scope,
  group: readonly string[],
  change: (all: Siblings) => Siblings,
): Spec {
  const fields = Object.fromEntries(change(Object.entries(fieldsOf(spec, type, group))));
  return withValue(spec, fieldsPath(spec, type, group), fields);
}

/** At the end, or in front of another. It follows the field before it. */
export function addField(scope: Scope, before?: Entry): Spec {
  const { spec, type } = scope;
  const group = before?.names.slice(0, -1) ?? [];
  return withSiblings(scope, group, (all) => {
    const at = before ? all.findIndex(([name]) => name === before.names.at(-1)) : all.length;
    const rest = all[at - 1]?.[1].width === "rest" && entriesOf(spec, type).findLast(({ width }) => width === Infinity);
    const field = spec.format === "csv" ? {} : { ...rest && { start: (rest.start ?? 0) + 1 }, width: 1 };
    return all.toSpliced(at, 0, [freeName(fieldsOf(spec, type, group), "column"), field]);
  });
}

/** Without the field, and with all others where they are by their keys. Refused while something else names it. */
export function withoutField(scope: Scope, names: readonly string[]): Spec {
  const own = fieldPath(scope.spec, scope.type, names);
  const user = referencesOf(scope.spec).find(({ path, holder, targets }) =>
    holder !== "none" && !own.every((step, n) => path[n] === step) &&
    targets.some((target) => target.type === scope.type && isWithin(target, names))
  );
  if (user) throw new Refusal(`${pathText(user.path)} names ${names.at(-1)}; change that in the JSON first`);
  return withValue(scope.spec, own, undefined);
}

/** No other field moves. */
export function removeField(scope: Scope, { names }: Entry): Spec {
  return keepingPlaces(scope, withoutField(scope, names));
}

/** Changes the order of the values in a row. Each field is still read from the same place. */
export function moveField(scope: Scope, { names }: Entry, by: -1 | 1): Spec {
  const group = names.slice(0, -1);
  const order = Object.keys(fieldsOf(scope.spec, scope.type, group));
  const from = order.indexOf(names.at(-1)!);
  const other = order[from + by];
  if (other === undefined) throw new Refusal(`It is the ${by < 0 ? "first" : "last"} already`);
  const pair = entriesOf(scope.spec, scope.type).filter((entry) =>
    isWithin(entry, names) || isWithin(entry, [...group, other])
  );
  if (
    pair.some(({ slides, start, field }) => start && (slides || field.when || field.repeatFrom || field.repeatToEnd))
  ) {
    throw new Refusal("The data says where these fields are, so their order cannot change");
  }
  // Nothing can follow a field that runs to the end, unless it says where it starts.
  const [first, second] = [pair[0]!, pair.findLast((entry) => entry.names.length === names.length)!];
  const spec = second.field.width === "rest" && first.start ? place(scope, first, first.start) : scope.spec;
  const swapped = withSiblings(
    { ...scope, spec },
    group,
    (all) => all.with(from, all[from + by]!).with(from + by, all[from]!),
  );
  return keepingPlaces(scope, swapped);
}

/** In place of the fields so far, or after them. */
export function withPasted(scope: Scope, pasted: Fields, replaces: boolean): Spec {
  const known = replaces ? {} : fieldsOf(scope.spec, scope.type);
  const added = Object.entries(pasted).map(([name, field]): Siblings[0] => [
    Object.hasOwn(known, name) ? freeName({ ...known, ...pasted }, `${name}_`, 2) : name,
    field,
  ]);
  return withSiblings(scope, [], () => [...Object.entries(known), ...added]);
}
