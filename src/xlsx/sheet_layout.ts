// What is left of a layout for a sheet, which has no delimiter, quotes or encoding, and does not spell its numbers
// and dates.

import { resolveField } from "../layout/field.ts";
import type { CsvSpec, LayoutSpec } from "../spec/layout.ts";
import type { LayoutLike } from "../spec/layout_like.ts";
import type { Field, FieldType } from "../values/field.ts";
import { type Decimal, rescale } from "../values/number/decimal.ts";

const DIALECT =
  /^(encoding|bom|eol|newline|finalEol|maxCells|mergeDelimiters|quote(dNulls|All)?|escape.*|multiline|trailingDelimiter)$/;

export function specOf(layout: LayoutLike = { format: "csv" }): LayoutSpec {
  return ("spec" in layout ? layout.spec : layout) as LayoutSpec;
}

export function withoutDialect(spec: CsvSpec): CsvSpec {
  const kept = Object.entries(spec).filter(([key]) => !DIALECT.test(key));
  return { ...Object.fromEntries(kept), format: "csv", delimiter: ",", escapeFormulas: false };
}

export function plainField(type: FieldType): Field {
  return resolveField({ type }, Infinity, "", { csv: true, defaults: {}, fields: [] });
}

const unspelledFields = /* @__PURE__ */ new WeakMap<Field, Field>();

/** The field with only the keys that say what its values may be. */
export function unspelled(field: Field): Field {
  let plain = unspelledFields.get(field);
  if (plain) return plain;
  const { type, sign, optional, nulls, nullRanges, nullsIfInvalid, zone, as, disambiguation, endOfDay } = field;
  plain = {
    ...plainField(type),
    ...{ optional, nulls, nullRanges, nullsIfInvalid, zone, as, disambiguation, endOfDay },
    decimalMark: ".",
    sign: sign === "none" ? sign : undefined,
  };
  unspelledFields.set(field, plain);
  return plain;
}

/** With at least the decimals that the field has. A cell does not store the zero that ends `1.50`. */
export function withDecimals(number: Decimal, { decimals, impliedDecimals, powerOfTen }: Field): Decimal {
  const scale = (decimals ?? impliedDecimals ?? powerOfTen) - powerOfTen;
  return number.scale < scale ? rescale(number, scale, false)! : number;
}
