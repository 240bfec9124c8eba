import { asFault } from "../../spec/errors.ts";
import { hasRules } from "../../structure/checker.ts";
import { isFlat, type Slot, type Values } from "../../structure/record_type.ts";
import { ZERO } from "../../text/codes.ts";
import { type Field, isNumberType } from "../../values/field.ts";
import { EXACT_DIGITS, smallUnits } from "../../values/number/decimal.ts";
import { smallDecimalText } from "../../values/number/decimal_text.ts";
import { isDay } from "../../values/time/calendar.ts";
import { ISO_DAY } from "../../values/time/pattern.ts";
import type { CsvEncoder } from "../../write/csv/encoder.ts";
import type { FastWriter } from "../../write/encoder.ts";
import { isRow } from "../../write/prepare.ts";
import { isFastField } from "../keys.ts";

export function fastCsvWriter(encoder: CsvEncoder): FastWriter {
  const { plan: { comment, quote, types, fields, strict }, cells: writer, eol } = encoder;
  const slots = plainSlots(encoder);
  const needsLook = strict || encoder.lineCheck.isNeeded;
  const names = encoder.columns?.names;
  const isFast = fields.map((field) => isFastField(field, "write") && field.nulls.length === 0);

  function text(field: Field, value: unknown): string | undefined {
    if (!isFast[field.id]) return undefined;
    if (isNumberType(field.type)) return plainNumber(field, value);
    return field.dayLayout === ISO_DAY && isIsoDay(value) ? value : undefined;
  }

  function row(given: unknown): boolean {
    if (!quote || needsLook) return false;
    const values = types.length === 0 ? untypedValues(given, names) : undefined;
    const count = values?.length ?? (isRow(given) ? slots?.length : 0) ?? 0;
    let line = "";
    let isBlank = true;
    let startsWithMark = false;
    try {
      for (let cell = 0; cell < count; cell++) {
        const field = slots?.[cell]?.field;
        let value = slots ? (given as Values)[slots[cell]!.name] : values![cell];
        if (value === undefined) value = field?.default;
        const shown = field ? text(field, value) ?? writer.textOf(field, value) : writer.untypedText(value);
        if (shown !== "") isBlank = false;
        if (cell === 0) startsWithMark = shown.charCodeAt(0) === 0xfeff;
        const written = writer.valueCell(field, value, shown);
        line += cell === 0 ? written : writer.delimiter + written;
      }
    } catch (caught) {
      asFault(caught);
      return false;
    }
    if (isBlank || startsWithMark || (comment !== undefined && line.startsWith(comment))) return false;
    encoder.append(line + eol);
    return true;
  }

  return { row, text };
}

/** The slots in the order of their cells, if the rows need no preparing and each cell has a value of its own. */
function plainSlots(encoder: CsvEncoder): readonly Slot[] | undefined {
  const { plan: { types: [type], tagged }, columns } = encoder;
  const needsCare = ({ encode, decode, name, field }: Slot) =>
    encode || decode || name in Object.prototype || encoder.mayBeInDoubt(field!);
  if (!type || tagged || hasRules(encoder.plan) || !isFlat(type) || type.slots.some(needsCare)) return undefined;
  const cellOf = (slot: Slot) => columns?.cellsByType[0]?.[slot.start] ?? slot.start;
  const slots = type.slots.toSorted((a, b) => cellOf(a) - cellOf(b));
  const fillsRow = slots.length === (columns?.names.length ?? type.length);
  return fillsRow && slots.every((slot, cell) => cellOf(slot) === cell) ? slots : undefined;
}

/** The values of a row that has no fields, if it has just the header's keys. */
function untypedValues(row: unknown, names: readonly string[] | undefined): unknown[] | undefined {
  if (!names) return Array.isArray(row) ? row : undefined;
  const keys = isRow(row) ? Object.keys(row) : undefined;
  const isUsual = keys?.length === names.length && keys.every((key, cell) => key === names[cell]);
  return isUsual ? Object.values(row as Values) : undefined;
}

/** What `formatNumber` would give, for a small number in a CSV cell that has no style of its own. */
function plainNumber(field: Field, value: unknown): string | undefined {
  const { type, decimals } = field;
  if (field.decimalMark === "," || field.groupMark || field.picture) return undefined;
  if (field.impliedDecimals !== undefined || field.sign || type === "bigint") return undefined;
  if (typeof value !== "number" && typeof value !== "string") return undefined;
  const text = decimals === undefined && type !== "int" ? `${value}` : "";
  const scale = decimals ?? (text.includes(".") ? text.length - text.indexOf(".") - 1 : 0);
  const units = text.includes("e") ? NaN : smallUnits(field, value, scale);
  return Number.isNaN(units) || scale > EXACT_DIGITS ? undefined : smallDecimalText(units < 0, Math.abs(units), scale);
}

function isIsoDay(value: unknown): value is string {
  if (typeof value !== "string" || !/^\d{4}-\d\d-\d\d$/.test(value)) return false;
  const pair = (at: number) => (value.charCodeAt(at) - ZERO) * 10 + value.charCodeAt(at + 1) - ZERO;
  return isDay(pair(0) * 100 + pair(2), pair(5), pair(8));
}
