// Builds `signFrom` and `decimalsFrom`.

import { LayoutError } from "../spec/errors.ts";
import type { SignSource } from "../spec/field.ts";
import type { LayoutWarner } from "../spec/warnings.ts";
import { matcherOf } from "../structure/compare.ts";
import { type DerivedNumber, type Shape, someSlot, targetsOf } from "../structure/record_type.ts";
import { doubtCompared, mildly } from "./compared_values.ts";
import { checkKeys } from "./keys.ts";
import { nestedKeys } from "./nested_keys.ts";
import { findTarget } from "./targets.ts";

export function buildDerived(shape: Shape, warn: LayoutWarner | undefined): DerivedNumber[] {
  if (!someSlot(shape, (slot) => slot.signFrom ?? slot.decimalsFrom)) return [];
  const targets = targetsOf(shape).filter(({ slot }) => slot.signFrom ?? slot.decimalsFrom);
  someSlot(shape, (slot) => {
    if (!(slot.signFrom ?? slot.decimalsFrom) || targets.some((target) => target.slot === slot)) return;
    throw new LayoutError(slot.path, 'expected "signFrom" and "decimalsFrom" outside every array');
  });
  return targets.map((target) => {
    const { signFrom, decimalsFrom, path } = target.slot;
    const decimals = decimalsFrom === undefined ? undefined : findTarget(shape, decimalsFrom, `${path}.decimalsFrom`);
    if (decimals && decimals.slot.field!.type !== "int") {
      throw new LayoutError(`${path}.decimalsFrom`, "expected the name of an int field");
    }
    return { target, decimals, sign: signFrom && buildSign(signFrom, shape, `${path}.signFrom`, mildly(warn)) };
  });
}

function buildSign(given: SignSource, shape: Shape, path: string, warn: LayoutWarner): DerivedNumber["sign"] {
  const spec = checkKeys<SignSource>(given, path, nestedKeys().signFrom);
  if (!spec.field || spec.negative === undefined) throw new LayoutError(path, 'expected "field" and "negative"');
  const target = findTarget(shape, spec.field, `${path}.field`);
  const field = target.slot.field!;
  const [negative, positive] = [[spec.negative].flat(), spec.positive === undefined ? [] : [spec.positive].flat()];
  doubtCompared(field, negative, `${path}.negative`, warn);
  doubtCompared(field, positive, `${path}.positive`, warn);
  return {
    target,
    isNegative: matcherOf(field, negative),
    isPositive: positive.length > 0 ? matcherOf(field, positive) : undefined,
    written: [positive[0], negative[0]],
  };
}
