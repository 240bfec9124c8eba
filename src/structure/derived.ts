// Numbers whose sign or decimals stand in another field.

import { asFault, Fault, together } from "../spec/fault.ts";
import { LIMITS } from "../spec/limits.ts";
import { show } from "../text/show.ts";
import { decimalOf, typedNumber } from "../values/number/decimal.ts";
import { faultAt, type RecordType, setValueAt, type Target, valueAt, type Values } from "./record_type.ts";

/** Throws a Fault. */
export function decimalsIn(record: Values, { names }: Target): number {
  const count = valueAt(record, names) as number;
  if (Number.isInteger(count) && Math.abs(count) <= LIMITS.decimals) return count;
  throw new Fault("type", [`a number of decimals in ${show(names.join("."))}`, `${show(count)}`]);
}

/** Gives the numbers of a record that has been read their signs and decimals, or adds to `fault` why not. */
export function applyDerived({ derived }: RecordType, record: Values, fault?: Fault): Fault | undefined {
  for (const { target, target: { names, slot }, decimals, sign } of derived) {
    const number = decimalOf(valueAt(record, names));
    if (!number) continue;
    setValueAt(record, names, undefined);
    if ([decimals, sign?.target].some((source) => source && valueAt(record, source.names) === undefined)) continue;
    try {
      const mark = sign && valueAt(record, sign.target.names);
      const negative = sign ? sign.isNegative(mark) : number.negative;
      if (sign && (number.negative || !(negative || (sign.isPositive?.(mark) ?? true)))) {
        const found = number.negative ? "one in the number" : show(mark);
        throw new Fault("type", [`a sign in ${show(sign.target.names.join("."))}`, found]);
      }
      const scale = number.scale + (decimals ? decimalsIn(record, decimals) : 0);
      setValueAt(record, names, typedNumber({ ...slot.field!, sign: undefined }, { ...number, negative, scale }));
    } catch (caught) {
      fault = together(fault, faultAt(target, asFault(caught)));
    }
  }
  return fault;
}
