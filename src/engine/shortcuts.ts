// Source for the common spellings of a value. Each piece reads `codes` and `text` from `at` up to
// `end`, may move those two, and sets `value` only where `readValue` would give the same.

import { dayText, yearFromPivot } from "../values/calendar.ts";
import { POWERS_OF_TEN, smallDecimalText } from "../values/decimal.ts";
import type { Field } from "../values/field.ts";
import type { DayLayout } from "../values/pattern.ts";
import type { Source } from "./generate.ts";

const TRIM_START = "while (at < end && codes[at] === 32) at++;";
const TRIM_END = "while (end > at && codes[end - 1] === 32) end--;";

/** Undefined if the field has no shortcut. In a `byteView`, `text` has only the ASCII. */
export function shortcut(field: Field, source: Source, byteView: boolean): string | undefined {
  if (field.stripsPad) return undefined;
  if (field.storage === "packed") return packedShortcut(field, source);
  if (field.storage !== "text") return undefined;
  if (field.type === "string") return textShortcut(field, source, byteView);
  if (field.dayLayout) return dayShortcut(field, field.dayLayout, source);
  if (field.type === "int" || field.type === "float" || field.type === "decimal") return numberShortcut(field, source);
}

function textShortcut(field: Field, source: Source, byteView: boolean): string | undefined {
  const { trimStart, trimEnd, optional, nulls, values } = field;
  const trims = trimStart && trimEnd;
  if (!trims && (trimStart || trimEnd || optional || nulls.length > 0)) return undefined;
  let take = `value = ${field.width === 1 ? "text[at]" : "text.slice(at, end)"};`;
  if (byteView) take = `let i = at; while (i < end && codes[i] !== 127) i++; if (i === end) ${take}`;
  const blank = `value = ${optional ? "null" : '""'};`;
  return [
    trims ? TRIM_END + TRIM_START : "",
    `if (at === end) ${blank} else ${trims ? "if (codes[at] > 32 && codes[end - 1] > 32)" : ""} { ${take} }`,
    nulls.length > 0 ? `if (${source.value(nulls)}.includes(value)) value = null;` : "",
    values ? `if (value !== null && !${source.value(values)}.has(value)) value = undefined;` : "",
  ].join("\n");
}

/** An expression for the number `size` × 10^-`scale`, with the sign that `negative` gives. */
function typed({ type }: Field, scale: number | string, source: Source): string {
  if (type === "decimal") return `${source.value(smallDecimalText)}(negative, size, ${scale})`;
  if (type === "int") return "negative ? 0 - size : size";
  const power = typeof scale === "number" ? POWERS_OF_TEN[scale] : `${source.value(POWERS_OF_TEN)}[${scale}]`;
  return `(negative ? -size : size) / ${power}`;
}

function numberShortcut(field: Field, source: Source): string | undefined {
  const implied = field.impliedDecimals ?? 0;
  if (POWERS_OF_TEN[implied] === undefined) return undefined;
  // A number with the digits of a listed null is left to `readValue`, which compares the text.
  const nullSizes = field.nulls.map((text) => Number(text.replace(/\D/g, ""))).filter((size) => size < 1e15);
  const usable = ["size < 1e15", ...nullSizes.map((size) => `size !== ${size}`)].join(" && ");
  const digits = "for (; at < end && (digit = codes[at] - 48) >>> 0 < 10; at++) size = size * 10 + digit;";
  const mark = field.decimalMark?.charCodeAt(0) ?? `marks[${field.id}]`;
  const fraction = `else if (codes[at] === ${mark}) {
    const point = ++at;
    ${digits}
    if (at === end && at > point && at - point < 23 && ${usable}) value = ${typed(field, "at - point", source)};
  }`;
  return `${TRIM_START}
    if (at < end) {
      ${field.alignRight && !field.spellings ? "" : TRIM_END}
      let digit = codes[at], size = 0;
      const negative = ${field.sign === "none" ? "false" : "digit === 45"};
      if (negative || digit === 43) at++;
      const first = at;
      ${digits}
      if (at === end) {
        if (at > first && ${usable}) value = ${typed(field, implied, source)};
      } ${field.type === "int" ? "" : fraction}
    } ${field.optional ? "else value = null;" : ""}`;
}

function packedShortcut(field: Field, source: Source): string | undefined {
  const { width, type, impliedDecimals = 0 } = field;
  if (width > 8 || type === "bigint" || POWERS_OF_TEN[impliedDecimals] === undefined) return undefined;
  return `let size = 0, sound = true;
    for (; at < end - 1; at++) {
      const high = bytes[at] >> 4, low = bytes[at] & 15;
      if (high > 9 || low > 9) sound = false;
      size = size * 100 + high * 10 + low;
    }
    const sign = bytes[at] & 15, negative = ${field.sign === "none" ? "false" : "sign === 13"};
    size = size * 10 + (bytes[at] >> 4);
    if (sound && bytes[at] < 160 && (negative || sign === 12 || sign === 15)) {
      value = ${typed(field, impliedDecimals, source)};
    }`;
}

function dayShortcut(field: Field, layout: DayLayout, source: Source): string | undefined {
  const { length, yearAt, yearDigits, monthAt, dayAt, separators } = layout;
  const places = [yearAt, monthAt, dayAt].flatMap((at, n) =>
    Array.from({ length: n === 0 ? yearDigits : 2 }, (_, i) => at + i)
  );
  const number = (from: number, count: number) =>
    places.slice(from, from + count).map((_, i) => `d${from + i} * ${10 ** (count - 1 - i)}`).join(" + ");
  const checks = places.map((_, n) => `d${n} >>> 0 < 10`);
  for (let i = 0; i < separators.length; i += 2) checks.push(`codes[at + ${separators[i]}] === ${separators[i + 1]}`);
  if (field.nulls.length > 0) checks.push(`!${source.value(field.nulls)}.includes(text.slice(at, end))`);
  const year = yearDigits === 4 ? number(0, 4) : `${source.value(yearFromPivot)}(${number(0, 2)}, ${field.pivot})`;
  return `${field.width === length ? "" : TRIM_END + TRIM_START}
    if (end - at === ${length}) {
      const ${places.map((place, n) => `d${n} = codes[at + ${place}] - 48`).join(", ")};
      if (${checks.join(" && ")}) {
        value = ${source.value(dayText)}(${year}, ${number(yearDigits, 2)}, ${number(yearDigits + 2, 2)});
      }
    }`;
}
