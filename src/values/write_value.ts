// One value to its text, before padding or quoting.

import { Fault } from "../spec/errors.ts";
import { trimBlanks } from "../text/codes.ts";
import { show, showChoices } from "../text/show.ts";
import { type Field, isNumberType } from "./field.ts";
import { formatNumber } from "./number/write.ts";
import { FALSE_WORDS, TRUE_WORDS } from "./read_value.ts";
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
  if (isNumberType(field.type)) return formatNumber(field, value, ebcdicPage);
  if (field.type !== "string" && field.type !== "boolean") return formatTemporal(field, value);
  if (field.type === "boolean" && typeof value === "boolean") return formatBoolean(field, value);
  if (field.type === "boolean" || typeof value !== "string") {
    throw new Fault("value", `expected a ${field.type}, found ${show(value)}`);
  }
  if (!field.values || field.values.has(value)) return value;
  throw new Fault("value", `expected ${showChoices([...field.values])} as "values" lists, found ${show(value)}`);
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
    const problem = `found ${show(text)}, which "${seen === "" ? "optional" : "nulls"}" would read back as null`;
    throw new Fault("value", problem);
  }
}
