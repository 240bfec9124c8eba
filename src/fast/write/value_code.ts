// The commonest cases of `value.ts` as code, with the field's place and width built in. Each piece
// writes `value` at `at` in `bytes` or `words`, and breaks out of the block `field` once it has.

import type { Field } from "../../values/field.ts";
import { POWERS_OF_TEN, unitsOfText } from "../../values/number/decimal.ts";
import { isDay } from "../../values/time/calendar.ts";
import type { Program } from "../program.ts";
import { padReadsAsNothing } from "./value.ts";

/** The field must have a function in `value.ts`, which takes whatever this leaves. */
export function writeCode(field: Field, program: Program): string {
  if (field.type === "string") return field.alignRight || !padReadsAsNothing(field) ? "" : textCode(field, program);
  return field.dayLayout ? dayCode(field, program) : numberCode(field, program);
}

function textCode({ width, values, optional }: Field, program: Program): string {
  const isListed = values ? ` && ${program.value(values)}.has(value)` : "";
  return `${optional || values ? "" : 'if (value === "") break field;'}
  if (typeof value === "string" && value.length <= ${width} && value.length > 0${isListed}) {
    const { length } = value;
    let outside = 0;
    for (let i = 0; i < length; i++) {
      const code = bytes[at + i | 0] = value.charCodeAt(i);
      outside |= code - 32 | 126 - code;
    }
    if (outside >= 0 && bytes[at] !== 32 && bytes[at + length - 1 | 0] !== 32) break field;
  }`;
}

function dayCode({ dayLayout }: Field, program: Program): string {
  const { yearAt, monthAt, dayAt, separators } = dayLayout!;
  const stores = separators.flatMap((at, n) => n % 2 ? [] : `bytes[at + ${at}] = ${separators[n + 1]};`);
  const copy = (name: string, from: number, to: number, count: number) =>
    Array.from({ length: count }, (_, i) =>
      `code = bytes[at + ${to + i}] = value.charCodeAt(${from + i});
      outside |= code - 48 | 57 - code; ${name} = ${name} * 10 + code - 48;`).join("\n");
  return `if (typeof value === "string" && value.length === 10 && value.charCodeAt(4) === 45 && value.charCodeAt(7) === 45) {
    let code, outside = 0, year = 0, month = 0, day = 0;
    ${copy("year", 0, yearAt, 4)} ${copy("month", 5, monthAt, 2)} ${copy("day", 8, dayAt, 2)} ${stores.join("")}
    if (outside >= 0 && ${program.value(isDay)}(year, month, day)) break field;
  }`;
}

let quads: Int32Array | undefined;

/** The four digits of each number below 10,000, as one little-endian word. */
function quadTable(): Int32Array {
  const wordOf = (n: number) => [...`${n}`.padStart(4, "0")].reduceRight((word, digit) => word << 8 | 48 + +digit, 0);
  return quads ??= new Int32Array(10_000).map((_, n) => wordOf(n));
}

/** Takes the last digits off `rest`, which fits 32 bits, and writes them from `offset` on. */
function digitsFrom(offset: number, count: number, program: Program): string {
  const steps: string[] = [];
  for (let left = count; left > 0;) {
    const size = left >= 4 ? 4 : 1;
    left -= size;
    const digits = `rest - next * ${10 ** size} | 0`;
    const store = size === 4
      ? `words.setInt32(at + ${offset + left}, ${program.value(quadTable())}[${digits}], true);`
      : `bytes[at + ${offset + left}] = 48 + (${digits});`;
    steps.push(`next = rest / ${10 ** size} | 0; ${store} rest = next;`);
  }
  return steps.join("\n");
}

/** For a number that is not negative and whose digits fit 32 bits. */
function numberCode(
  { width, decimals = 0, impliedDecimals = 0, decimalMark, pad, type }: Field,
  program: Program,
): string {
  const whole = decimals > 0 ? width - decimals - 1 : width;
  if (whole < 1 || width > 32 || (type === "int" && decimals > 0)) return "";
  const power = POWERS_OF_TEN[decimals || impliedDecimals];
  const point = `${digitsFrom(whole + 1, decimals, program)} bytes[at + ${whole}] = ${decimalMark!.charCodeAt(0)};`;
  const ofNumber = `${power === 1 ? "value" : `value * ${power} + 0.5`} | 0`;
  const ofText = `${program.value(unitsOfText)}(value, ${decimals || impliedDecimals})`;
  return `{
    let next, rest = -1;
    if (typeof value === "number") {
      if ((rest = ${ofNumber}) / ${power} !== value) rest = -1;
    }${
    type === "decimal"
      ? ` else if (typeof value === "string" && (next = ${ofText}) === (next | 0)) rest = next | 0;`
      : ""
  }
    if (rest >= 0 && rest < ${10 ** Math.min(whole + decimals, 10)}) {
      ${decimals > 0 ? point : ""}
      ${digitsFrom(0, whole, program)}
      ${pad === "0" ? "" : `for (let i = at; i < at + ${whole - 1} && bytes[i] === 48; i++) bytes[i] = 32;`}
      break field;
    }
  }`;
}
