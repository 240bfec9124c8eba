// Which values of a CSV column are common, and how they go into bytes.

import type { CsvPlan } from "../../layout/plan.ts";
import { type Field, isNumberType } from "../../values/field.ts";
import { EXACT_DIGITS, smallUnits } from "../../values/number/decimal.ts";
import { ISO_DAY } from "../../values/time/pattern.ts";
import { UTC } from "../../values/time/zone.ts";
import { formatValue } from "../../values/write_value.ts";
import { isFastField } from "../keys.ts";
import { CELL_MARGIN, NOT_COMMON } from "./csv_cell.ts";
import { putExact, putShortest, putUnits } from "./csv_number.ts";
import type { TextCells } from "./csv_text.ts";
import { INSTANT_MARKS, putInstant, putIsoDay } from "./csv_time.ts";
import { putDay } from "./value.ts";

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
  const takesDates = texts.allows(INSTANT_MARKS);
  return (bytes, at, value) => {
    if (typeof value === "string") return texts.put(bytes, at, value);
    if (typeof value === "number") return putFloat(bytes, at, value, texts);
    if (typeof value === "boolean") return texts.putWord(bytes, at, value ? "true" : "false");
    if (typeof value === "bigint") return putBigint(bytes, at, value, texts);
    const isPlainDate = takesDates && value instanceof Date && value.constructor === Date;
    return isPlainDate ? putInstant(bytes, at, value, "always") : NOT_COMMON;
  };
}

function typedPut(field: Field, texts: TextCells): Put | undefined {
  const { type, values } = field;
  if (!isFastField(field, "write") || field.nulls.length > 0 || field.formulaText) return undefined;
  if (type === "string") {
    return (bytes, at, value) =>
      typeof value === "string" && (!values || values.has(value)) ? texts.put(bytes, at, value) : NOT_COMMON;
  }
  if (type === "boolean") return (bytes, at, value) => texts.putWord(bytes, at, formatValue(field, value));
  if (type === "date") return dayPut(field, texts);
  if (type === "datetime" && !field.pattern && field.zone === UTC && texts.allows(INSTANT_MARKS)) {
    return (bytes, at, value) => value instanceof Date ? putInstant(bytes, at, value, "if any") : NOT_COMMON;
  }
  return isNumberType(type) ? numberPut(field, texts) : undefined;
}

function dayPut(field: Field, texts: TextCells): Put | undefined {
  const { dayLayout } = field;
  if (dayLayout === ISO_DAY) {
    return (bytes, at, value) => typeof value === "string" ? putIsoDay(bytes, at, value) : NOT_COMMON;
  }
  if (dayLayout?.yearDigits !== 4 || dayLayout.length >= CELL_MARGIN) return undefined;
  const separators = String.fromCharCode(...dayLayout.separators.filter((_, index) => index % 2 === 1));
  if (!texts.allows(separators)) return undefined;
  return (bytes, at, value) => putDay(bytes, at, field, value) ? at + dayLayout.length : NOT_COMMON;
}

function numberPut(field: Field, texts: TextCells): Put | undefined {
  const { type, decimals } = field;
  const hasStyle = field.decimalMark === "," || field.groupMark || field.picture || field.sign ||
    field.impliedDecimals !== undefined;
  if (hasStyle || (decimals ?? 0) >= EXACT_DIGITS) return undefined;
  if (type === "bigint") {
    if (decimals !== undefined) return undefined;
    return (bytes, at, value) => typeof value === "bigint" ? putBigint(bytes, at, value, texts) : NOT_COMMON;
  }
  if (decimals !== undefined || type === "int") {
    const scale = decimals ?? 0;
    return (bytes, at, value) => putUnits(bytes, at, smallUnits(field, value, scale), scale);
  }
  if (type === "decimal") return putDecimal;
  return (bytes, at, value) => typeof value === "number" ? putFloat(bytes, at, value, texts) : NOT_COMMON;
}

function putFloat(bytes: Uint8Array, at: number, value: number, texts: TextCells): number {
  const end = putShortest(bytes, at, value);
  if (end !== NOT_COMMON) return end;
  return Number.isFinite(value) && !Object.is(value, -0) ? texts.putWord(bytes, at, `${value}`) : NOT_COMMON;
}

function putBigint(bytes: Uint8Array, at: number, value: bigint, texts: TextCells): number {
  const end = putUnits(bytes, at, Number(value), 0);
  return end === NOT_COMMON ? texts.putWord(bytes, at, `${value}`) : end;
}

function putDecimal(bytes: Uint8Array, at: number, value: unknown): number {
  if (typeof value === "number") return putShortest(bytes, at, value);
  return typeof value === "string" && value.length < LONGEST_EXACT ? putExact(bytes, at, value) : NOT_COMMON;
}
