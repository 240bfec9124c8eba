// The bytes of a value that is not stored as text.

import { Fault } from "../../spec/fault.ts";
import type { Encoding } from "../../text/encoding.ts";
import { hexOf } from "../../text/show.ts";
import { storedDigits } from "../../values/codecs.ts";
import { type Field, isNumberType } from "../../values/field.ts";
import { storeNumber } from "../../values/number/write.ts";
import { isWide } from "../../values/wide_text.ts";
import { formatValue, nullFault } from "../../values/write_value.ts";
import { storeWide } from "./wide_text.ts";

export type Store = typeof storeValue;

/** `blank` is the byte of a space. Throws a Fault. */
export function storeValue(field: Field, value: unknown, encoding: Encoding, blank: number): number[] {
  if (isWide(field.storage)) return storeWide(field, value, encoding);
  if (value !== null && value !== undefined) {
    const bytes = isNumberType(field.type)
      ? storeNumber(field, value)
      : storeNumber(storedDigits(field), BigInt(formatValue(field, value)));
    if (field.nulls.includes(hexOf(bytes, 0, bytes.length))) throw nullFault(value, "nulls");
    return Array.from(bytes);
  }
  if (field.nulls[0]) return field.nulls[0].match(/../g)!.map((pair) => parseInt(pair, 16));
  if (field.optional && field.storage === "packed") return new Array(field.width).fill(blank);
  throw new Fault("required", ["a number", `${value === null ? "null" : "none"}, which "${field.storage}" lacks`]);
}
