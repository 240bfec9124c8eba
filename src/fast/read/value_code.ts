// Code for the common spellings of a value. Each piece reads `codes`, `words`, `text` and `bytes` from
// `at` up to `end`, may move those two, and sets `value` only where `readValue` would give the same.

import { type Field, isNumberType } from "../../values/field.ts";
import { dayText, yearFromPivot } from "../../values/time/calendar.ts";
import type { DayLayout } from "../../values/time/pattern.ts";
import { plainInstant } from "../../values/time/read.ts";
import { isFastField } from "../keys.ts";
import { makerCode, type Program } from "../program.ts";
import { digitsAt, NO_STRAYS } from "./digit_code.ts";
import { hasNumberCode, numberCode, storedCode } from "./number_code.ts";

const TRIM_START = "while (at < end && codes[at] === 32) at++;";
const TRIM_END = "while (end > at && codes[end - 1] === 32) end--;";

/** Drops blanks four at a time. In the last word, the leading zero bits count those that are left. */
export const TRIM_END_BY_WORDS = `for (;;) {
  if (end - at < 4) { ${TRIM_END} break; }
  const unlike = words.getInt32(end - 4, true) ^ 0x20202020;
  end -= Math.clz32(unlike) >> 3;
  if (unlike !== 0) break;
}`;

/** From this width to the next, looking at every word costs less than the branch that ends a loop. */
const NARROWEST_UNROLLED = 14;
const WIDEST_UNROLLED = 40;

function trimEndCode({ width, spellings }: Field): string {
  if (width < 8 || spellings) return TRIM_END;
  if (width < NARROWEST_UNROLLED || width > WIDEST_UNROLLED) return TRIM_END_BY_WORDS;
  // A word that is not all blanks starts the count again.
  const steps = Array.from(
    { length: width >> 2 },
    (_, n) =>
      `some = Math.clz32(words.getInt32(at + ${width % 4 + n * 4} | 0, true) ^ 0x20202020) >> 3;
    blanks = some + (blanks & 0 - (some >> 2)) | 0;`,
  );
  return `let some, blanks = 0; ${steps.join("")} end = end - blanks | 0; if (blanks === ${
    width & ~3
  }) { ${TRIM_END} }`;
}

/** Undefined if the field has no fast path. In a `byteView`, `text` has only the ASCII. */
export function valueCode(field: Field, program: Program, byteView: boolean): string | undefined {
  if (!isFastField(field, "read") || field.stripsPad) return undefined;
  if (field.storage !== "text" && (field.nulls.length > 0 || !isNumberType(field.type))) return undefined;
  if (field.type === "string") return textCode(field, program, byteView);
  if (field.dayLayout) return dayCode(field, field.dayLayout, program);
  if (!hasNumberCode(field)) return undefined;
  return field.storage === "text" ? numberCode(field, program) : storedCode(field, program);
}

/** An expression that calls the field's code, and gives its `value`. */
export function valueCall(field: Field, program: Program, byteView: boolean, bounds: string): string | undefined {
  const body = valueCode(field, program, byteView);
  const shared = "codes, words, text, bytes, marks";
  return body &&
    `${program.helper(`(${shared}, at, end) => { let value; ${body} return value; }`)}(${shared}, ${bounds})`;
}

/** The strings of two ASCII characters that have been met: such codes repeat, and looking up beats slicing. */
let pairs: (string | undefined)[] | undefined;

export function textCode(field: Field, program: Program, byteView: boolean): string | undefined {
  const { trimStart, trimEnd, optional, nulls, width } = field;
  const trims = trimEnd;
  if (!trims && (trimStart || optional || nulls.length > 0)) return undefined;
  // Where leading blanks stay, the table path takes a value that has them.
  const trimsStart = trimStart ? TRIM_START : "";
  const blank = `value = ${optional ? "null" : '""'};`;
  const isPrintable = (code: string) => `${code} - 33 >>> 0 < 94`;
  const makesString = !program.standIns?.get(field);
  if (width === 1 && makesString) {
    return `const code = codes[at];
      if (${isPrintable("code")}) value = String.fromCharCode(code);
      ${trims ? `else if (code === 32) ${blank}` : ""}
      ${textChecks(field, program)}`;
  }
  let take = `value = ${sliceCode(field, program)};`;
  if (byteView) take = `if (isAscii) ${take}`;
  const anyText = `${byteView ? asciiCheck(width) : ""}
    ${trims ? trimEndCode(field) + trimsStart : ""}
    if (at === end) ${blank} else ${trims ? "if (codes[at] > 32 && codes[end - 1] > 32)" : ""} { ${take} }`;
  if (field.spellings) {
    return `if (at < end && codes[at] > 32 && codes[end - 1] > 32) ${take} else { ${anyText} } ${
      textChecks(field, program)
    }`;
  }
  if (width !== 2 || !makesString) return `${anyText} ${textChecks(field, program)}`;
  return `const first = codes[at], second = codes[at + 1];
    if (${isPrintable("first")} && ${isPrintable("second")}) {
      value = ${
    program.value(pairs ??= new Array(1 << 14).fill(undefined))
  }[first << 7 | second] ??= text.slice(at, end);
    } else { ${anyText} }
    ${textChecks(field, program)}`;
}

/** An expression for the text from `at` up to `end`, or for its stand-in. */
export function sliceCode(field: Field, program: Program): string {
  const standIn = program.standIns?.get(field);
  return standIn ? `${program.value(standIn)}(text, at, end)` : "text.slice(at, end)";
}

/** Declares `isAscii`. Only the code of any other character gains a high bit when 1 is added. */
function asciiCheck(width: number): string {
  if (width < 4 || width > 64) {
    return "let isAscii = true; for (let i = at; i < end; i++) if (codes[i] === 127) isAscii = false;";
  }
  const offsets = Array.from({ length: Math.ceil(width / 4) }, (_, n) => Math.min(n * 4, width - 4));
  const sums = offsets.map((offset) => `words.getInt32(at + ${offset}, true) + 0x01010101`);
  return `const isAscii = ((${sums.join(" | ")}) & 0x80808080) === 0;`;
}

/** Code that holds the text in `value` against `formulaText`, `nulls` and `values`. */
export function textChecks({ formulaText, nulls, values }: Field, program: Program): string {
  return (formulaText ? `if (value?.includes('="')) value = undefined;` : "") +
    (nulls.length > 0 ? `if (${program.value(nulls)}.includes(value)) value = null;` : "") +
    (values ? `if (value !== null && !${program.value(values)}.has(value)) value = undefined;` : "");
}

export function dayCode(field: Field, layout: DayLayout, program: Program): string {
  const { length, yearAt, yearDigits, monthAt, dayAt, clockAt, separators } = layout;
  const checks = [NO_STRAYS];
  for (let i = 0; i < separators.length; i += 2) checks.push(`codes[at + ${separators[i]}] === ${separators[i + 1]}`);
  if (field.nulls.length > 0) checks.push(`!${program.value(field.nulls)}.includes(text.slice(at, end))`);
  const day = `${yearDigits === 4 ? "year" : `${program.value(yearFromPivot)}(year, ${field.pivot})`}, month, day`;
  const value = field.type === "date"
    ? `${makerCode(field, program, dayText)}(${day})`
    : `${program.value(plainInstant)}(${program.value(field)}, ${day}, hour, minute, second)`;
  return `${field.width === length || field.spellings ? "" : TRIM_END + TRIM_START}
    if (end - at === ${length}) {
      let word, strays = 0, year = 0, month = 0, day = 0, hour = 0, minute = 0, second = 0;
      ${digitsAt("year", yearAt, yearDigits)} ${digitsAt("month", monthAt, 2)} ${digitsAt("day", dayAt, 2)}
      ${clockAt.map((at, n) => digitsAt(["hour", "minute", "second"][n]!, at, 2)).join("\n")}
      if (${checks.join(" && ")}) value = ${value};
    }`;
}
