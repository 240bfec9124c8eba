// Decides which record types a copybook describes, from its level-01 items and the options.

import type { MatchValue } from "../spec/rule.ts";
import { LIMITS } from "../spec/limits.ts";
import type { Condition } from "../spec/layout.ts";
import { show, showChoices } from "../text/show.ts";
import { conditionOf, tellApart } from "./conditions.ts";
import { CopybookError, optionError } from "./errors.ts";
import { buildFields, hasNamedValue, type RecordFields } from "./fields.ts";
import {
  CONDITION_LEVEL,
  descendants,
  endOf,
  type Item,
  ItemIndex,
  lineage,
  nameKey,
  type QualifiedName,
  rootOf,
} from "./item.ts";
import { measure } from "./measure.ts";
import type { CopybookOptions, CopybookRecord } from "./options.ts";
import { storageOf } from "./storage.ts";

export interface BuiltRecord extends RecordFields {
  readonly name: string;
  /** Bytes in the record with every array full. */
  readonly size: number;
  /** The same for the longest record that it shares its bytes with. */
  readonly area: number;
  /** An item is not stored as text, whether it is read or not. */
  readonly binary: boolean;
  readonly match?: readonly Condition[] | undefined;
  /** The length that the options give. */
  readonly length?: number | undefined;
}

export function recordTypes(roots: readonly Item[], options: CopybookOptions): BuiltRecord[] {
  const names = new ItemIndex(roots);
  const used = (options.use ?? []).map((name) => findOne(names, name, "use"));
  const overrides = new Map(
    Object.entries(options.fields ?? {}).map(([name, keys]) => [findOne(names, name, "fields"), keys]),
  );
  const usedRoots = new Set(used.map(rootOf));
  const named = roots.filter((root) => usedRoots.size > 0 ? usedRoots.has(root) : hasNamedValue(root));
  const candidates = named.length > 0 ? named : [roots[0]!];

  // Only records that are read are measured, so that a fault in another does not matter.
  const measured = new Set<Item>();
  function measureOnce(root: Item): void {
    if (!measured.has(root)) measure(root, options);
    measured.add(root);
  }

  function build(name: string, root: Item, own: readonly Item[]): BuiltRecord {
    measureOnce(root);
    const chosen = [own, used].map((items) => new Set(items.flatMap(lineage)));
    const built = buildFields(root, { options, names: new ItemIndex([root]), chosen, overrides });
    const binary = descendants(root).some((item) =>
      (item.usage && item.usage.kind !== "display") || (item.picture?.kind === "wide" && built.paths.has(item))
    );
    return { name, size: endOf(root), area: areaOf(root), binary, ...built };
  }

  /** A record shares its bytes with those that redefine it, and with the others of its FD. */
  function areaOf(root: Item): number {
    const keyOf = (record: Item) => record.redefines === undefined ? record.key : nameKey(record.redefines);
    const sharers = roots.filter((other) =>
      root.file ? other.file === root.file : root.name && keyOf(other) === keyOf(root)
    );
    const isFamily = root.file || sharers.some((other) => other.redefines);
    for (const other of isFamily ? sharers : []) measureOnce(other);
    return Math.max(endOf(root), root.file?.length ?? 0, ...isFamily ? sharers.map(endOf) : []);
  }

  function declared(name: string, { use, match, length }: CopybookRecord): BuiltRecord {
    const path = `records.${name}`;
    const implied = names.find([name]).some(({ level }) => level !== CONDITION_LEVEL) ? [name] : [];
    const own = (use ?? implied).map((item) => findOne(names, item, `${path}.use`));
    const [root, other] = own.length > 0 ? new Set(own.map(rootOf)) : withoutRedefinitions(candidates);
    if (other) {
      const choices = showChoices(roots.flatMap((record) => record.name ?? []));
      throw optionError(`${path}.use`, `expected items of one level-01 record: ${choices}`);
    }
    const type = build(name, root!, own);
    const conditions = match?.map((test) => resolveCondition(test, { root: root!, type, options }));
    return { ...type, match: conditions, length };
  }

  if (options.records) return Object.entries(options.records).map(([name, record]) => declared(name, record));

  if (candidates.length > LIMITS.recordTypes) {
    throw new CopybookError(candidates.at(-1)!.line, `expected at most ${LIMITS.recordTypes} level-01 records`);
  }
  candidates.forEach(measureOnce);
  const conditions = candidates.length > 1 ? tellApart(candidates, options) : undefined;
  const taken = new Set<string>();
  return (conditions || used.length > 0 ? candidates : withoutRedefinitions(candidates)).map((root, index) => {
    let name = root.name ?? "RECORD";
    for (let n = 2; taken.has(name); n++) name = `${root.name ?? "RECORD"}_${n}`;
    taken.add(name);
    return { ...build(name, root, []), match: conditions && [conditions[index]!] };
  });
}

/** A level-01 REDEFINES is a branch like any other, left out unless chosen. */
function withoutRedefinitions(roots: readonly Item[]): Item[] {
  return roots.filter((root, index) => index === 0 || root.redefines === undefined);
}

function resolveCondition(
  test: string | Condition,
  { root, type, options }: { root: Item; type: BuiltRecord; options: CopybookOptions },
): Condition {
  const path = `records.${type.name}.match`;
  if (typeof test === "string") {
    const condition = findOne(
      new ItemIndex([root]),
      test,
      path,
      "a level-88 item",
      (item) => item.level === CONDITION_LEVEL,
    );
    return conditionOf(condition, type.paths.get(condition.parent!)?.join("."), options);
  }
  if (typeof test.field !== "string") return test;
  const isField = (item: Item) => type.paths.has(item) && item.areas.length === 0 && !item.renames;
  const item = findOne(new ItemIndex([root]), test.field, path, "an elementary item that this type reads", isField);
  const field = type.paths.get(item)!.join(".");
  if (test.equals === undefined || storageOf(item, options).keys().type !== "int") return { ...test, field };
  // A code such as "01" is often declared PIC 99, and then reads as a number.
  const typed = (value: MatchValue) => typeof value === "string" && /^[-+]?\d+$/.test(value) ? Number(value) : value;
  return {
    ...test,
    field,
    equals: Array.isArray(test.equals) ? test.equals.map(typed) : typed(test.equals as MatchValue),
  };
}

/** The item that an option names as `NAME`, `NAME OF GROUP` or `GROUP.NAME`. */
function findOne(
  names: ItemIndex,
  text: string,
  path: string,
  what = "an item of the copybook",
  fits = (item: Item) => item.level !== CONDITION_LEVEL,
): Item {
  const found = names.find(referenceOf(text)).filter(fits);
  if (found.length === 1) return found[0]!;
  if (found.length === 0) throw optionError(path, `expected the name of ${what}, found ${show(text)}`);
  const lines = showChoices(found.map(({ line }) => line), "and");
  throw optionError(path, `${show(text)} names the items at lines ${lines}; tell them apart as "GROUP.NAME"`);
}

function referenceOf(text: string): QualifiedName {
  if (text.includes(".")) return text.split(".").reverse();
  return text.trim().split(/\s+/).filter((word, index) => index === 0 || !/^(?:OF|IN)$/i.test(word));
}
