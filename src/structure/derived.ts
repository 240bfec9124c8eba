// Numbers whose sign or decimals stand in another field.

import { asFault, Fault } from "../spec/errors.ts";
import { LIMITS } from "../spec/limits.ts";
import { show } from "../text/show.ts";
import { decimalOf, typedNumber } from "../values/number/decimal.ts";
import { type RecordType, setValueAt, type Target, valueAt, type Values } from "./record_type.ts";

/** Throws a Fault. */
export function decimalsIn(record: Values, { names }: Target): number {
  const count = valueAt(record, names) as number;
  if (Number.isInteger(count) && Math.abs(count) <= LIMITS.decimals) return count;
  throw new Fault("value", `expected a number of decimals in ${show(names.join("."))}, found ${show(count)}`);
}

/** Gives the numbers of a record that has been read their signs and decimals, or says why not. */
export function applyDerived({ derived }: RecordType, record: Values): Fault | undefined {
  for (const { target: { names, slot, position }, decimals, sign } of derived) {
    const number = decimalOf(valueAt(record, names));
    if (!number) continue;
    try {
      const mark = sign && valueAt(record, sign.target.names);
      const negative = sign ? sign.isNegative(mark) : number.negative;
      if (sign && (number.negative || !(negative || (sign.isPositive?.(mark) ?? true)))) {
        const found = number.negative ? "one in the number" : show(mark);
        throw new Fault("value", `expected a sign in ${show(sign.target.names.join("."))}, found ${found}`);
      }
      const scale = number.scale + (decimals ? decimalsIn(record, decimals) : 0);
      setValueAt(record, names, typedNumber({ ...slot.field!, sign: undefined }, { ...number, negative, scale }));
    } catch (caught) {
      return Object.assign(asFault(caught), { position }).within(names.join("."), slot);
    }
  }
}
