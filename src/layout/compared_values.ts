// A key that compares a field with a value which it cannot hold does nothing, and nobody would notice.

import type { LayoutWarner } from "../spec/warnings.ts";
import { trimBlanks } from "../text/codes.ts";
import { show } from "../text/show.ts";
import { type Field, isNumberType } from "../values/field.ts";
import { mergesWithPad } from "../values/write_value.ts";

/** Gives its arguments to `warn` as a doubt that leaves a strict layout loading. */
export function mildly(warn: LayoutWarner | undefined): LayoutWarner {
  return (code, path, problem) => warn?.(code, path, problem, true);
}

export function doubtCompared(field: Field, given: unknown, path: string, warn: LayoutWarner | undefined): void {
  for (const value of [given].flat()) {
    const found = `found ${show(value)}, `;
    const name = `the field ${show(field.name)}`;
    const isOfKind = isOfItsKind(field, value);
    if (!isOfKind || !fits(field, value)) {
      return warn?.("layout", path, `${found}which ${name} can never hold`, isOfKind);
    }
    const mayHaveZeros = !field.values && !field.stripsPad && `${value}`.length < field.width;
    if (field.type === "string" && typeof value === "number" && mayHaveZeros) {
      const problem = `${found}but ${name} is text, where "0${value}" is not "${value}"; give the text in quotes`;
      return warn?.("layout", path, problem, true);
    }
  }
}

function isOfItsKind({ type, values, width, optional, nulls }: Field, value: unknown): boolean {
  const text = `${value}`;
  if (value === null) return optional || nulls.length > 0;
  if (type === "string") return values ? values.has(text) : /[^ -~]/.test(text) || text.length <= width;
  if (type === "boolean") return /^(true|false)$/.test(text);
  return isNumberType(type) ? !Number.isNaN(Number(value)) : type === "datetime" || /^\d\d(:|\d\d-)/.test(text);
}

function fits(field: Field, value: unknown): boolean {
  const { type, keys, trimStart, trimEnd, spellings, storage, width } = field;
  const text = `${value}`;
  if (value === null || keys.includes("signFrom")) return true;
  if (type === "string") {
    const isTrimmed = !spellings && (trimStart && text[0] === " " || trimEnd && text.endsWith(" "));
    if (isTrimmed || (text !== "" && mergesWithPad(field, text))) return false;
    return !field.nulls.includes(trimBlanks(text)) && !(field.optional && text === "");
  }
  if (type === "datetime") return typeof value === "number" || !Number.isNaN(Date.parse(text));
  if (+text < 0 && field.sign === "none") return false;
  const isTooWide = storage === "text" && !field.impliedDecimals && Math.abs(+text) >= 10 ** width;
  return (type !== "int" && type !== "bigint") || (Number.isInteger(+text) && !isTooWide);
}
