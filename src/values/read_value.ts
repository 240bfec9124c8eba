// One value from its codes. This defines what every field accepts; the fast paths only save time.

import { Fault } from "../spec/errors.ts";
import { UNMAPPED } from "../text/code_pages.ts";
import { skipBlanks, skipBlanksBack, trimBlanks } from "../text/codes.ts";
import { show, showBytes, showChoices } from "../text/show.ts";
import { Window } from "../text/window.ts";
import { commonAdvice } from "./advice.ts";
import type { Conventions } from "./conventions.ts";
import { type Field, isNumberType } from "./field.ts";
import { readNumber } from "./number/read.ts";
import { nullsAdvice, readStored } from "./number/stored.ts";
import { checkPadding } from "./number/strict.ts";
import { readTemporal } from "./time/read.ts";
import { decodeWide, isWide, narrowField } from "./wide_text.ts";
import { narrowed, textOfFormula } from "./unwrap.ts";

export const TRUE_WORDS: readonly string[] = ["true", "yes", "y", "t", "1"];
export const FALSE_WORDS: readonly string[] = ["false", "no", "n", "f", "0"];

/** The typed value between two indexes. Text that was `quoted` keeps its blanks. Throws a Fault. */
export function readValue(
  field: Field,
  window: Window,
  start: number,
  end: number,
  quoted = false,
  conventions?: Conventions,
): unknown {
  if (field.storage !== "text") return readNotText(field, window, start, end);
  if (!field.formulaText && !field.fullWidth) return readText(field, window, start, end, quoted, conventions);
  const given = window.slice(start, end);
  const trimmed = quoted && field.type === "string" ? given : trimBlanks(given);
  if (field.nulls.includes(trimmed)) return null;
  const inner = field.formulaText ? textOfFormula(trimmed) : undefined;
  const text = field.fullWidth ? narrowed(field, inner ?? given) : inner ?? given;
  if (text === given) return readText(field, window, start, end, quoted, conventions);
  return readText(field, Window.of(text), 0, text.length, quoted || inner !== undefined, conventions);
}

function readNotText(field: Field, window: Window, start: number, end: number): unknown {
  let text: string;
  if (isWide(field.storage)) text = decodeWide(field, window.bytes.subarray(start, end), window.encoding);
  else if (isNumberType(field.type)) return readStored(field, window, start, end);
  else {
    const number = readStored(storedDigits(field), window, start, end);
    if (number === null) return null;
    text = `${number}`.padStart(
      field.pattern!.tokens.reduce((sum, { max, text }) => sum + (max || text.length), 0),
      "0",
    );
    if (!/[^0]/.test(text) && field.type === "date") {
      throw new Fault("value", `expected a date, found zeros; ${nullsAdvice(window.bytes, start, end)}`);
    }
  }
  return readText(narrowField(field), Window.of(text), 0, text.length, false, undefined);
}

/** The number that a stored date or time is. */
export function storedDigits(field: Field): Field {
  return { ...field, type: "bigint", sign: "none" };
}

function readText(
  field: Field,
  window: Window,
  start: number,
  end: number,
  quoted: boolean,
  conventions: Conventions | undefined,
): unknown {
  const { type } = field;
  const keepsBlanks = quoted && type === "string";
  let first = keepsBlanks ? start : skipBlanks(window.blanks, start, end);
  let last = keepsBlanks ? end : skipBlanksBack(window.blanks, first, end);
  if (first === last && field.optional) return null;
  if (field.nulls.length > 0 && isNull(field, window, first, last)) return null;
  if (field.strict && last - first < end - start && first < last && !field.spellings && isNumberType(type)) {
    checkPadding(field, window, [start, first, last, end]);
  }
  if (type === "string") {
    if (!field.trimEnd) last = end;
    if (!field.trimStart) {
      if (first === last && field.trimEnd && !keepsBlanks) last = start;
      first = start;
    }
  }
  if (field.stripsPad && first < last) {
    const pad = field.pad;
    const keep = pad === "0" && type !== "string" ? 1 : 0;
    if (field.alignRight) { while (first + keep < last && window.slice(first, first + 1) === pad) first++; }
    else while (last - keep > first && window.slice(last - 1, last) === pad) last--;
  }
  if (type === "string") return readString(field, window, first, last);
  if (type === "boolean") return readBoolean(field, window.slice(first, last));
  if (first === last && field.optional) return null;
  if (first === last) throw blankFault(field);
  if (type === "date" || type === "datetime" || type === "time") {
    return readTemporal(field, window, first, last, conventions);
  }
  return readNumber(field, window, first, last, conventions);
}

function isNull(field: Field, window: Window, start: number, end: number): boolean {
  if (window.byteView) return field.nulls.includes(window.slice(start, end));
  for (const text of field.nulls) {
    if (text.length === end - start && window.text.startsWith(text, start)) return true;
  }
  return false;
}

function blankFault(field: Field): Fault {
  return new Fault("value", `expected a value of type ${field.type}, found a blank; "optional" would read it as null`);
}

function readString(field: Field, window: Window, start: number, end: number): string {
  const text = window.slice(start, end);
  if (window.byteView && text.includes(UNMAPPED)) checkBytes(window, start, end, text);
  if (!field.values || field.values.has(text)) return text;
  throw new Fault("value", `expected ${showChoices([...field.values])} as "values" lists, found ${show(text)}`);
}

function checkBytes(window: Window, start: number, end: number, text: string): void {
  const bytes = window.bytes.subarray(start, end);
  const genuine = `,${bytes.join()},`.match(/,239,191,189(?=,)/g)?.length ?? 0;
  if (window.encoding.kind === "utf-8" && genuine === text.split(UNMAPPED).length - 1) return;
  throw new Fault(
    "encoding",
    `expected whole characters of ${window.encoding.name}, found bytes ${
      showBytes(bytes)
    }; check "encoding" and "unit"`,
  );
}

function readBoolean(field: Field, text: string): boolean {
  const { trueTexts, falseTexts } = field;
  if (trueTexts?.includes(text)) return true;
  if (falseTexts?.includes(text)) return false;
  if (!trueTexts && TRUE_WORDS.includes(text.toLowerCase())) return true;
  if (!falseTexts && FALSE_WORDS.includes(text.toLowerCase())) return false;
  if (text === "") throw blankFault(field);
  const words = showChoices([...trueTexts ?? TRUE_WORDS, ...falseTexts ?? FALSE_WORDS]);
  const advice = commonAdvice(field, text) ?? '; if it means one of the two, list it in "true" or "false"';
  throw new Fault("value", `expected ${words}, found ${show(text)}${advice}`);
}
