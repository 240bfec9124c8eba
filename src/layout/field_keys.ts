// The keys of a field: what each may hold, and which fields it fits.

import type { FieldDefaults, FieldPosition, Fields, NumberKeys, StringField } from "../spec/field.ts";
import { LIMITS } from "../spec/limits.ts";
import type { FieldRules } from "../spec/rule.ts";
import { type FieldType, isNumberType, isTemporalType } from "../values/field.ts";
import { isWide } from "../values/wide_text.ts";
import {
  ANYTHING,
  BOOLEAN,
  CHARACTER,
  either,
  FUNCTION,
  integer,
  isObject,
  isString,
  LIST,
  MATCH_VALUES,
  NUMBER,
  OBJECT,
  oneOf,
  REGEX,
  type Rules,
  SOME_STRINGS,
  STRING,
  TEXT,
} from "./keys.ts";

/** A field's spec with the keys of every type. */
export type AnyField =
  & FieldPosition
  & FieldDefaults
  & Pick<StringField, "parts" | "join" | "default" | "values" | "total" | "sequence">
  & Pick<NumberKeys, "picture" | "signFrom" | "decimalsFrom" | "powerOfTen">
  & FieldRules
  & { fields?: Fields; decode?: (value: unknown) => unknown; encode?: (value: unknown) => unknown };

const PICTURE = /^(?:[-9SVPZB0*$+,./](?:\([1-9]\d{0,2}\))?){1,100}(?:CR|DB)?$/i;

function isNullValue(item: unknown): boolean {
  if (!isObject(item)) return isString(item) || Number.isFinite(item);
  const keys = Object.keys(item).sort().join();
  if (keys === "invalid") return isString(item.invalid);
  return /^(min|max|max,min)$/.test(keys) && Object.values(item).every(Number.isFinite) && !(item.min! > item.max!);
}

export function defaultRules(): Rules {
  return {
    type: oneOf("string", "int", "bigint", "float", "decimal", "boolean", "date", "time", "datetime"),
    width: either(integer(1), oneOf("rest")),
    optional: BOOLEAN,
    mayBeAbsent: BOOLEAN,
    nulls: [
      'a list of texts, numbers, { "min", "max" } or { "invalid" }',
      (list) => Array.isArray(list) && [...list].every(isNullValue),
    ],
    strict: either(BOOLEAN, oneOf("value")),
    formulaText: BOOLEAN,
    fullWidth: BOOLEAN,
    trim: oneOf("both", "start", "end", "none"),
    align: oneOf("left", "right"),
    pad: CHARACTER,
    truncate: BOOLEAN,
    true: SOME_STRINGS,
    false: SOME_STRINGS,
    impliedDecimals: integer(-LIMITS.decimals, LIMITS.decimals),
    decimals: integer(0, LIMITS.decimals),
    blank: NUMBER,
    mayBeCut: BOOLEAN,
    decimalMark: oneOf(".", ","),
    groupMark: either(CHARACTER, oneOf("")),
    currency: TEXT,
    suffix: TEXT,
    positive: SOME_STRINGS,
    negative: SOME_STRINGS,
    nonFinite: BOOLEAN,
    exponent: oneOf("fortran", "spss"),
    sign: oneOf("leading", "trailing", "overpunch", "leading-overpunch", "parentheses", "none"),
    overpunch: oneOf("ibm", "ascii", "fujitsu"),
    storage: oneOf("text", "packed", "bcd", "binary", "ieee", "hexfloat", "utf-16be", "utf-16le", "dbcs"),
    byteOrder: oneOf("big", "little"),
    round: oneOf(true, false, "half-up", "half-even", "down"),
    pattern: either(TEXT, SOME_STRINGS),
    pivot: integer(0, 9900),
    locale: TEXT,
    serial: oneOf(1900, 1904),
    endOfDay: BOOLEAN,
    timeZone: TEXT,
    as: oneOf("date", "epoch", "string", "local"),
    disambiguation: oneOf("reject", "earlier", "later"),
  };
}

export function fieldRules(): Rules {
  return {
    description: STRING,
    start: integer(1),
    end: integer(1),
    ...defaultRules(),
    gap: integer(-(2 ** 30)),
    gapAfter: integer(0),
    picture: ["a numeric COBOL picture", (value) => typeof value === "string" && PICTURE.test(value)],
    repeat: integer(1, LIMITS.repeat),
    repeatFrom: TEXT,
    counts: ["an object of counts", (counts) => isObject(counts) && Object.values(counts).every(integer(0)[1])],
    repeatToEnd: BOOLEAN,
    when: OBJECT,
    header: STRING,
    aliases: SOME_STRINGS,
    column: integer(1, LIMITS.fields),
    fields: OBJECT,
    parts: LIST,
    join: STRING,
    values: SOME_STRINGS,
    default: ANYTHING,
    total: OBJECT,
    sequence: either(oneOf(true), OBJECT),
    signFrom: OBJECT,
    decimalsFrom: TEXT,
    powerOfTen: integer(-LIMITS.decimals, LIMITS.decimals),
    ...fieldRuleKeys(),
    decode: FUNCTION,
    encode: FUNCTION,
  };
}

export function testKeys(): Rules {
  const bound = either(NUMBER, TEXT);
  return { required: BOOLEAN, regex: REGEX, min: bound, max: bound };
}

export function fieldRuleKeys(): Rules {
  return { ...testKeys(), checkDigit: OBJECT, sameAs: TEXT, ascending: either(oneOf(true), OBJECT) };
}

/** The keys of an entry of `rules`. */
export function ruleKeys(): Rules {
  return {
    description: TEXT,
    warning: either(BOOLEAN, oneOf("reading")),
    when: OBJECT,
    field: TEXT,
    ...testKeys(),
    equals: MATCH_VALUES,
    not: MATCH_VALUES,
    checkDigit: OBJECT,
    sameAs: TEXT,
    next: either(TEXT, SOME_STRINGS),
  };
}

export const FIXED_KEYS: readonly string[] = ["start", "end", "width", "parts", "join", "align", "pad", "storage"];
export const CSV_KEYS: readonly string[] = ["header", "aliases", "mayBeAbsent", "column", "formulaText"];
// deno-fmt-ignore
export const GROUP_KEYS: readonly string[] = [
  "fields", "start", "end", "width", "gap", "gapAfter", "repeat", "repeatFrom", "header", "column", "decode", "encode",
  "aliases", "description", "counts", "repeatToEnd", "when",
];

/** What a field must be for the key to mean something on it; undefined if this one is. */
export function misfit(key: string, type: FieldType, storage: string): string | undefined {
  const needs = (holds: boolean, what: string) => holds ? undefined : what;
  const isNumber = isNumberType(type);
  if (isWide(storage) && key !== "storage") storage = "text";
  switch (key) {
    case "values":
      return needs(type === "string", "a string");
    case "truncate":
      return needs(type === "string" || isTemporalType(type), "a string, date or time");
    case "decimalsFrom":
      return needs(type === "decimal" || type === "float", "a decimal or a float");
    case "powerOfTen":
      return needs((type === "decimal" || type === "float") && storage === "text", "a decimal or float stored as text");
    case "checkDigit":
    case "total":
    case "sequence":
      return needs(type === "string" || isNumber, "a number or a string");
    case "true":
    case "false":
      return needs(type === "boolean", "a boolean");
    case "impliedDecimals":
      return needs(isNumber && storage !== "ieee" && storage !== "hexfloat", "a number that is not stored as a float");
    case "sign":
    case "signFrom":
    case "picture":
    case "round":
      return needs(isNumber, "a number");
    case "storage": {
      const isDay = type === "date" || type === "time";
      const fits = isWide(storage)
        ? type === "string" || (isNumber && storage !== "dbcs")
        : isNumber || (isDay && !/ieee|hex/.test(storage));
      return needs(fits || storage === "text", isWide(storage) ? "a string" : "a number");
    }
    case "decimals":
    case "decimalMark":
    case "groupMark":
    case "currency":
    case "suffix":
    case "positive":
    case "negative":
    case "overpunch":
    case "blank":
    case "mayBeCut":
      return needs(isNumber && storage === "text", "a number stored as text");
    case "nonFinite":
      return needs(type === "float" && (storage === "text" || storage === "ieee"), 'a float stored as text or "ieee"');
    case "exponent":
      return needs(type === "float" && storage === "text", "a float stored as text");
    case "fullWidth":
      return needs(
        (isNumber && storage === "text") || isTemporalType(type),
        "a number stored as text, a date or a time",
      );
    case "endOfDay":
      return needs(type === "time" || type === "datetime", "a time or datetime");
    case "locale":
      return needs(type === "date" || type === "datetime", "a date or datetime");
    case "byteOrder":
      return needs(storage === "binary" || storage === "ieee", 'a number with "binary" or "ieee" storage');
    case "pad":
    case "align":
    case "trim":
    case "parts":
      return needs(storage === "text", "a field stored as text");
    case "pattern":
    case "pivot":
    case "serial":
      return needs(isTemporalType(type), "a date or time");
    case "timeZone":
    case "as":
    case "disambiguation":
      return needs(type === "datetime", "a datetime");
  }
}
