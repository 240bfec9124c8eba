// Which values of a CSV column are common, and how they go into bytes.

import type { CsvPlan } from "../../layout/plan.ts";
import type { Field } from "../../values/field.ts";
import { EXACT_DIGITS, smallUnits } from "../../values/number/decimal.ts";
import { ISO_DAY } from "../../values/time/pattern.ts";
import { isFastField } from "../keys.ts";
import { NOT_COMMON, putExact, putIsoDay, putShortest, putUnits, type TextCells } from "./csv_cell.ts";

/** Gives the index after the cell, or NOT_COMMON. */
type Put = (bytes: Uint8Array, at: number, value: unknown) => number;

export interface Column {
  /** Of its value in a row. */
  readonly key: string | number;
  readonly field: Field | undefined;
  readonly put: Put;
  /** `put` hands every text that is not empty to `TextCells`. */
  readonly takesAnyText: boolean;
}

const LONGEST_EXACT = 100;

/** Without a field, the column takes values of any type. */
export function columnOf(key: Column["key"], field: Field | undefined, plan: CsvPlan, texts: TextCells): Column {
  const putValue = texts.allowsBare && (field ? typedPut(field, texts) : untypedPut(texts));
  if (!putValue) return { key, field, put: () => NOT_COMMON, takesAnyText: false };
  const emptyIsBare = plan.quotedNulls && !plan.escapeSequences && !plan.mergeDelimiters;
  const takesAnyText = !field || (field.type === "string" && !field.values);
  const takesNull = emptyIsBare && (field?.optional ?? true);
  const takesEmpty = emptyIsBare && takesAnyText && !field?.optional;
  const put: Put = (bytes, at, value) => {
    if (value === null || value === undefined) return takesNull ? at : NOT_COMMON;
    if (value === "") return takesEmpty ? at : NOT_COMMON;
    return putValue(bytes, at, value);
  };
  return { key, field, put, takesAnyText };
}

function untypedPut(texts: TextCells): Put {
  return (bytes, at, value) => typeof value === "string" ? texts.put(bytes, at, value) : putFloat(bytes, at, value);
}

function typedPut(field: Field, texts: TextCells): Put | undefined {
  const { type, decimals, values } = field;
  if (!isFastField(field, "write") || field.nulls.length > 0 || field.formulaText) return undefined;
  if (type === "string") {
    return (bytes, at, value) =>
      typeof value === "string" && (!values || values.has(value)) ? texts.put(bytes, at, value) : NOT_COMMON;
  }
  if (type === "date") return field.dayLayout === ISO_DAY ? putDay : undefined;
  const hasStyle = field.decimalMark === "," || field.groupMark || field.picture || field.sign ||
    field.impliedDecimals !== undefined;
  if (hasStyle || (type !== "int" && type !== "float" && type !== "decimal")) return undefined;
  if (decimals === undefined && type !== "int") return type === "float" ? putFloat : putDecimal;
  const scale = decimals ?? 0;
  if (scale >= EXACT_DIGITS) return undefined;
  return (bytes, at, value) => putUnits(bytes, at, smallUnits(field, value, scale), scale);
}

function putFloat(bytes: Uint8Array, at: number, value: unknown): number {
  return typeof value === "number" ? putShortest(bytes, at, value) : NOT_COMMON;
}

function putDecimal(bytes: Uint8Array, at: number, value: unknown): number {
  if (typeof value !== "string") return putFloat(bytes, at, value);
  return value.length < LONGEST_EXACT ? putExact(bytes, at, value) : NOT_COMMON;
}

function putDay(bytes: Uint8Array, at: number, value: unknown): number {
  return typeof value === "string" ? putIsoDay(bytes, at, value) : NOT_COMMON;
}
