// Values that a writer puts into a record itself.

import { asFault } from "../spec/errors.ts";
import { type RecordType, type Target, targetsOf, valueAt, type Values } from "../structure/record_type.ts";
import { type Decimal, decimalText, typedNumber } from "../values/number/decimal.ts";
import { isNumberType } from "../values/field.ts";
import { exactNumber } from "../values/number/write.ts";
import { setValueAt } from "./prepare.ts";

export function fill(record: Values, { names, slot: { field }, position }: Target, figure: Decimal): void {
  try {
    const digits = decimalText(figure).padStart(field!.width < Infinity && !figure.negative ? field!.width : 0, "0");
    setValueAt(record, names, field!.type === "string" ? digits : typedNumber(field!, figure));
  } catch (caught) {
    throw Object.assign(asFault(caught), { position }).within(names.join("."));
  }
}

/** An `equals` may be spelled as another type than its field has. */
export function stampFor({ slot: { field } }: Target, equals: unknown): unknown {
  if (equals === null) return null;
  if (field!.type === "string") return `${equals}`;
  if (field!.type === "bigint" && /^-?\d+$/.test(`${equals}`)) return BigInt(`${equals}`);
  return field!.type === "int" || field!.type === "float" ? Number(equals) : equals;
}

/** Gives the record its defaults and rounds its numbers, so that its own totals add up what will be written. */
export function asWritten(type: RecordType, record: Values): Values {
  for (const { names, slot: { field } } of targetsOf(type)) {
    const given = valueAt(record, names);
    let value = given === undefined ? field!.default : given;
    try {
      if (
        field!.round && isNumberType(field!.type) && field!.storage !== "ieee" && field!.storage !== "hexfloat" && value
      ) value = typedNumber(field!, exactNumber(field!, value));
    } catch (caught) {
      // Rendering says what is wrong with it.
      asFault(caught);
    }
    setValueAt(record, names, value);
  }
  return record;
}
