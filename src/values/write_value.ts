// One value to its text, before padding or quoting.

import { Fault } from "../spec/errors.ts";
import { trimBlanks, ZERO } from "../text/codes.ts";
import { show, showChoices } from "../text/show.ts";
import { isDay } from "./time/calendar.ts";
import { EXACT_DIGITS, smallUnits } from "./number/decimal.ts";
import { smallDecimalText } from "./number/decimal_text.ts";
import { type Field, isNumberType } from "./field.ts";
import { ISO_DAY } from "./time/pattern.ts";
import { FALSE_WORDS, TRUE_WORDS } from "./read_value.ts";
import { formatNumber } from "./number/write.ts";
import { formatTemporal } from "./time/write.ts";

/** Throws a Fault for a value of the wrong type. `ebcdicPage` gives the characters of zoned signs. */
export function formatValue(field: Field, value: unknown, ebcdicPage?: string): string {
  if (value === null || value === undefined) {
    if (field.nulls.length > 0 || field.optional) return field.nulls[0] ?? "";
    const key = value === null ? '"optional"' : '"optional" or "default"';
    throw new Fault(
      "value",
      `expected a value of type ${field.type}, found ${value === null ? "null" : "none"}; ${key} would accept it`,
    );
  }
  if (isNumberType(field.type)) return plainNumber(field, value) ?? formatNumber(field, value, ebcdicPage);
  if (field.dayLayout === ISO_DAY && field.width >= ISO_DAY.length && isIsoDay(value)) return value;
  if (field.type !== "string" && field.type !== "boolean") return formatTemporal(field, value);
  if (field.type === "boolean" && typeof value === "boolean") return formatBoolean(field, value);
  if (field.type === "boolean" || typeof value !== "string") {
    throw new Fault("value", `expected a ${field.type}, found ${show(value)}`);
  }
  if (!field.values || field.values.has(value)) return value;
  throw new Fault("value", `expected ${showChoices([...field.values])} as "values" lists, found ${show(value)}`);
}

/** What `formatNumber` would give, for a small number in a CSV cell that has no style of its own. */
function plainNumber(field: Field, value: unknown): string | undefined {
  const { type, decimals } = field;
  if (!field.spellings || field.decimalMark === "," || field.groupMark || field.currency || field.picture) {
    return undefined;
  }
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

function formatBoolean(field: Field, value: boolean): string {
  const listed = value ? field.trueTexts : field.falseTexts;
  if (listed) return listed[0]!;
  const word = field.width < "false".length ? (value ? "Y" : "N") : (value ? TRUE_WORDS : FALSE_WORDS)[0]!;
  if (!(value ? field.falseTexts : field.trueTexts)?.includes(word)) return word;
  throw new Fault("value", `found ${value}, which has no word of its own; set both "true" and "false"`);
}

/** Refuses the text of a value if reading would take it for null. */
export function refuseIfReadAsNull(field: Field, text: string, keepsBlanks: boolean): void {
  if (!field.optional && field.nulls.length === 0) return;
  const seen = keepsBlanks ? text : trimBlanks(text);
  if (field.nulls.includes(seen) || (seen === "" && field.optional)) {
    throw new Fault(
      "value",
      `found ${show(text)}, which "${seen === "" ? "optional" : "nulls"}" would read back as null`,
    );
  }
}
