// Qore's number formats, on the engine's codecs.

import { resolveField } from "../../layout/field.ts";
import { asFault, Fault } from "../../spec/fault.ts";
import type { NumberKeys } from "../../spec/field.ts";
import { LIMITS } from "../../spec/limits.ts";
import { trimBlanks } from "../../text/codes.ts";
import { show } from "../../text/show.ts";
import { Window } from "../../text/window.ts";
import type { Field } from "../../values/field.ts";
import { decimalOf, decimalText, POWERS_OF_TEN, typedNumber, unitsOfText } from "../../values/number/decimal.ts";
import { smallDecimalText } from "../../values/number/decimal_text.ts";
import { formatNumber } from "../../values/number/write.ts";
import { readValue } from "../../values/read_value.ts";
import { definedKeys } from "../objects.ts";
import type { Settings } from "./settings.ts";

export type NumberType = "int" | "float" | "number";

/** `<group mark><decimal mark><decimals>`, such as `.,2`. */
export interface NumberFormat {
  readonly groupMark: string;
  readonly decimalMark: string;
  readonly decimals: number | undefined;
}

type FormatKeys = Pick<NumberKeys, "groupMark" | "decimalMark" | "decimals" | "round">;

const PLAIN: NumberFormat = { groupMark: "", decimalMark: ".", decimals: undefined };

export const NATIVE_NUMBER_TYPES = { int: "int", float: "float", number: "decimal" } as const;

export function isNumberType(type: string): type is NumberType {
  return Object.hasOwn(NATIVE_NUMBER_TYPES, type);
}

export function numberFormatOf(settings: Settings, key: string): NumberFormat | undefined {
  const text = settings.text(key);
  if (!text) return undefined;
  const [, group, decimalMark = group === "." ? "," : ".", decimals] = /^(\D)(?:(\D)(\d+)?)?$/u.exec(text) ?? [];
  if (group === undefined || group === decimalMark || Number(decimals) > LIMITS.decimals) {
    throw settings.error(key, `expected a group mark, a decimal mark and decimals, as in ".,2", found ${show(text)}`);
  }
  return { groupMark: group === "?" ? "" : group, decimalMark, decimals: decimals ? Number(decimals) : undefined };
}

function codec(type: "bigint" | "float" | "decimal", format: NumberFormat): Field {
  return { ...resolveField({ type, round: true }, Infinity, "", { csv: false, defaults: {}, fields: [] }), ...format };
}

/** The reader throws a Fault. An int past 2^53 is a bigint, since Qore's have 64 bits. */
export function numberReader(type: NumberType, format = PLAIN): (text: string) => number | bigint | string {
  const field = codec(type === "int" ? "bigint" : NATIVE_NUMBER_TYPES[type], format);
  const mantissaField = codec("decimal", format);
  const readAs = (codec: Field, text: string) => readValue(codec, Window.of(text), 0, text.length);

  function read(text: string): unknown {
    if (/[-+]$/.test(text)) throw new Fault("type", "found a trailing sign");
    const exponent = type === "float" ? null : /e([-+]?\d{1,3})$/i.exec(text);
    if (!exponent) return readAs(field, text);
    const mantissa = decimalOf(readAs(mantissaField, text.slice(0, exponent.index)))!;
    return typedNumber(field, { ...mantissa, scale: mantissa.scale - Number(exponent[1]) });
  }

  return (text) => {
    const scale = type !== "int" && text.includes(".") ? text.length - 1 - text.indexOf(".") : 0;
    const units = format === PLAIN && scale < POWERS_OF_TEN.length ? unitsOfText(text, scale) : NaN;
    if (units > 0 || units < 0 || (units === 0 && text[0] !== "-")) {
      return type === "number" ? smallDecimalText(units < 0, Math.abs(units), scale) : units / POWERS_OF_TEN[scale]!;
    }
    try {
      const value = read(trimBlanks(text)) as number | bigint | string;
      return typeof value === "bigint" && Number.isSafeInteger(Number(value)) ? Number(value) : value;
    } catch (caught) {
      // The engine's own words would advise keys that these specs lack.
      const marks = format === PLAIN ? "" : ` with the decimal mark ${show(format.decimalMark)}`;
      const expected = type === "int" ? "a whole number" : `a number${marks}`;
      throw new Fault(asFault(caught).reason, [expected, show(text)]);
    }
  };
}

/** A number, a bigint or decimal text in the format. Without a count of decimals, all are written. */
export function numberWriter(format: NumberFormat): (value: unknown) => string {
  const field = codec("decimal", format);
  const readExponent = numberReader("number");
  const plain = (text: string) => /e/i.test(text) ? readExponent(text) : text;
  return (value) => formatNumber(field, typeof value === "string" ? plain(trimBlanks(value)) : value);
}

/** Throws a Fault unless the value is a number of the type, or the text of one. */
export function checkNumber(type: NumberType, value: unknown): void {
  const text = typeof value === "string" ? trimBlanks(value) : undefined;
  const number = decimalOf(type === "int" ? text ?? value : text?.replace(/e[-+]?\d+$/i, "") ?? value);
  if (number && (type !== "int" || !/\.\d*[1-9]/.test(decimalText(number)))) return;
  throw new Fault("type", [type === "int" ? "a whole number" : "a finite number", show(value)]);
}

/** Qore's `string()` of a value that is no date. Throws a Fault for one that has no text. */
export function plainText(value: unknown): string {
  if (typeof value === "string") return value;
  if (typeof value === "boolean") return value ? "1" : "0";
  const number = decimalOf(value);
  if (number) return Number.isInteger(value) ? decimalText(number) : `${value}`;
  throw new Fault("type", ["a string, a finite number, a boolean or a Date", show(value)]);
}

/** Nine significant digits, as C's `%.9g` gives; but whole digits are never rounded away. */
export function floatText(value: number): string {
  if (Math.abs(value) >= 1e9) return `${value}`;
  const rounded = Number(value.toPrecision(9));
  return rounded !== 0 && Math.abs(rounded) < 1e-4 ? rounded.toExponential().replace(/-(\d)$/, "-0$1") : `${rounded}`;
}

export function nativeNumberKeys(type: NumberType, { groupMark, decimalMark, decimals } = PLAIN): FormatKeys {
  const scale = type === "int" ? undefined : decimals;
  const round = scale === undefined ? undefined : true;
  return definedKeys<FormatKeys>({ groupMark, decimalMark: decimalMark as ".", decimals: scale, round });
}
