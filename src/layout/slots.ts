// Builds offset tables.

import { LayoutError } from "../spec/errors.ts";
import type { FieldPart } from "../spec/field.ts";
import { LIMITS } from "../spec/limits.ts";
import type { LayoutWarner } from "../spec/warnings.ts";
import { findSlots, type Neighbor, type Shape, shapeOf, type Slot } from "../structure/record_type.ts";
import { show } from "../text/show.ts";
import type { Field } from "../values/field.ts";
import { doubtCompared, mildly } from "./compared_values.ts";
import { type FieldContext, resolveField } from "./field.ts";
import { type AnyField, CSV_KEYS, fieldRuleKeys, FIXED_KEYS, GROUP_KEYS } from "./field_keys.ts";
import { checkKeys, isIndexLike, isObject, pathTo, refuseKeys, type Rules } from "./keys.ts";
import { nestedKeys } from "./nested_keys.ts";
import type { References } from "./references.ts";
import { conditionOf } from "./value_tests.ts";

export interface SlotContext extends FieldContext {
  /** CSV cells are found by their header, so positions only number them. */
  readonly byHeader: boolean;
  readonly rules: Rules;
  readonly references: References;
  /** Fields declared so far, groups included. */
  declared: number;
}

/** `scopes` has the slots so far of each enclosing shape, outermost first. */
export function buildShape(fields: unknown, path: string, context: SlotContext, scopes: Slot[][] = []): Shape {
  if (!isObject(fields)) throw new LayoutError(path, `expected an object of fields, found ${show(fields)}`);
  if (scopes.length >= LIMITS.nesting) throw new LayoutError(path, `expected at most ${LIMITS.nesting} levels`);
  const slots: Slot[] = [];
  const inner = [...scopes, slots];
  const entries = Object.entries(fields);
  const moved = entries.length > 1 && !context.byHeader && entries.find(([name]) => isIndexLike(name))?.[0];
  for (const [name, given] of entries) {
    const at = pathTo(path, name);
    if (++context.declared > LIMITS.fields) throw new LayoutError(at, `expected at most ${LIMITS.fields} fields`);
    const spec = checkKeys<AnyField>(given, at, context.rules);
    if (moved && !isPinned(spec)) {
      const key = context.csv ? "column" : "start";
      throw new LayoutError(
        pathTo(path, moved),
        `found a name that JavaScript moves to the front; give every field beside it a "${key}"`,
      );
    }
    slots.push(buildSlot(name, spec, at, context, inner));
  }
  return shapeOf(slots);
}

function isPinned(spec: AnyField): boolean {
  return "start" in spec || "column" in spec || "parts" in spec || ("end" in spec && "width" in spec);
}

function buildSlot(name: string, spec: AnyField, path: string, context: SlotContext, scopes: Slot[][]): Slot {
  checkCombination(spec, path, context);
  const previous = scopes.at(-1)!.at(-1);
  if (previous?.takesRest) throw new LayoutError(path, "expected no field after one that takes the rest of the row");
  const pinned = isPinned(spec) && !context.byHeader;
  const parts = spec.parts && checkParts(spec.parts, path);
  let start = (previous ? endOf(previous) : 0) + (spec.gap ?? 0);
  if (parts) start = parts.reduce((least, part) => Math.min(least, part.start - 1), Infinity);
  else if (pinned) start = (spec.start ?? spec.column ?? spec.end! - Number(spec.width) + 1) - 1;
  if (start === Infinity) throw new LayoutError(path, 'expected a "start" after a field that runs to the end');
  if (!(start >= 0)) throw new LayoutError(path, "expected a field that begins at position 1 or later");

  const shape = spec.fields && buildShape(spec.fields, pathTo(path, "fields"), context, scopes);
  const declared = declaredWidth(spec, start, path);
  let width: number;
  if (shape) width = groupWidth(shape, declared, path);
  else if (parts) width = parts.reduce((most, part) => Math.max(most, part.start - 1 + part.width), 0) - start;
  else width = context.csv ? 1 : declared ?? defaultWidth(context, path);
  if (spec.repeat && width === Infinity) {
    throw new LayoutError(pathTo(path, "repeat"), 'expected items of a set "width", found "rest"');
  }
  const itemsShrink = declared === undefined && !!shape?.slots.some((slot) => slot.shrinks);
  const valueWidth = parts?.reduce((sum, part) => sum + part.width, (spec.join?.length ?? 0) * (parts.length - 1));
  return {
    name,
    path,
    start,
    width,
    repeat: spec.repeat,
    gapAfter: spec.gapAfter ?? 0,
    count: spec.repeatFrom === undefined ? undefined : findCount(spec, scopes, path, context),
    counts: spec.counts && new Map(Object.entries(spec.counts)),
    repeatsToEnd: spec.repeatToEnd ?? false,
    when: spec.when && buildWhen(spec.when, scopes, `${path}.when`, mildly(context.warn)),
    takesRest: context.csv && spec.width === "rest",
    shrinks: itemsShrink || (!!(spec.repeatFrom ?? spec.when ?? spec.repeatToEnd) && !context.byHeader),
    itemsShrink,
    slides: !pinned && !!previous && (previous.shrinks || previous.slides),
    field: shape ? undefined : resolveField(spec, context.csv ? Infinity : valueWidth ?? width, path, context),
    shape,
    parts: parts?.map((part) => ({ start: part.start - 1 - start, width: part.width })),
    join: spec.join ?? "",
    header: spec.header,
    aliases: spec.aliases ?? [],
    column: context.byHeader && spec.column ? spec.column - 1 : undefined,
    decode: spec.decode,
    encode: spec.encode,
    total: spec.total,
    sequence: spec.sequence,
    signFrom: spec.signFrom,
    decimalsFrom: spec.decimalsFrom,
    rules: Object.keys(fieldRuleKeys()).some((key) => key in spec) ? spec : undefined,
    description: spec.description,
    skipped: false,
  };
}

function checkCombination(spec: AnyField, path: string, { csv, byHeader }: SlotContext): void {
  const takesRest = spec.width === "rest" && !byHeader && !spec.fields && !spec.repeat;
  const foreign = csv ? FIXED_KEYS.filter((key) => key !== "width" || !takesRest) : CSV_KEYS;
  refuseKeys(spec, path, foreign, `only fits "format": "${csv ? "fixed" : "csv"}"`);
  if (spec.fields) {
    const others = Object.keys(spec).filter((key) => !GROUP_KEYS.includes(key));
    refuseKeys(spec, path, others, 'does not go with "fields"; put it on the fields inside');
  }
  if (spec.parts) refuseKeys(spec, path, ["start", "end", "width", "repeat"], 'does not go with "parts"');
  else refuseKeys(spec, path, ["join"], 'needs "parts"');
  if (spec.repeat) refuseKeys(spec, path, ["end", "total", "sequence"], 'does not go with "repeat"');
  else refuseKeys(spec, path, ["repeatFrom", "repeatToEnd"], 'needs "repeat", the most items that there can be');
  if (spec.repeatFrom) refuseKeys(spec, path, ["repeatToEnd"], 'does not go with "repeatFrom"');
  else refuseKeys(spec, path, ["counts"], 'needs "repeatFrom"');
  if (spec.decimalsFrom) refuseKeys(spec, path, ["decimals", "impliedDecimals"], 'does not go with "decimalsFrom"');
  if (byHeader) refuseKeys(spec, path, ["gapAfter", "repeatToEnd", "when"], "does not go with a header");
  if (isPinned(spec) || byHeader) refuseKeys(spec, path, ["gap"], "only fits a field that follows the one before");
}

function checkParts(parts: readonly FieldPart[], path: string): FieldPart[] {
  return parts.map((given, n) => {
    const at = `${path}.parts[${n}]`;
    const part = checkKeys<FieldPart>(given, at, nestedKeys().parts);
    if (!part.start || !part.width) throw new LayoutError(at, 'expected "start" and "width"');
    return part;
  });
}

function declaredWidth({ width, end }: AnyField, start: number, path: string): number | undefined {
  if (end === undefined) return width === "rest" ? Infinity : width;
  if (end > start && (width === undefined || width === end - start)) return end - start;
  const expected = typeof width === "number" ? `${start + width}, as "width" says` : `at least ${start + 1}`;
  throw new LayoutError(pathTo(path, "end"), `expected ${expected}, found ${end}`);
}

function defaultWidth({ defaults: { width } }: SlotContext, path: string): number {
  if (width === undefined) throw new LayoutError(pathTo(path, "width"), 'expected a "width" or an "end", found none');
  return width === "rest" ? Infinity : width;
}

function groupWidth(shape: Shape, declared: number | undefined, path: string): number {
  const extent = extentOf(shape);
  if (extent === 0) throw new LayoutError(pathTo(path, "fields"), "expected at least one field");
  if (declared === undefined || extent <= declared) return declared ?? extent;
  throw new LayoutError(pathTo(path, "width"), `expected room for fields that end at ${extent}, found ${declared}`);
}

export function endOf(slot: Slot): number {
  return slot.start + slot.width * (slot.repeat ?? 1) + slot.gapAfter;
}

export function extentOf(shape: Shape): number {
  return shape.slots.reduce((most, slot) => Math.max(most, endOf(slot)), 0);
}

function findNeighbor(
  dotted: string,
  scopes: Slot[][],
  fits: (field: Field) => boolean,
): [Neighbor, Field] | undefined {
  for (let up = 0; up < scopes.length; up++) {
    const found = findSlots(scopes.at(-1 - up)!, dotted);
    const field = found?.every((slot) => !slot.repeat) && found.at(-1)!.field;
    if (field && fits(field)) return [{ up, names: found!.map((slot) => slot.name) }, field];
  }
}

function findCount(
  { repeatFrom, counts }: AnyField,
  scopes: Slot[][],
  path: string,
  context: SlotContext,
): Slot["count"] {
  const fits = (field: Field) => {
    doubtCompared(
      field,
      Object.keys(counts ?? {}).filter((key) => key !== "null"),
      `${path}.counts`,
      mildly(context.warn),
    );
    return field.type === "int" || !!counts;
  };
  const refuse = (): never => {
    const problem = `expected the name of an earlier int field, found ${show(repeatFrom)}`;
    throw new LayoutError(pathTo(path, "repeatFrom"), problem);
  };
  const own = findNeighbor(repeatFrom!, scopes, fits)?.[0];
  if (own || !repeatFrom!.includes(".")) return own ?? refuse();
  return context.references.refer(repeatFrom!, refuse, ({ field }) => fits(field) || refuse());
}

function buildWhen(when: object, scopes: Slot[][], path: string, warn: LayoutWarner): Slot["when"] {
  return Object.entries(when).map(([name, values]) => {
    const [neighbor, field] = findNeighbor(name, scopes, () => true) ?? [];
    if (neighbor) return { ...neighbor, accepts: conditionOf(values, field!, pathTo(path, name), warn) };
    throw new LayoutError(pathTo(path, name), "expected an earlier field of the record");
  });
}
