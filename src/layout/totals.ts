// Builds the rules for `total` and `sequence`.

import { LayoutError } from "../spec/errors.ts";
import type { Total } from "../spec/field.ts";
import type { LayoutWarner } from "../spec/warnings.ts";
import type { Order } from "../structure/order.ts";
import { findSlots, type RecordType, someSlot, type Target, targetsOf } from "../structure/record_type.ts";
import type { Contribution, SequenceRule, TotalRule } from "../structure/totals.ts";
import { show } from "../text/show.ts";
import { type Field, isNumberType } from "../values/field.ts";
import { checkKeys, refuseKeys } from "./keys.ts";
import { nestedKeys } from "./nested_keys.ts";
import { findTarget } from "./targets.ts";
import { conditionOf } from "./value_tests.ts";

export function buildControls(
  types: readonly RecordType[],
  order: Order | undefined,
  warn: LayoutWarner,
): { totals: TotalRule[]; sequences: SequenceRule[] } {
  const totals: TotalRule[] = [];
  const sequences = new Map<string, SequenceRule>();
  for (const type of types) {
    if (!someSlot(type, (slot) => slot.total ?? slot.sequence)) continue;
    const targets = targetsOf(type);
    const outsideArrays = new Set(targets.map((target) => target.slot));
    someSlot(type, (slot) => {
      if (!(slot.total ?? slot.sequence) || (outsideArrays.has(slot) && !(slot.total && slot.sequence))) return;
      throw new LayoutError(slot.path, 'expected one "total" or "sequence", outside every array');
    });
    for (const target of targets) {
      const { total, sequence, path } = target.slot;
      if (total) totals.push(buildTotal(type, target, types, order, warn));
      if (!sequence) continue;
      const { over } = sequence === true ? {} : checkKeys<Total>(sequence, `${path}.sequence`, nestedKeys().scope);
      checkScope(over, type, order, `${path}.sequence.over`);
      const key = JSON.stringify([target.names, over]);
      if (!sequences.has(key)) sequences.set(key, { over, targets: [] });
      sequences.get(key)!.targets[type.index] = target;
    }
  }
  return { totals, sequences: [...sequences.values()] };
}

export function isInGroup(group: string, type: RecordType, order: Order | undefined): boolean {
  return !!order?.states.some((state) => state.moves[type.index]?.to.groups.includes(group));
}

export function checkScope(over: string | undefined, type: RecordType, order: Order | undefined, path: string): void {
  if (over === undefined || isInGroup(over, type, order)) return;
  throw new LayoutError(path, `expected a named group of "order" that this record is in, found ${show(over)}`);
}

function buildTotal(
  carrier: RecordType,
  target: Target,
  types: readonly RecordType[],
  order: Order | undefined,
  warn: LayoutWarner,
): TotalRule {
  const path = `${target.slot.path}.total`;
  const spec = checkKeys<Total>(target.slot.total, path, nestedKeys().total);
  if (carrier.name === undefined) throw new LayoutError(path, 'found a key that needs "records"');
  if ("count" in spec === "sum" in spec) throw new LayoutError(path, 'expected either "count" or "sum"');
  if (spec.sum) refuseKeys(spec, path, ["per"], 'needs "count"');
  else refuseKeys(spec, path, ["minus"], 'needs "sum"');
  checkScope(spec.over, carrier, order, `${path}.over`);

  let contributions = buildContributions(spec, types, path, warn);
  if (spec.minus) {
    const minus = checkKeys<Total>(spec.minus, `${path}.minus`, nestedKeys().minus);
    contributions = buildContributions({ sum: spec.sum!, ...minus }, types, `${path}.minus`, warn)
      .map((minus, n) => minus ? { sums: [], where: [], ...contributions[n], minus } : contributions[n]);
  }
  return {
    carrier,
    target,
    over: spec.over,
    isCount: !spec.sum,
    contributions,
    tallyKey: JSON.stringify(
      [spec.count, spec.sum, spec.where, spec.minus],
      (_, value) => value instanceof RegExp ? `${value}` : value,
    ),
    per: spec.per ?? 1,
    absolute: spec.absolute ?? false,
    wrapAt: spec.wrap ? wholeDigits(target.slot.field!, `${path}.wrap`) : undefined,
  };
}

/** By type index. */
function buildContributions(
  spec: Total,
  types: readonly RecordType[],
  path: string,
  warn: LayoutWarner,
): (Contribution | undefined)[] {
  const sums = new Map<RecordType, string[][] | undefined>();
  for (const name of [spec.count ?? []].flat()) {
    const counted = types.filter((type) => name === "*" || type.name === name);
    if (counted.length === 0) throw new LayoutError(`${path}.count`, `expected a record type, found ${show(name)}`);
    for (const type of counted) sums.set(type, undefined);
  }
  for (const dotted of [spec.sum ?? []].flat()) {
    const [type, names] = findSummed(dotted, types, `${path}.sum`);
    sums.set(type, [...sums.get(type) ?? [], names]);
  }
  return types.map((type) =>
    sums.has(type) ? { sums: sums.get(type), where: buildWhere(spec, type, `${path}.where`, warn) } : undefined
  );
}

function findSummed(dotted: string, types: readonly RecordType[], path: string): [RecordType, string[]] {
  for (const type of types) {
    const slots = dotted.startsWith(`${type.name}.`) && findSlots(type.slots, dotted.slice(type.name!.length + 1));
    const field = slots && slots.at(-1)!.field;
    if (field && (field.type === "string" || isNumberType(field.type))) return [type, slots.map((slot) => slot.name)];
  }
  throw new LayoutError(path, `expected "type.field" for a number or a string of digits, found ${show(dotted)}`);
}

function buildWhere({ where = {} }: Total, type: RecordType, path: string, warn: LayoutWarner): Contribution["where"] {
  return Object.entries(where).map(([name, values]) => {
    const at = `${path}.${name}`;
    const target = findTarget(type, name, at);
    return { target, accepts: conditionOf(values, target.slot.field!, at, warn) };
  });
}

/** How many digits before the point the field has room for. */
function wholeDigits({ storage, width, sign, decimals, impliedDecimals = 0 }: Field, path: string): number {
  if (storage === "packed") return width * 2 - 1 - impliedDecimals;
  if (storage === "bcd") return width * 2 - impliedDecimals;
  if (storage !== "text" || width > 1000) throw new LayoutError(path, "expected a field of a set number of digits");
  return width - (sign === "leading" || sign === "trailing" ? 1 : 0) - (decimals ? decimals + 1 : impliedDecimals);
}
