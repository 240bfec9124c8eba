// Makes of a record the object that the schema expects.

import { callbackFault, type Fault } from "../spec/fault.ts";
import { faultAt, type Target as Leaf, type Values } from "../structure/record_type.ts";
import type { Property } from "./json_schema.ts";
import type { ImportOptions } from "./types.ts";

/** Stands for a cell that could not be read. No type takes it, so checks across fields are not run without it. */
const UNREADABLE = NaN;

/** Adds to `faults` for each `decode` that throws. */
export type InputMaker = (record: Values, faults: Fault[]) => Values;

export function inputMaker(
  properties: readonly Property[],
  leaves: ReadonlyMap<string, Leaf>,
  fields: ImportOptions["fields"] = {},
  outer = "",
): InputMaker {
  const members = properties.map(({ name, blank, properties }) => ({
    name,
    blank,
    inner: properties && inputMaker(properties, leaves, fields, `${outer}${name}.`),
    decode: fields[outer + name]?.decode as ((value: unknown) => unknown) | undefined,
    leaf: leaves.get(outer + name),
  }));
  const isFlat = members.every(({ inner, decode }) => !inner && !decode);
  const mayBeBlank = members.filter(({ blank, leaf }) => blank?.value !== null && isNullable(leaf));

  return (record, faults) => {
    if (isFlat && faults.length === 0 && mayBeBlank.every(({ name }) => record[name] !== null)) return record;
    const input: Values = {};
    for (const { name, blank, inner, decode, leaf } of members) {
      let value = record[name];
      if (value === undefined) value = UNREADABLE;
      else if (value === null || (inner && blank && isBlank(value))) value = blank?.value;
      else {
        if (inner) value = inner(value as Values, faults);
        try {
          if (decode) {
            value = Array.isArray(value) ? value.map((item) => item === null ? item : decode(item)) : decode(value);
          }
        } catch (thrown) {
          const fault = callbackFault("decode", thrown);
          faults.push(leaf ? faultAt(leaf, fault) : fault.within(outer + name));
          value = UNREADABLE;
        }
      }
      if (value !== undefined) input[name] = value;
    }
    return input;
  };
}

function isNullable(leaf: Leaf | undefined): boolean {
  const field = leaf?.slot.field;
  return !field || field.optional || field.keys.includes("nulls");
}

/** Of a nested object: all its cells are. */
function isBlank(value: unknown): boolean {
  return value === null || (value?.constructor === Object && Object.values(value).every(isBlank));
}
