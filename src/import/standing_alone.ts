// A cell such as `03/04/2024` was settled by other rows, which a file of rejects lacks.

import { asFault } from "../spec/fault.ts";
import { type Field, isNumberType } from "../values/field.ts";
import { formatValue } from "../values/write_value.ts";

const DAY_OR_MONTH_FIRST = /^\s*(?:0?\d|1[0-2])[-/. ](?:0?\d|1[0-2])[-/. ]\d/;
const GROUP_OR_DECIMALS = /^(\D*)([1-9]\d{0,2})([.,])(\d{3})(\D*)$/;
/** The keys that say how text is spelled, which a sheet's own numbers, dates and booleans do not follow. */
const SPELLING =
  /^(pattern|serial|decimalMark|groupMark|impliedDecimals|powerOfTen|sign|positive|negative|true|false)$/;

/** Text that reads as `value` in any file: the cell's own, where that has only one reading. */
export function standingAlone(text: string, field: Field, value: unknown, isOfSheet: boolean): string {
  if (value === null) return text;
  if (isOfSheet && field.keys.some((key) => SPELLING.test(key))) text = written(field, value) ?? text;
  if (field.type === "date" || field.type === "datetime") {
    if (field.pattern || !DAY_OR_MONTH_FIRST.test(text)) return text;
    const iso = written(field, value) ?? text;
    return text.includes(":") || field.keys.includes("timeZone") ? iso : iso.replace(/T.*/, "");
  }
  const parts = isNumberType(field.type) && !field.decimalMark && GROUP_OR_DECIMALS.exec(text);
  if (!parts) return text;
  const [, before, whole, mark, rest, after] = parts;
  const size = Math.abs(Number(value)) / 10 ** (field.powerOfTen - (field.impliedDecimals ?? 0));
  if (Math.round(size) === Number(whole! + rest)) return `${before}${whole}${rest}${after}`;
  // A decimal keeps its scale.
  return field.type === "float"
    ? `${before}${whole}${mark}${rest}0${after}`
    : `${before}0${whole}${mark}${rest}${after}`;
}

function written(field: Field, value: unknown): string | undefined {
  try {
    return formatValue(field, value);
  } catch (caught) {
    asFault(caught);
  }
}
