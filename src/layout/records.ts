// Builds record types.

import { LayoutError } from "../spec/errors.ts";
import type { Condition, RecordSpec } from "../spec/layout.ts";
import { LIMITS } from "../spec/limits.ts";
import { valueMatches } from "../structure/choose.ts";
import { matcherOf } from "../structure/compare.ts";
import { countValues, findSlots, type RecordType, type Shape, type Test } from "../structure/record_type.ts";
import { show } from "../text/show.ts";
import { doubtCompared } from "./compared_values.ts";
import { buildDerived } from "./derived.ts";
import { checkKeys, compileRegex, isIndexLike, pathTo, refuseKeys } from "./keys.ts";
import { nestedKeys } from "./nested_keys.ts";
import { buildShape, endOf, extentOf, type SlotContext } from "./slots.ts";
import { findTarget, unknownField } from "./targets.ts";

/** The types of `records`. `length` is the layout's own. */
export function buildTypes(records: object, length: number | undefined, context: SlotContext): RecordType[] {
  const entries = Object.entries(records);
  if (entries.length === 0 || entries.length > LIMITS.recordTypes) {
    throw new LayoutError("records", `expected 1 to ${LIMITS.recordTypes} record types, found ${entries.length}`);
  }
  const families = new Map<string, RecordType[]>();
  const types = entries.map(([name, given], index) => {
    const path = pathTo("records", name);
    const spec = checkKeys<RecordSpec>(given, path, nestedKeys().records);
    const plain = buildType({ ...length && { length }, ...spec }, path, context);
    const built = (spec.match ?? []).map((one, n) => buildTest(one, plain, `${path}.match[${n}]`, context));
    const tests = built.filter((test) => "position" in test);
    const key = tests.map((test) => JSON.stringify([test.position, !test.target, test.equals, `${test.regex}`]));
    if (tests.length < built.length) key.push(name);
    const twins = families.get(key.sort().join()) ?? [];
    families.set(key.join(), twins);
    const type = { ...plain, name, index, tests, twins, context: built.filter((test) => "reference" in test) };
    twins.push(type);
    return type;
  });
  checkPriorities(types.filter((type) => type.tests.length > 0));
  return types;
}

/** A type without a name or a `match`. */
export function buildType({ fields, length }: RecordSpec, path: string, context: SlotContext): RecordType {
  const shape = buildShape(fields, pathTo(path, "fields"), context);
  if (countValues(shape) > (context.csv ? LIMITS.fields : LIMITS.values)) {
    const most = context.csv ? LIMITS.fields : LIMITS.values;
    throw new LayoutError(pathTo(path, "fields"), `expected at most ${most} values in a record, found more`);
  }
  const bounded = boundedExtent(shape);
  if (context.csv && Math.max(bounded, length ?? 0) > LIMITS.fields) {
    throw new LayoutError(path, `expected at most ${LIMITS.fields} cells in a row, found more`);
  }
  if (length !== undefined && bounded > length) {
    const slot = shape.slots.find((slot) => endOf(slot) > length)!;
    throw new LayoutError(slot.path, `expected a field within the "length" of ${length}, found one that ends later`);
  }
  return {
    ...shape,
    name: undefined,
    index: 0,
    length: length ?? (shape.slots.length > 0 ? extentOf(shape) : Infinity),
    leastLength: length ?? bounded,
    shrinks: length === undefined && shape.slots.some((slot) => slot.shrinks),
    tests: [],
    twins: [],
    context: [],
    derived: buildDerived(shape, context.warn),
  };
}

function boundedExtent(shape: Shape): number {
  return shape.slots.reduce((most, slot) => {
    const end = slot.width < Infinity ? endOf(slot) : slot.start + (slot.shape ? boundedExtent(slot.shape) : 0);
    return Math.max(most, end);
  }, 0);
}

function buildTest(given: unknown, shape: Shape, path: string, context: SlotContext): Test | ContextTest {
  const { csv, warn } = context;
  const spec = checkKeys<Condition>(given, path, nestedKeys().match);
  const place = csv ? "column" : "start";
  refuseKeys(spec, path, [csv ? "start" : "column"], `fits the other format; use "${place}"`);
  if (place in spec === "field" in spec) throw new LayoutError(path, `expected either "${place}" or "field"`);
  if ("equals" in spec === "regex" in spec) throw new LayoutError(path, 'expected either "equals" or "regex"');
  if (spec.field?.includes(".") && !findSlots(shape.slots, spec.field)) return contextTest(spec, shape, path, context);

  const target = spec.field === undefined ? undefined : findTarget(shape, spec.field, pathTo(path, "field"));
  if (target && findSlots(shape.slots, spec.field!)!.some((slot) => slot.slides)) {
    throw new LayoutError(pathTo(path, "field"), "expected a field that no array before it moves");
  }
  let equals: unknown[] | undefined = "equals" in spec ? [spec.equals].flat() : undefined;
  if (equals && !target) {
    if (equals.some((one) => one === null || (one === "" && !csv))) {
      throw new LayoutError(pathTo(path, "equals"), "expected the text to find there, found none");
    }
    equals = equals.map(String);
  }
  const regex = spec.regex === undefined ? undefined : compileRegex(spec.regex, !csv && !target, `${path}.regex`);
  if (target && equals) doubtCompared(target.slot.field!, equals, `${path}.equals`, warn);
  const accepts = target && equals && matcherOf(target.slot.field!, equals);
  return { position: target?.position ?? spec[place]! - 1, target, equals, accepts, regex };
}

type ContextTest = RecordType["context"][number];

function contextTest(
  { field, equals, regex }: Condition,
  shape: Shape,
  path: string,
  context: SlotContext,
): ContextTest {
  const compiled = regex === undefined ? undefined : compileRegex(regex, false, `${path}.regex`);
  const test: ContextTest = {
    holds: (value) => valueMatches(compiled!, value),
    reference: context.references.refer(field!, () => unknownField(field!, `${path}.field`, shape), (found) => {
      if (compiled) return;
      doubtCompared(found.field, equals, `${path}.equals`, context.warn);
      test.holds = matcherOf(found.field, [equals].flat());
    }),
  };
  return test;
}

/** A name such as "100" loses its place among the types, which matters if a record could match two. */
function checkPriorities(types: readonly RecordType[]): void {
  for (const type of types.filter((type) => isIndexLike(type.name!))) {
    const rival = types.find((other) => other !== type && !excludeEachOther(type, other));
    if (!rival) continue;
    throw new LayoutError(
      pathTo("records", type.name!),
      `found a name that JavaScript moves to the front, though a record could also match ${show(rival.name)}; ` +
        `begin the name with a letter`,
    );
  }
}

function excludeEachOther(first: RecordType, second: RecordType): boolean {
  const overlap = (a: unknown, b: unknown) => `${a}`.startsWith(`${b}`) || `${b}`.startsWith(`${a}`);
  const exclude = (a: Test, b: Test) => {
    if (a.position !== b.position || !a.equals || !b.equals || !a.target !== !b.target) return false;
    const whole = a.target ? a.target.slot.width === b.target!.slot.width : first.slots[0]?.field?.spellings;
    return !a.equals.some((x) => b.equals!.some((y) => whole ? `${x}` === `${y}` : overlap(x, y)));
  };
  return first.tests.some((a) => second.tests.some((b) => exclude(a, b)));
}
