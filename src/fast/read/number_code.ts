// Code for the common spellings of a number. `value_code.ts` says what it may use.

import type { Field } from "../../values/field.ts";
import { POWERS_OF_TEN } from "../../values/number/decimal.ts";
import { smallDecimalText } from "../../values/number/decimal_text.ts";
import { mostPackedDigits } from "../../values/number/picture.ts";
import { isUnset, makerCode, type Program } from "../program.ts";
import { digitsAt, NO_STRAYS, paddedDigits } from "./digit_code.ts";

/** Past this width a loop over the blanks is quicker than a step for each. */
const WIDEST_STEPPED = 8;
const WIDEST_EXACT = 15;
const MOST_NULLS = 16;

export function hasNumberCode({ type, nulls, impliedDecimals = 0, signRule }: Field): boolean {
  if (nulls.length > MOST_NULLS || signRule === "trailing") return false;
  return (type === "int" || type === "float" || type === "decimal") && POWERS_OF_TEN[impliedDecimals] !== undefined;
}

/** Sets `value` to `sign` × `size` × 10^-`scale`, unless that could be a listed null or has too many digits. */
function setValue(field: Field, program: Program, scale: number | string = field.impliedDecimals ?? 0): string {
  const { type, nulls, width, decimals } = field;
  const power = typeof scale === "number" ? POWERS_OF_TEN[scale] : `${program.value(POWERS_OF_TEN)}[${scale}]`;
  let typed = `sign * size / ${power}`;
  if (type === "int") typed = width <= 9 && field.storage === "text" ? "Math.imul(sign, size)" : "sign * size + 0";
  if (type === "decimal") typed = `${makerCode(field, program, smallDecimalText)}(sign < 0, size, ${scale})`;
  const usable = ["size < 1e15", ...field.sign === "none" ? ["sign > 0"] : []];
  if (field.storage === "packed" && mostPackedDigits(field) < WIDEST_EXACT) {
    usable.push(`size < 1e${mostPackedDigits(field)}`);
  }
  const nullCases: string[] = [];
  for (const text of nulls) {
    const size = parseInt(text.replace(/\D/g, ""), 10);
    if (!(size < 1e15)) continue;
    usable.push(`size !== ${size}`);
    // Digits that fill the field have no other spelling.
    const isSure = typeof scale === "number" && decimals === undefined && text.length === width;
    if (isSure && /^-?[1-9]\d*$/.test(text)) nullCases.push(`else if (sign * size === ${Number(text)}) value = null;`);
  }
  const number = `sign * size / ${power}`;
  const inRanges = field.nullRanges.map(([min, max]) =>
    min === max
      ? `${number} === ${program.value(min)}`
      : `${number} >= ${program.value(min)} && ${number} <= ${program.value(max)}`
  );
  if (inRanges.length > 0) typed = `${inRanges.join(" || ")} ? null : ${typed}`;
  return `if (${usable.join(" && ")}) value = ${typed}; ${nullCases.join("\n")}`;
}

/** Reads a sign, digits and a fraction from `at` for as long as it `goesOn`. It must stop where it `isDone`. */
function signAndDigits(field: Field, program: Program, goesOn: string, isDone: string, isMark = ""): string {
  const digits = `for (; ${goesOn}(digit = codes[at] - 48) >>> 0 < 10; at++) size = size * 10 + digit;`;
  const mark = field.decimalMark?.charCodeAt(0) ?? `marks[${field.id}]`;
  const fraction = `else if (codes[at] === ${mark}${isMark}) {
    const point = ++at;
    ${digits}
    if (${isDone} && at > point && at - point < ${POWERS_OF_TEN.length}) { ${setValue(field, program, "at - point")} }
  }`;
  return `let digit = codes[at], size = 0;
    const sign = digit === 45 ? -1 : 1;
    const signed = digit === 45 || digit === 43;
    if (signed) at++;
    const first = at;
    ${field.signRule === "leading" ? "if (signed)" : ""} {
      ${digits}
      if (${isDone}) {
        ${field.pointRule === "always" ? "" : `if (at > first) { ${setValue(field, program)} }`}
      } ${field.type === "int" || field.pointRule === "never" ? "" : fraction}
    }`;
}

/** For a CSV cell whose end is not known yet. Something that is no digit must follow it. */
export function cellNumberCode(field: Field, program: Program, isDone: string, delimiter: number): string | undefined {
  if (!hasNumberCode(field)) return undefined;
  return signAndDigits(field, program, "", isDone, ` && codes[at] !== ${delimiter}`);
}

export function numberCode(field: Field, program: Program): string {
  const anySpelling = `while (at < end && codes[at] === 32) at++;
    if (at < end) {
      ${field.alignRight && !field.spellings ? "" : "while (codes[end - 1] === 32) end--;"}
      ${signAndDigits(field, program, "at < end && ", "at === end")}
    } ${field.optional ? "else value = null;" : ""}`;
  const asWritten = field.width <= WIDEST_EXACT && field.alignRight && asWrittenCode(field, program);
  return asWritten ? `${asWritten} if ${isUnset("value", field)} { ${anySpelling} }` : anySpelling;
}

/** For a number that fills its field as the layout would write it. */
function asWrittenCode(field: Field, program: Program): string | undefined {
  const { width, type, decimals = 0, impliedDecimals = 0 } = field;
  const whole = decimals > 0 ? width - decimals - 1 : width;
  if (whole < 1 || (type === "int" && decimals > 0) || field.signRule === "leading") return undefined;
  // An edited picture may differ from `decimals`.
  if (field.pointRule === (decimals > 0 ? "never" : "always")) return undefined;
  const stepped = field.pad !== "0" && whole <= WIDEST_STEPPED;
  const hasPoint = decimals > 0 ? `codes[at + ${whole}] === ${field.decimalMark!.charCodeAt(0)}` : "true";
  return `if (${hasPoint}${stepped ? "" : " && codes[at] >= 48"}) {
    let word, strays = 0, size = 0;
    ${stepped ? paddedDigits(whole, program) : `const sound = true, sign = 1; ${digitsAt("size", 0, whole)}`}
    ${digitsAt("size", whole + 1, decimals)}
    if (sound && ${NO_STRAYS}) { ${setValue(field, program, decimals || impliedDecimals)} }
  }`;
}

export function storedCode(field: Field, program: Program): string | undefined {
  const { width, storage, littleEndian } = field;
  if (storage === "binary" && width <= 4) {
    const bytes = Array.from(
      { length: width },
      (_, n) => `bytes[at + ${n}] << ${8 * (littleEndian ? n : width - 1 - n)}`,
    );
    const spare = 32 - 8 * width;
    // Bytes that are all blanks are left to the table path, which warns of them.
    return `const number = (${bytes.join(" | ")}) ${field.sign === "none" ? ">>> 0" : `<< ${spare} >> ${spare}`};
      const sign = number < 0 ? -1 : 1, size = sign * number;
      if (size !== ${parseInt("40".repeat(width), 16)} && size !== ${parseInt("20".repeat(width), 16)}) {
        ${setValue(field, program)}
      }`;
  }
  if (storage !== "packed" || width > 8) return undefined;
  // Adding 6 to a nibble above 9 carries into the next.
  const pair = (n: number) =>
    `byte = bytes[at + ${n}]; carries |= byte + 0x66 ^ byte ^ 0x66; size = size * 100 + byte - (byte >> 4) * 6;`;
  return `let byte, size = 0, carries = 0;
    ${Array.from({ length: width - 1 }, (_, n) => pair(n)).join("\n")}
    byte = bytes[end - 1];
    size = size * 10 + (byte >> 4);
    const nibble = byte & 15, sign = nibble === 13 ? -1 : 1;
    if ((carries & 0x110) === 0 && byte < 0xa0 && nibble >= 12) { ${setValue(field, program)} }`;
}
