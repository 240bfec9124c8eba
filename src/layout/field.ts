// Settles how one value is read and written.

import { LayoutError } from "../spec/errors.ts";
import type { FieldDefaults } from "../spec/field.ts";
import type { LayoutWarner } from "../spec/warnings.ts";
import { isBlank, trimBlanks } from "../text/codes.ts";
import { show } from "../text/show.ts";
import { type Field, type FieldType, isNumberType } from "../values/field.ts";
import { compilePattern, dayLayoutOf, ISO_DAY, type Pattern, patternProblem } from "../values/time/pattern.ts";
import { findZone } from "../values/time/zone.ts";
import { type AnyField, misfit } from "./field_keys.ts";
import { pathTo } from "./keys.ts";

/** What the fields of one layout share. */
export interface FieldContext {
  readonly csv: boolean;
  readonly defaults: FieldDefaults;
  /** Every field so far, by id. */
  readonly fields: Field[];
  /** The layout's `strict`. */
  readonly strict?: boolean;
  readonly warn?: LayoutWarner;
}

const WIDEST_BINARY = 32;

export function resolveField(own: AnyField, width: number, path: string, context: FieldContext): Field {
  const type = own.type ?? context.defaults.type ?? "string";
  const isNumber = isNumberType(type);
  const storage = isNumber ? own.storage ?? context.defaults.storage ?? "text" : "text";
  for (const key of Object.keys(own)) {
    const needed = misfit(key, type, storage);
    if (needed) throw new LayoutError(pathTo(path, key), `found a key that only fits ${needed}; the type is "${type}"`);
  }
  const spec: AnyField = { ...fittingDefaults(own, type, storage, context.defaults), ...own };
  const refuse = (key: string, problem: string): never => {
    throw new LayoutError(pathTo(path, key), problem);
  };
  const { pad = " ", trim = "both", groupMark } = spec;
  const alignRight = spec.align ? spec.align === "right" : isNumber;
  if (isNumber) checkNumber(spec, type, width, refuse);
  if (/[\r\n]/.test(pad)) refuse("pad", "expected no line break");
  if (isNumber && /[\d.,+-]/.test(pad) && !(pad === "0" && alignRight)) {
    refuse("pad", `found ${show(pad)}, which could not be told from the number; zeros need "align": "right"`);
  }
  const clash = spec.true?.find((text) => spec.false?.includes(text));
  if (clash !== undefined) refuse("false", `found ${show(clash)}, which "true" lists too`);
  const pattern = spec.pattern === undefined ? undefined : compilePattern(spec.pattern, pathTo(path, "pattern"));
  const problem = pattern && patternProblem(pattern, type);
  if (problem) refuse("pattern", `cannot read a ${type} by ${show(spec.pattern)} as ${problem}`);
  const impliedMark = groupMark === "." ? "," : groupMark === "," || !context.csv ? "." : undefined;

  const field: Field = {
    id: context.fields.length,
    name: path.replace(/^records\.|\bfields\./g, ""),
    keys: Object.keys(spec),
    type,
    width,
    spellings: context.csv,
    strict: spec.strict ?? context.strict ?? false,
    optional: spec.optional ?? false,
    nulls: spec.nulls?.map(trimBlanks) ?? [],
    trimStart: trim === "both" || trim === "start",
    trimEnd: trim === "both" || trim === "end",
    alignRight,
    pad,
    stripsPad: !isBlank(pad.charCodeAt(0)) && !(isNumber && pad === "0"),
    default: spec.default,
    truncate: spec.truncate ?? false,
    values: spec.values && new Set(spec.values),
    impliedDecimals: spec.impliedDecimals,
    decimals: spec.decimals,
    decimalMark: spec.decimalMark ?? impliedMark,
    groupMark,
    currency: spec.currency,
    picture: spec.picture,
    sign: spec.sign,
    asciiOverpunch: spec.overpunch === "ascii",
    storage,
    littleEndian: spec.byteOrder === "little",
    round: spec.round ?? false,
    trueTexts: spec.true?.map(trimBlanks),
    falseTexts: spec.false?.map(trimBlanks),
    pattern,
    dayLayout: dayLayoutFor(type, pattern),
    pivot: spec.pivot ?? 1969,
    zone: findZone(spec.timeZone ?? "UTC") ??
      refuse("timeZone", `expected an IANA time zone or an offset, found ${show(spec.timeZone)}`),
    as: spec.as ?? "date",
    disambiguation: spec.disambiguation ?? "reject",
  };
  context.fields.push(field);
  return field;
}

function dayLayoutFor(type: FieldType, pattern: Pattern | undefined): Field["dayLayout"] {
  if (pattern) return dayLayoutOf(pattern);
  return type === "date" ? ISO_DAY : undefined;
}

function fittingDefaults(own: AnyField, type: FieldType, storage: string, defaults: FieldDefaults): FieldDefaults {
  const fits = (key: string, value: unknown): boolean => {
    if (misfit(key, type, storage)) return false;
    if (key === "pad") return isNumberType(type) && !(value === "0" && (own.align ?? defaults.align) === "left");
    if (key === "pattern") return !patternProblem(compilePattern(value as string, "defaults.pattern"), type);
    if (key === "sign") return storage === "text" || value === "none";
    if (key === "decimalMark") return value !== own.groupMark;
    if (key === "groupMark") return value !== own.decimalMark;
    if (key !== "impliedDecimals" && key !== "decimals") return true;
    return (type === "float" || type === "decimal") && !("impliedDecimals" in own || "decimals" in own);
  };
  return Object.fromEntries(Object.entries(defaults).filter(([key, value]) => fits(key, value)));
}

function checkNumber(spec: AnyField, type: FieldType, width: number, refuse: (key: string, why: string) => void): void {
  const { storage = "text", sign = "none", impliedDecimals, groupMark } = spec;
  if (impliedDecimals !== undefined && spec.decimals !== undefined) {
    refuse("decimals", 'expected either "decimals", for a written point, or "impliedDecimals", found both');
  }
  if ((type === "int" || type === "bigint") && impliedDecimals! > 0) {
    refuse("impliedDecimals", `found decimals on a whole number; use "type": "decimal" or "float"`);
  }
  if (groupMark && (groupMark === spec.decimalMark || /[\d+\r\n-]/.test(groupMark))) {
    refuse("groupMark", `expected a mark that is no other part of a number, found ${show(groupMark)}`);
  }
  if (/[\d\r\n()+-]|^[.,]/.test(spec.currency ?? "")) {
    refuse("currency", `expected no other part of a number, found ${show(spec.currency)}`);
  }
  if (spec.currency && sign.endsWith("overpunch")) refuse("currency", "found a key that does not go with an overpunch");
  if (storage === "text") return;
  if (sign !== "none") refuse("sign", `expected "none" or no key with "${storage}" storage, found "${sign}"`);
  if (storage === "packed" || storage === "binary") {
    if (width > WIDEST_BINARY) refuse("width", `expected at most ${WIDEST_BINARY} bytes of "${storage}" storage`);
  } else if (type !== "float") refuse("type", `expected "float" with "${storage}" storage, found "${type}"`);
  else if (width !== 4 && width !== 8) refuse("width", `expected 4 or 8 bytes of "${storage}" storage, found ${width}`);
}
