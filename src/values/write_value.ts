// One value to its text, before padding or quoting.

import { Fault } from "../spec/errors.ts";
import { trimBlanks } from "../text/codes.ts";
import { show, showChoices } from "../text/show.ts";
import { type Field, isNumberType, isTemporalType } from "./field.ts";
import { withoutLeadingZeros } from "./number/decimal.ts";
import { exactNumber, formatNumber, isNonFinite } from "./number/write.ts";
import { FALSE_WORDS, TRUE_WORDS } from "./read_value.ts";
import { formatTemporal, localMoment } from "./time/write.ts";
import { formulaOfText } from "./unwrap.ts";

/** Throws a Fault for a value of the wrong type. `ebcdicPage` gives the characters of zoned signs. */
export function formatValue(field: Field, value: unknown, ebcdicPage = field.ebcdicPage): string {
  if (value === null || value === undefined) return nullText(field, value);
  if (isNumberType(field.type)) return formatNumber(field, value, ebcdicPage);
  if (isTemporalType(field.type)) return formatTemporal(field, value);
  const text = plainText(field, value);
  if (!field.formulaText || field.type !== "string" || text === "") return text;
  refuseIfReadAsNull(field, text, true);
  return formulaOfText(text);
}

/**
 * Throws a Fault for a value of the wrong type, or with more characters or digits than the field has room for. It
 * stops short of formatting, so that programs which only read need not carry that.
 */
export function checkValue(field: Field, value: unknown): void {
  const { type, storage, width } = field;
  let length = 0;
  if (value === null) nullText(field, value);
  else if (isTemporalType(type)) localMoment(field, value);
  else if (!isNumberType(type)) {
    // Only of ASCII is it sure that each character takes a position in every unit.
    length = plainText(field, value).replace(/\P{ASCII}/gu, "").length;
  } else if (!isNonFinite(field, value) && !(typeof value === "number" && /ieee|hexfloat/.test(storage))) {
    const { digits, negative } = exactNumber(field, value);
    const signs = negative && !field.sign?.endsWith("overpunch") ? 1 : 0;
    if (storage === "text" && type !== "float") length = withoutLeadingZeros(digits).length + signs;
  }
  if (length > width && !field.truncate) {
    throw new Fault("overflow", `expected at most ${width} characters, found ${show(value)}`);
  }
}

function nullText(field: Field, value: null | undefined): string {
  if (field.nulls.length > 0 || field.optional) return field.nulls[0] ?? "";
  const key = value === null ? '"optional"' : '"optional" or "default"';
  throw new Fault(
    "value",
    `expected a value of type ${field.type}, found ${value === null ? "null" : "none"}; ${key} would accept it`,
  );
}

/** For a string or a boolean. */
function plainText(field: Field, value: unknown): string {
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
