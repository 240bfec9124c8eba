// What one reader wants of a record type, and what happens to a record once it is checked.

import type { Plan } from "../layout/plan.ts";
import { asFault, callbackFault } from "../spec/fault.ts";
import type { AnyReadOptions } from "../spec/options.ts";
import { hasRules } from "../structure/checker.ts";
import {
  KEPT,
  type RecordType,
  type Shape,
  shapeOf,
  type Slot,
  someSlot,
  type Values,
  varies,
} from "../structure/record_type.ts";
import { operandsOf } from "../structure/rules.ts";
import { detach } from "../text/show.ts";

export interface Selection {
  readonly type: RecordType;
  /** What has to be read: the selected fields, and those that counts and totals rest on. */
  readonly shape: Shape;
  /** What the caller gets. */
  readonly visible: Shape;
  /** Runs `decode`, drops what was only needed and copies strings; undefined if there is nothing to do. */
  readonly finish: ((record: Values) => Values) | undefined;
  /** The record, as it is read, is the finished row. */
  readonly direct: boolean;
}

export function selectFrom(type: RecordType, plan: Plan, { select, copyStrings }: AnyReadOptions): Selection {
  let shape: Shape = type;
  let visible = shape;
  if (select) {
    const byName = new Map(type.slots.map((slot) => [slot.name, slot]));
    visible = shape = shapeOf([...new Set(select)].flatMap((name) => byName.get(name) ?? []));
    const needed = neededNames(type, plan);
    if (someSlot(type, varies) || [...needed].some((name) => !select.includes(name))) {
      shape = onlyNeeded(type, new Set([...needed, ...select]));
    }
  }
  const needsFinish = copyStrings || shape !== visible || someSlot(visible, (slot) => slot.decode);
  const finish = needsFinish
    ? (record: Values) => {
      const finished = finishShape(visible, record, !!copyStrings, 0);
      if (!select && record[KEPT]) finished[KEPT] ??= record[KEPT];
      return finished;
    }
    : undefined;
  return { type, shape, visible, finish, direct: !finish && !hasRules(plan) && !plan.tagged };
}

const countShapes = new WeakMap<RecordType, Shape>();

/** The type with nothing read but what says how long its arrays are. */
export function countsOnly(type: RecordType): Shape {
  if (!countShapes.has(type)) countShapes.set(type, onlyNeeded(type, new Set()));
  return countShapes.get(type)!;
}

function onlyNeeded(type: RecordType, wanted: ReadonlySet<string>): Shape {
  const counts = new Set<string>();
  someSlot(
    type,
    ({ count, when = [] }) => [...when, count ?? []].flat().forEach(({ names }) => counts.add(names.at(-1)!)),
  );
  const skip = (slot: Slot): Slot => ({
    ...slot,
    shape: slot.shape && shapeOf(slot.shape.slots.map(skip)),
    skipped: !counts.has(slot.name),
  });
  return shapeOf(type.slots.map((slot) => wanted.has(slot.name) ? slot : skip(slot)));
}

function neededNames(type: RecordType, plan: Plan): Set<string> {
  const { totals, sequences, ascending, valueRules, references, sources } = plan;
  const operands = [
    ...valueRules[type.index]?.flatMap(operandsOf) ?? [],
    ...type.derived.flatMap(({ target, decimals, sign }) => [target, decimals, sign?.target]),
  ];
  const paths = [
    ...operands.map((operand) => operand && !("source" in operand) ? operand.names : undefined),
    ...references.map(({ source, names }) => sources[source]!.types.includes(type) ? names : undefined),
    ...[...sequences, ...ascending].map((rule) => rule.targets[type.index]?.names),
    ...totals.flatMap(({ carrier, target, contributions }) => {
      const own = contributions[type.index];
      const added = [own, own?.minus].flatMap((
        one,
      ) => [...one?.sums ?? [], ...one?.where.map((test) => test.target.names) ?? []]);
      return [...added, carrier === type ? target.names : undefined];
    }),
  ];
  return new Set(paths.flatMap((names) => names?.[0] ?? []));
}

function finishShape({ slots, template }: Shape, record: Values, copy: boolean, base: number): Values {
  const finished = { ...template };
  for (const slot of slots) {
    const value = record[slot.name];
    const position = base + slot.start;
    let index = 0;
    try {
      finished[slot.name] = value === null
        ? null
        : slot.repeat === undefined
        ? finishItem(slot, value, copy, position)
        : (value as unknown[]).map((item, n) => finishItem(slot, item, copy, position + (index = n) * slot.width));
    } catch (caught) {
      throw asFault(caught).within(slot.repeat === undefined ? slot.name : `${slot.name}[${index}]`, slot);
    }
  }
  return finished;
}

function finishItem({ shape, decode }: Slot, value: unknown, copy: boolean, position: number): unknown {
  if (shape) value = finishShape(shape, value as Values, copy, position);
  else if (copy && typeof value === "string") value = detach(value);
  if (!decode || value === null) return value;
  try {
    return decode(value);
  } catch (thrown) {
    throw Object.assign(callbackFault("decode", thrown), { position });
  }
}
