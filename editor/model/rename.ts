// Gives a field or a record type another name, and takes along all that names it.

import type { Change } from "./draft.ts";
import { isWithin, type Reference, referencesOf, type Target } from "./references.ts";
import {
  type Field,
  fieldPath,
  fieldsOf,
  fieldsPath,
  hasHeader,
  type Path,
  Refusal,
  type Spec,
  valueAt,
  withKeyRenamed,
  withKeys,
  withValue,
} from "./spec.ts";
import { counted, pathText } from "./words.ts";

export function checkName(name: string, taken: object): void {
  // JavaScript would move a key of digits to the front.
  if (!/[^\d\s]/.test(name)) throw new Refusal("A name needs a letter");
  if (Object.hasOwn(taken, name)) throw new Refusal("That name is taken");
}

/** Record types that share a rule on the field share its name, so it changes in all of them. */
export function renameField(spec: Spec, { type, names }: Target, name: string): Change {
  const [group, old] = [names.slice(0, -1), names.at(-1)!];
  if (name === old) return spec;
  const references = referencesOf(spec);
  const types = typesSharing(references, { type, names });
  const moved = (target: Target) =>
    types.has(target.type) && isWithin(target, names) ? target.names.with(group.length, name) : target.names;

  let next = references.reduce((spec, one) => {
    const [target] = one.targets;
    return target && moved(target) !== target.names ? respelled(spec, one, one.source, moved(target)) : spec;
  }, spec);
  for (const type of types) {
    checkName(name, fieldsOf(spec, type, group));
    const path = fieldPath(spec, type, names);
    if (hasHeader(spec)) next = withValue(next, path, keepingColumn(valueAt(next, path) as Field, old, name));
    next = withValue(next, fieldsPath(spec, type, group), withKeyRenamed(fieldsOf(next, type, group), old, name));
  }
  checkTargets(references, referencesOf(next), (target) => [target.type, moved(target)]);
  const others = counted(types.size - 1, "other record type");
  return types.size === 1 ? next : { spec: next, remark: `Also renamed in ${others}, since they share rules on it.` };
}

function typesSharing(references: readonly Reference[], { type, names }: Target): Set<string> {
  const types = new Set([type]);
  const sharers = references.map(({ targets }) => targets.filter((target) => isWithin(target, names)));
  // A set is gone through to its end, with all that is added on the way.
  for (const known of types) {
    for (const targets of sharers) {
      if (targets.some(({ type }) => type === known)) targets.forEach(({ type }) => types.add(type));
    }
  }
  return types;
}

/** A CSV column is found by the field's name, so the old one stays as its header. */
function keepingColumn(field: Field, old: string, name: string): Field {
  const header = field.header ?? (field.column ? undefined : old);
  return withKeys(field, { header: header === name ? undefined : header });
}

function respelled(
  spec: Spec,
  { path, holder, depth }: Reference,
  source: string | undefined,
  names: readonly string[],
): Spec {
  const text = [...source === undefined ? [] : [source], ...names.slice(depth)].join(".");
  if (holder !== "key") return holder === "value" ? withValue(spec, path, text) : spec;
  const [outer, key] = [path.slice(0, -1), path.at(-1) as string];
  if (key !== text && valueAt(spec, [...outer, text]) !== undefined) throw nameInUse(outer);
  return withValue(spec, outer, withKeyRenamed(valueAt(spec, outer) as object, key, text));
}

/** A rule that names the new name already would begin to hold for this field. */
function checkTargets(before: Reference[], after: Reference[], expected: (target: Target) => unknown): void {
  const changed = before.find(({ targets }, n) =>
    JSON.stringify(targets.map(expected)) !== JSON.stringify(after[n]?.targets.map(({ type, names }) => [type, names]))
  );
  if (changed) throw nameInUse(changed.path);
}

function nameInUse(path: Path): Refusal {
  return new Refusal(`With that name, ${pathText(path)} would mean another field`);
}

export function renameType(spec: Spec, old: string, name: string): Spec {
  if (name === old) return spec;
  checkName(name, spec.records!);
  const references = referencesOf(spec);
  const order = spec.order as string | undefined;
  const words = /\{[^}]*\}|[^\s()|*+?:{}]+(\s*:)?/g;
  // A group of `order` may have the name of a type, and then outranks it in all but a sum.
  const isGroup = order?.match(words)?.some((word) => word.replace(/\s/g, "") === `${old}:`);
  let next = references.filter(({ source, path }) => source === old && (!isGroup || path.slice(-2).includes("sum")))
    .reduce((spec, one) => respelled(spec, one, name, one.targets[0]!.names), spec);
  for (const path of typeLists(spec)) {
    const swap = (type: unknown) => type === old ? name : type;
    const value = valueAt(next, path);
    if (value !== undefined) next = withValue(next, path, Array.isArray(value) ? value.map(swap) : swap(value));
  }
  next = withKeys(next, {
    records: withKeyRenamed(next.records!, old, name),
    order: order?.replace(words, (word) => word === old ? name : word),
  });
  checkTargets(references, referencesOf(next), ({ type, names }) => [type === old ? name : type, names]);
  return next;
}

/** The keys that may hold a record type's name, or a list of them. */
function typeLists(spec: Spec): Path[] {
  const inRules = (path: Path) => (valueAt(spec, path) as unknown[] ?? []).map((_, n) => [...path, n, "next"]);
  const inFields = (type: string, group: string[]): Path[] =>
    Object.entries(fieldsOf(spec, type, group)).flatMap(([name, { fields }]) =>
      fields ? inFields(type, [...group, name]) : [[...fieldPath(spec, type, [...group, name]), "total", "count"]]
    );
  return [
    ["padding", "type"],
    ...inRules(["rules"]),
    ...Object.keys(spec.records!).flatMap((type) => [...inRules(["records", type, "rules"]), ...inFields(type, [])]),
  ];
}
