// Whether a value that has been read stands in the form that writing gives it.

import { asFault } from "../spec/fault.ts";
import { isBlank, isDigit, MINUS, PLUS, skipBlanks, SPACE, ZERO } from "../text/codes.ts";
import { hexOf } from "../text/show.ts";
import type { Window } from "../text/window.ts";
import { type Field, isNumberType, isOverpunched, NO_TEXT } from "./field.ts";
import { overpunchAt, OVERPUNCHES } from "./number/sign.ts";
import { readValue } from "./read_value.ts";
import { decodeWide, isWide } from "./wide_text.ts";
import { formatValue } from "./write_value.ts";

export function isUsualForm(field: Field, window: Window, start: number, end: number): boolean {
  if (field.storage !== "text") return isUsualStored(field, window, start, end);
  // Many spellings give such a null or zero, so the bytes are always kept.
  if (field.nulls.includes(NO_TEXT) || field.blank !== undefined) return false;
  const { text, blanks } = window;
  const { nulls, alignRight, trimStart, trimEnd } = field;
  let [first, last] = [start, end];
  while (last > first && text.charCodeAt(last - 1) === SPACE) last--;
  if (first === last) return !(nulls[0] && (field.optional || nulls.includes("")));
  while (text.charCodeAt(first) === SPACE) first++;
  const isAligned = alignRight ? last === end : first === start;
  if (nulls.length > 0 && nulls.includes(window.slice(first, last))) {
    return isAligned && nulls[0] === window.slice(first, last);
  }
  const [beginsOddly, endsOddly] = [isBlank(blanks[first]!), isBlank(blanks[last - 1]!)];
  if (field.type !== "string") {
    const isZoned = isNumberType(field.type) && field.pad === "0" && field.decimals === undefined;
    if (beginsOddly || endsOddly) return false;
    const isEdited = field.picture ? /[^S9VP()\d]/i.test(field.picture) : !!field.groupMark;
    return isZoned && !isEdited && isUsualZoned(field, window, start, end) || isAsWritten(field, window, start, end);
  }
  if (beginsOddly && (trimStart || (field.optional && skipBlanks(blanks, first, last) === last))) return false;
  return !(endsOddly && trimEnd) && (isAligned || !(alignRight ? trimEnd : trimStart));
}

function isAsWritten(field: Field, window: Window, start: number, end: number): boolean {
  try {
    const text = formatValue(field, readValue(field, window, start, end));
    const found = window.slice(start, end);
    const { pad, alignRight, width } = field;
    // A line may have lost its last blanks.
    const length = end - start < width && width < Infinity ? width : found.length;
    return found.padEnd(length) === (alignRight ? text.padStart(length, pad) : text.padEnd(length, pad));
  } catch (caught) {
    return !asFault(caught);
  }
}

function isUsualZoned(field: Field, window: Window, start: number, end: number): boolean {
  const { codes } = window;
  const { sign } = field;
  const hasSign = sign ? sign !== "none" : codes[start] === MINUS;
  const signAt = !hasSign ? -1 : sign === "overpunch" || sign === "trailing" ? end - 1 : start;
  let isZero = true;
  for (let i = start; i < end; i++) {
    if (i === signAt) continue;
    if (!isDigit(codes[i]!)) return false;
    isZero &&= codes[i] === ZERO;
  }
  if (signAt < 0) return true;
  if (!isOverpunched(field)) return codes[signAt] === PLUS || (codes[signAt] === MINUS && !isZero);
  const punch = overpunchAt(field, window, signAt);
  if (punch === 10 && isZero) return false;
  if (window.encoding.ebcdic) return window.bytes[signAt]! >> 4 === (punch < 10 ? 0xc : 0xd);
  return window.text[signAt] === OVERPUNCHES[field.overpunch ?? "ibm"][punch];
}

function isUsualStored(field: Field, { bytes, codes, encoding }: Window, start: number, end: number): boolean {
  const { storage, nulls, alignRight } = field;
  const sign = isNumberType(field.type) ? field.sign : "none";
  const last = bytes[end - 1]!;
  if (isWide(storage)) {
    const text = decodeWide({ ...field, trimStart: false, trimEnd: false }, bytes.subarray(start, end), encoding);
    const isFull = text.length * 2 === end - start || (storage === "dbcs" && last === 0x40);
    return isFull && (alignRight || !/^\s+\S/.test(text));
  }
  if (nulls.length > 0 && nulls.includes(hexOf(bytes, start, end))) return nulls[0] === hexOf(bytes, start, end);
  if (storage === "packed") {
    const nibble = last & 0xf;
    if (nibble === (sign === "none" ? 0xf : 0xc)) return true;
    if (nibble === 0xd) return last > 0x0f || bytes.subarray(start, end - 1).some(Boolean);
    return !nulls[0] && codes.subarray(start, end).every((code) => code === SPACE);
  }
  if (storage !== "hexfloat") return true;
  const leading = bytes[start + 1]! >> 4;
  if (leading === 0) return !bytes.subarray(start, end).some(Boolean);
  // A double holds 53 bits of the 56.
  return end - start === 4 || last % 2 ** Math.max(31 - Math.clz32(leading), 0) === 0;
}
