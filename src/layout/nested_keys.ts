// The keys of the smaller objects of a spec.

import { LIMITS } from "../spec/limits.ts";
import { testKeys } from "./field_keys.ts";
import {
  BOOLEAN,
  either,
  integer,
  isObject,
  LIST,
  MATCH_VALUES,
  OBJECT,
  oneOf,
  REGEX,
  type Rules,
  SOME_STRINGS,
  TEXT,
} from "./keys.ts";

export type NestedName =
  | "records"
  | "match"
  | "rdw"
  | "lengthFrom"
  | "padding"
  | "parts"
  | "total"
  | "minus"
  | "scope"
  | "signFrom"
  | "checkDigit"
  | "tests";

let known: Record<NestedName, Rules> | undefined;

export function nestedKeys(): Record<NestedName, Rules> {
  const names = either(TEXT, SOME_STRINGS);
  const isWeights = (list: unknown) => LIST[1](list) && (list as []).every(integer(0)[1]);
  return known ??= {
    records: {
      match: ["a list of conditions", Array.isArray],
      length: integer(1),
      fields: OBJECT,
      rules: ["a list of rules", Array.isArray],
    },
    match: { start: integer(1), column: integer(1, LIMITS.fields), field: TEXT, equals: MATCH_VALUES, regex: REGEX },
    rdw: {
      lengthStart: oneOf(1, 3),
      byteOrder: oneOf("big", "little"),
      includesHeader: BOOLEAN,
      blocks: either(BOOLEAN, integer(9, 32760)),
      spanned: BOOLEAN,
    },
    lengthFrom: { field: TEXT, plus: integer(-(2 ** 24)) },
    padding: { type: TEXT, block: integer(1, 100_000), optional: BOOLEAN },
    parts: { start: integer(1), width: integer(1) },
    total: {
      count: names,
      sum: names,
      over: TEXT,
      where: OBJECT,
      minus: OBJECT,
      absolute: BOOLEAN,
      wrap: BOOLEAN,
      per: integer(1),
    },
    minus: { sum: names, where: OBJECT },
    scope: { over: TEXT },
    signFrom: { field: TEXT, negative: MATCH_VALUES, positive: MATCH_VALUES },
    checkDigit: {
      method: oneOf("luhn", "mod97", "iban", "remainder"),
      weights: [
        "a list of whole numbers, or of such lists",
        (list) => isWeights(list) || (LIST[1](list) && (list as []).every(isWeights)),
      ],
      fromRight: BOOLEAN,
      modulus: integer(2, 100_000),
      outcomes: ["an object of texts", (texts) => isObject(texts) && Object.values(texts).every(TEXT[1])],
      ignore: TEXT,
      of: TEXT,
    },
    tests: { ...testKeys(), equals: MATCH_VALUES, not: MATCH_VALUES },
  };
}
