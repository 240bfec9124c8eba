// The keys that the fast paths understand: they follow each, or know when to hand a value back. A field with any
// other key is left to its codec, and a layout with any other key to the table path. So a new key needs nothing here.

import type { Plan } from "../layout/plan.ts";
import type { Field } from "../values/field.ts";

const LAYOUT = "format fields records defaults encoding bom eol skipLines skipTrailingLines comment skipBlankLines " +
  "lengthCheck order identify checkTransition length unit framing rdw skipBytes skipTrailingBytes tabStops header " +
  "duplicateHeaders delimiter quote escape escapeOnlyQuotes multiline quoteAll escapeFormulas " +
  "$schema strict skipRepeatedHeaders emptyHeaders skipLinesAfterHeader " +
  "records.match records.length records.fields match.start match.column match.field match.equals match.regex " +
  "total.count total.sum total.over total.where total.wrap total.per total.minus total.absolute " +
  "rules records.rules padding newline finalEol characters trimLines keepBytes lengthFrom blankTail";

const FIELD = "start end width gap gapAfter repeat repeatFrom header column fields parts join decode encode total " +
  "sequence type optional nulls trim align pad default truncate values true false impliedDecimals decimals " +
  "decimalMark groupMark sign overpunch storage byteOrder round picture pattern pivot timeZone as disambiguation " +
  "description aliases mayBeAbsent strict formulaText fullWidth nonFinite exponent locale endOfDay " +
  "required regex min max checkDigit sameAs ascending signFrom decimalsFrom blank mayBeCut";

const LAYOUT_ONLY_READ = "skipPattern";
const FIELD_ONLY_READ = "currency suffix serial";

export type Direction = "read" | "write";
let known: Record<Direction, ReadonlySet<string>> | undefined;

export function fastKeys(direction: Direction): ReadonlySet<string> {
  const setOf = (layout: string, field: string) =>
    new Set([...layout.split(" "), ...field.split(" ").map((key) => `fields.${key}`)]);
  known ??= {
    read: setOf(`${LAYOUT} ${LAYOUT_ONLY_READ}`, `${FIELD} ${FIELD_ONLY_READ}`),
    write: setOf(LAYOUT, FIELD),
  };
  return known[direction];
}

export function isFastLayout({ keys }: Plan, direction: Direction): boolean {
  return keys.every((key) => fastKeys(direction).has(key));
}

export function isFastField({ keys }: Field, direction: Direction): boolean {
  return keys.every((key) => fastKeys(direction).has(`fields.${key}`));
}
